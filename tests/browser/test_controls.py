"""Controls change only when the user changes them, however slow the link to the server."""

import json
import re
from functools import partial

from playwright.sync_api import expect

QUIET_MILLISECONDS = 400


class SlowLink:
    """Holds the server's messages back on demand, so that the page is out of date while the user goes on."""

    def __init__(self, page):
        self.page, self.held = page, None
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, browser):
        self.browser = browser
        browser.connect_to_server().on_message(self._pass_on)

    def _pass_on(self, message):
        (self.browser.send if self.held is None else self.held.append)(message)

    def outrun(self, *actions):
        """The server answers each action, and the page hears of it only after the last."""
        self.held = []
        for action in actions:
            action()
            heard = None
            while heard != len(self.held):
                heard = len(self.held)
                self.page.wait_for_timeout(QUIET_MILLISECONDS)
        while self.held:
            self.browser.send(self.held.pop(0))
        self.held = None


def saved(user):
    return json.loads(user.download("Save").read_text(encoding="utf-8"))


def test_a_click_right_after_undo_does_not_bring_the_undone_change_back(new_tab):
    user = new_tab()
    link = SlowLink(user.page)
    user.go("?sample=five-towns").settle()

    def undo_and_click(x, y):
        user.page.locator(".rm-toolbar").scroll_into_view_if_needed()
        click = partial(user.page.mouse.click, *user.pixel(x, y))
        link.outrun(user.page.get_by_role("button", name="Undo").click, click)
        user.settle()

    before = user.points("clients")["c1"]
    user.press("+ Client", "radio")
    user.enter("Leader opens", 7)
    undo_and_click(110, 10)
    assert saved(user)["models"]["centroid"]["p"] == int(user.field("Leader opens").input_value()) == 4
    user.press("Clients", "radio")
    user.type_into_table(0, 1, "11")
    assert user.points("clients")["c1"][0] == 11
    undo_and_click(5, 20)
    user.sees("68 clients")
    assert user.points("clients")["c1"] == before


def test_quick_selections_do_not_copy_one_clients_values_to_the_next(new_tab):
    user = new_tab()
    link = SlowLink(user.page)
    user.go("?sample=five-towns").settle()
    before = saved(user)["clients"]
    first, *others = (user.points("clients")[name] for name in ("c3", "c20", "c40"))
    user.click(*first)
    clicks = [partial(user.page.mouse.click, *user.pixel(*point)) for point in others]
    link.outrun(*clicks, clicks[-1])
    user.sees("Client c40")
    user.press("Done")
    assert saved(user)["clients"] == before


def test_a_step_up_and_straight_back_down_ends_where_it_began(user):
    field = user.field("Leader opens")
    for key in ["ArrowUp", "ArrowDown"] * 4:
        field.press(key)
    user.settle()
    expect(field).to_have_value("4")
    user.misses("This answer is out of date")


def test_options_opened_late_show_their_values_and_keep_them(user):
    user.press("Options")
    user.enter("Iteration limit", 40)
    for page in ("Data", "Plan"):
        user.visit(page)
    user.enter("Leader opens", 2)
    user.press("Options")
    for label, value in {"Time limit (seconds)": "3", "Seed": "1", "Iteration limit": "40"}.items():
        expect(user.field(label)).to_have_value(value)
    user.enter("Iteration limit", "")
    user.press("Options")
    user.solve(seconds=0.5)
    user.sees("reached its time limit")
    user.sees("seed 1")


def test_a_blankable_number_keeps_an_edit_that_crosses_a_run_and_a_refusal_comes_into_view(new_tab):
    user = new_tab()
    link = SlowLink(user.page)
    user.go("?sample=grocery").settle()
    budget = user.page.get_by_label(re.compile("^Our budget")).locator("visible=true").first

    def enter(text):
        budget.fill(text)
        budget.press("Enter")

    link.outrun(user.page.get_by_role("radio", name="Names and units").click, partial(enter, "77"))
    user.settle()
    expect(budget).to_have_value("77")
    assert saved(user)["models"]["design"]["budget"] == 77

    user.page.set_viewport_size({"width": 1366, "height": 420})
    enter("-5")
    refusal = user.page.locator('.rm-notice[role="alert"]')
    expect(refusal).to_contain_text("-5")
    user.field("Notes").scroll_into_view_if_needed()
    expect(budget).not_to_be_in_viewport()
    expect(refusal).to_have_css("position", "fixed")
    expect(refusal).to_be_in_viewport(ratio=1)
    refusal.click()
    expect(refusal).not_to_be_in_viewport()
