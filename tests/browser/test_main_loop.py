import json

import pytest
from playwright.sync_api import expect


def test_opens_on_a_solved_sample_with_the_main_loop_in_view(user):
    user.sees("of demand against the best reply")
    for part in (user.page.get_by_role("button", name="Solve"), user.sentence, user.page.locator(".rm-map")):
        expect(part).to_be_in_viewport(ratio=0.99)
    (x, y), (further_x, further_y) = user.pixel(0, 0), user.pixel(50, 50)
    assert further_x - x == pytest.approx(y - further_y, abs=1)


def test_add_drag_edit_delete_undo_and_redo(user):
    user.answer_only_when_asked()
    user.click(110, 10)
    user.sees("66 clients")  # the first click only selects
    user.press("+ Client", "radio")
    user.click(110, 10)
    assert user.points("clients")["c67"] == pytest.approx([110, 10], abs=0.4)
    user.sees("This answer is out of date")
    user.drag((110, 10), (5, 20))
    assert user.points("clients")["c67"] == pytest.approx([5, 20], abs=0.4)
    user.click(5, 20)
    user.sees("Client c67")
    user.enter("Weight", "-3")
    user.sees("“Weight” should be at least 0, but is -3")
    user.press("Delete selection")
    assert "c67" not in user.points("clients")
    user.page.keyboard.press("Control+z")
    user.sees("67 clients")
    user.press("Redo")
    user.sees("66 clients")
    user.misses("This answer is out of date")
    for tool, place, count in (("+ Site", (110, 10), "24 sites"), ("+ Rival", (5, 20), "1 rival")):
        user.press(tool, "radio")
        user.click(*place)
        user.sees(count)


def test_from_empty_with_quick_clicks_to_an_answer(user):
    user.start_empty()
    expect(user.page.get_by_role("button", name="Solve")).to_be_disabled()
    before = user.pixel(90, 74)
    for spot in [user.pixel(10 + 16 * column, 10 + 16 * row) for row in range(5) for column in range(6)]:
        user.page.mouse.click(*spot)
    user.sees("30 clients")
    assert user.pixel(90, 74) == pytest.approx(before, abs=1)
    assert user.points("clients")["c30"] == pytest.approx([90, 74], abs=0.4)
    user.enter("Leader opens", -1)
    user.sees("“Leader opens” should be at least 0, but is -1")
    user.solve(seconds=0.5)
    user.sees("reached its time limit")
    assert len(user.points("facilities")) == 2


def test_a_dragged_leader_is_answered_at_once(user):
    before = user.sentence.inner_text()
    user.drag(user.points("facilities")["0"], user.points("clients")["c3"])
    user.sees("Scored, not searched")
    expect(user.sentence).not_to_have_text(before)
    assert user.points("facilities")["0"] == user.points("clients")["c3"]


def test_zoom_and_work_survive_edits_and_a_reload(user):
    whole = user.ranges()
    user.page.mouse.move(*user.pixel(60, 40))
    user.page.mouse.wheel(0, -300)
    user.finds(lambda: user.ranges() != whole, True)
    user.drag((50, 42), (45, 45))
    zoomed = user.ranges()
    assert zoomed[1] - zoomed[0] < whole[1] - whole[0]
    user.press("+ Client", "radio")
    user.click(50, 42)
    user.enter("Follower opens", 2)
    assert user.ranges() == pytest.approx(zoomed, abs=0.2)
    user.page.reload()
    user.sees("67 clients")
    user.go("?" + user.page.url.partition("?")[2]).settle()
    assert user.ranges() == pytest.approx(zoomed, abs=0.2)
    user.press("Undo")
    user.press("Undo")
    user.sees("66 clients")
    user.press("Show everything")
    assert user.ranges() == pytest.approx(whole, abs=0.5)


def test_a_double_click_is_no_pan_so_the_view_still_follows_the_points(user):
    user.answer_only_when_asked()
    user.page.mouse.dblclick(*user.pixel(110, 10))
    user.settle()
    user.click(*user.points("clients")["c3"])
    user.sees("Client c3")
    user.enter("X", 500)
    user.finds(lambda: user.ranges()[1] > 500, True)


def test_two_sessions_solve_at_once_and_stop_apart(arrive):
    first, second = arrive(), arrive()
    second.enter("Leader opens", 2)
    for user in (first, second):
        user.solve(seconds=600)
        user.sees("Searching: ")
    first.press("Stop")
    first.sees("was stopped")
    second.page.reload()
    second.sees("Searching: ")
    second.press("Stop")
    second.sees("was stopped")
    assert [len(user.points("facilities")) for user in (first, second)] == [4, 2]


def test_the_table_and_the_map_stay_in_step(user):
    user.press("Clients", "radio")
    user.type_into_table(0, 1, "11")
    user.type_into_table(1, 1, "12")
    assert [user.points("clients")[name][0] for name in ("c1", "c2")] == [11, 12]
    user.type_into_table(2, 3, "")
    user.sees("weight should be a number, but is blank")
    user.press("+ Client", "radio")
    user.click(110, 10)
    expect(user.page.locator("table[role=grid]")).to_have_attribute(
        "aria-rowcount", "69"
    )  # with the header and the blank row


def test_save_and_open_and_a_broken_file(user, tmp_path):
    user.press("+ Client", "radio")
    user.click(110, 10)
    saved = user.download("Save")
    assert len(json.loads(saved.read_text(encoding="utf-8"))["clients"]) == 67
    (tmp_path / "broken.json").write_text('{"format": 1, "clients": [')
    user.press("Undo")
    user.press("New or open")
    user.press("A saved file", "tab")
    user.upload("saved earlier", tmp_path / "broken.json")
    user.sees("broken.json is not valid JSON")
    user.sees("66 clients")
    user.upload("saved earlier", saved)
    user.sees("67 clients")


def test_the_ground_stays_put_when_an_edit_changes_the_legend(arrive):
    user = arrive("?sample=grocery")
    user.answer_only_when_asked()
    user.press("+ Client", "radio")
    before = user.pixel(4, 8)
    user.click(4, 8)
    user.sees("Out of date")
    assert user.pixel(4, 8) == pytest.approx(before, abs=1)


def test_a_second_visit_takes_plotly_from_the_cache(user):
    loaded = user.go().page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.toJSON())")
    assert [entry["transferSize"] for entry in loaded if entry["name"].endswith("plotly.min.js")] == [0]
