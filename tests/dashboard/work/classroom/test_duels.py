from itertools import combinations

import numpy as np
import pytest

import engine
from dashboard.figures.class_map import followers_map
from dashboard.work import by_hand
from dashboard.work.classroom.lobby import Lobby
from dashboard.work.jobs import Watcher
from engine.errors import InputError
from engine.formats.document import Answer
from engine.result import Facility, Plan
from engine.teaching import duels
from engine.teaching.duels import Seat
from tests.classrooms import STREET, shops_at, task_on
from tests.markets import game, rows

LEADER, FOLLOWER = Seat


def on_sites(*names):
    return tuple(Facility(site=name) for name in names)


def random_game(**settings):
    rng = np.random.default_rng(4)
    market = game(rng.uniform(0, 9, (12, 2)), rng.integers(1, 9, 12), p=2, r=2, sites=rng.uniform(0, 9, (6, 2)))
    return market.replace(rivals=rows("r", [(1, 1)])).with_settings("centroid", settings)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"loyalty": 1, "with_rivals": True},
        {"choice": "proportional"},
        {"choice": "strongest", "share_sites": False},
    ],
)
def test_the_best_of_all_replies_by_hand_is_the_solvers(settings):
    scenario, leader = random_game(**settings), on_sites("s1", "s2")
    free = [site.id for site in duels.board(scenario, FOLLOWER, leader).sites if site.status != "forbidden"]
    kept = [duels.played(scenario, leader, on_sites(*pair)).objective for pair in combinations(free, 2)]
    best = engine.evaluate(scenario, Plan(model="centroid", facilities=leader)).objective
    assert min(kept) == pytest.approx(best)
    assert max(kept) > best


@pytest.mark.parametrize("choice", ["nearest", "proportional"])
@pytest.mark.parametrize(
    ("reply", "complaint"), [(("s3", "s4", "s5"), "only 2"), (("s1",), "may not build"), (("s9",), "may not build")]
)
def test_a_reply_by_hand_keeps_the_rules(choice, reply, complaint):
    with pytest.raises(InputError, match=complaint):
        duels.played(random_game(choice=choice, share_sites=False), on_sites("s1", "s2"), on_sites(*reply))


@pytest.mark.parametrize(
    ("leader", "follower", "kept", "missed", "winner"),
    [
        (20, 21, 7, [0, 0], None),
        (20, 20, 10, [0, 3], LEADER),  # a tie goes to the leader
        (10, 11, 3, [4, 0], FOLLOWER),
        (10, 9, 9, [4, 6], LEADER),
    ],
)
def test_each_seat_is_held_against_the_solver(home, leader, follower, kept, missed, winner):
    duel = Lobby().open_duel("both", task_on(STREET), Seat)
    duel.move("both", LEADER, shops_at(leader))
    duel.move("both", FOLLOWER, shops_at(follower))
    review = duel.review
    assert (review.played.objective, list(map(review.missed, Seat)), review.winner) == (kept, missed, winner)


def test_two_devices_take_turns_across_a_restart(home):
    duel = Lobby().open_duel("Bo", task_on(STREET), [FOLLOWER])
    duel.sit("Ada")
    for deed, complaint in [
        (lambda: duel.sit("Cy"), "Both seats"),
        (lambda: duel.move("Bo", FOLLOWER, shops_at(5)), "not your turn"),
        (lambda: duel.move("Bo", LEADER, shops_at(5)), "not your turn"),
        (lambda: duel.move("Ada", LEADER, shops_at(5, 6)), "placed 2"),
        (lambda: duel.review, "once both"),
    ]:
        with pytest.raises(InputError, match=complaint):
            deed()
    duel.move("Ada", LEADER, shops_at(20))
    duel.keep_draft("Bo", FOLLOWER, shops_at(21))
    duel.keep_draft("Ada", LEADER, shops_at(0))
    duel = Lobby().find(duel.code)
    desk = duel.desk(FOLLOWER, Watcher())
    with pytest.raises(InputError, match="placed all 1"):
        by_hand.open_at(desk, 0, 0)
    duel.move("Bo", FOLLOWER, desk.plan)
    assert (duel.turn, duel.review.played.objective) == (None, 7)


def test_a_game_with_no_reply_is_no_duel(home):
    with pytest.raises(InputError, match=r"Follower opens.* is 0"):
        Lobby().open_duel("both", task_on(STREET.with_settings("centroid", {"r": 0})), Seat)


def test_only_the_followers_facilities_can_be_picked_up_on_its_map():
    scenario, follower = STREET.with_settings("centroid", {"r": 2}), shops_at(5, 25).facilities
    played = duels.played(scenario, shops_at(20).facilities, follower)
    traces = followers_map(Answer(scenario, played), follower, None)["data"]
    [movable] = [trace for trace in traces if trace.get("meta", {}).get("kind") == "facilities"]
    assert (movable["x"], movable["text"]) == ([5, 25], ["F1", "F2"])
