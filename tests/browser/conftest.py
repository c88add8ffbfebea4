import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, browsing, find_chromium, serving


@pytest.fixture(scope="package")
def browser():
    """One profile for all the tests: each tab is a session of its own, and they share the cache."""
    with sync_playwright() as playwright:
        if not find_chromium(playwright):
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up("No browser: install Chromium, or name one in RIVALMAP_BROWSER.")
        with browsing(playwright) as profile:
            yield profile


@pytest.fixture(scope="package")
def address(browser, tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "log"
    # The workqueue layer aborts the process if two sessions ever enter a parallel kernel.
    with log.open("w") as stream, serving(log=stream, NUMBA_THREADING_LAYER="workqueue") as address:
        yield address
    assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture
def visitors(browser):
    """The test fails if any of these errs or reaches outside."""
    browser.clear_cookies()  # and with them the list of earlier tests' work
    yield (visitors := [])
    assert [trouble for visitor in visitors for trouble in visitor.trouble] == []


@pytest.fixture
def new_tab(browser, address, visitors):
    """Opens a session in a tab that the test may alter as it likes."""
    with ExitStack() as tabs:

        def open_session():
            visitors.append(Visitor(browser, address))
            tabs.enter_context(visitors[-1].page)
            return visitors[-1]

        yield open_session


@pytest.fixture(scope="package")
def regular(browser, address):
    """One tab that tests take turns in, since a new one spends as long again on compiling the page's scripts."""
    return Visitor(browser, address)


@pytest.fixture
def arrive(regular, new_tab, visitors):
    def open_session(path="?sample=five-towns"):
        if regular in visitors:
            return new_tab().go(path)
        visitors.append(regular)
        regular.trouble.clear()
        regular.page.bring_to_front()
        return regular.go(path)

    yield open_session
    regular.leave()


@pytest.fixture
def user(arrive):
    return arrive()
