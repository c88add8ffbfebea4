"""Entering a market last. The rivals must stay where they are, and the share must be the true one."""

import json

import pytest
from playwright.sync_api import expect

from tests.markets import rows

# The sites stand far from the rival. s2 is nearer than it to the clients of weight 30 and 40, and s1 to that of 10.
TOWN = {
    "format": 2,
    "name": "One street",
    "clients": rows("c", [(0, 5), (40, 0), (70, 5), (100, 0)], weight=[10, 20, 30, 40]),
    "sites": rows("s", [(5, 20), (90, 20)]),
    "rivals": rows("r", [(40, 10)]),
    "models": {"centroid": {"p": 1, "r": 2, "space": "sites"}},
}
BY_ROAD = {"distances": [[1, 1, 1, None], [9, 9, 9, 1]], "rival_distances": [[5, 5, 5, 5]]}


@pytest.fixture
def follow(user, tmp_path):
    def sit_down(**changes):
        (tmp_path / "town.json").write_text(json.dumps(TOWN | changes))
        user.press("New or open")
        user.press("A saved file", "tab")
        user.upload("saved earlier", tmp_path / "town.json")
        expect(user.page.get_by_role("dialog")).to_have_count(0)
        user.sees("One street")
        user.press("Follower", "radio")
        return user

    return sit_down


def opened(user):
    user.wait_for_answer()
    return list(user.points("facilities").values())


def test_the_entrant_opens_among_rivals_that_stay_put(follow):
    user = follow()
    user.sees("Your 1 new store takes 70% of demand, against 1 standing rival.")
    user.sees("1 rival stays put, and nobody answers")
    assert (opened(user), user.points("rivals")) == ([[90, 20]], {"r1": [40, 10]})
    user.misses("Follower opens")
    user.enter("You open", 2)
    user.sees("Your 2 new stores take 80% of demand")

    user.choose("Where they may build", "Anywhere")
    user.sees("Your 2 new stores take 100% of demand")
    assert [40, 10] not in opened(user)

    user.press("Leader", "radio")
    expect(user.field("Follower opens")).to_have_value("2")


def test_a_table_of_distances_decides_and_undo_leaves_the_seat(follow):
    user = follow(**BY_ROAD)
    user.sees("Your 1 new store takes 60% of demand")
    assert opened(user) == [[5, 20]]
    user.press("Undo")
    expect(user.field("Follower opens")).to_have_value("2")


def test_with_no_rivals_the_seat_says_how_to_place_them(follow):
    user = follow(rivals=[])
    user.sees("No rival stands yet")
    user.press("+ Rival", "radio")
    user.click(40, 10)
    user.solve()
    user.sees("takes 70% of demand")


def test_rivals_that_the_table_leaves_out_keep_the_seat_closed(follow):
    user = follow(distances=BY_ROAD["distances"])
    user.sees("they have no rows in the table of distances")
    expect(user.field("Follower opens")).to_have_value("2")


def test_a_remedy_is_answered_even_if_the_seats_method_no_longer_applies(follow):
    user = follow(rivals=[])
    user.press("+ New store", "radio")
    user.click(90, 20)
    user.press("Let the follower open 1")
    user.sees("The leader keeps")
