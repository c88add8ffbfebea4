"""Real servers that are killed."""

import random
import threading
from contextlib import suppress

import pytest
from websockets.exceptions import ConnectionClosed

import engine
from tests.browser.driver import free_port, running
from tests.markets import game
from tests.wire import Tab

KILLS = 20


@pytest.fixture
def market(tmp_path):
    engine.save(game([(0, 0)]), tmp_path / "market.json")
    return tmp_path / "market.json"


def added(tab):
    return sorted(x for x, _ in tab.points("clients").values())[1:]


def add_client(tab):
    x = len(added(tab)) + 1
    tab.gesture("add", kind="clients", x=x, y=x % 7).until(lambda: x in added(tab))


@pytest.mark.long
def test_a_server_killed_in_the_middle_of_edits_reopens_the_last_state_or_the_one_before(market, home):
    port, rng = free_port(), random.Random(1)
    cookie, query, shown = None, "", 0
    for kills in range(KILLS + 1):
        with running(market, port=port) as server, Tab(f"http://127.0.0.1:{port}", f"?{query}", cookie) as tab:
            assert query in ("", tab.query)
            assert added(tab) == list(range(1, len(added(tab)) + 1))
            assert shown - 1 <= len(added(tab)) <= shown + 1  # the last may be stored, and not yet drawn
            cookie, query = tab.cookie, tab.query
            if kills < KILLS:
                add_client(tab)
                add_client(tab)
                threading.Timer(rng.uniform(0, 0.25), server.kill).start()
                with suppress(ConnectionClosed):
                    while True:
                        add_client(tab)
                shown = len(added(tab))
                assert server.wait()
    assert not list(home.glob("damaged*"))
