"""Whose turn it is, and who may end a job."""

import threading

import pytest

from dashboard.work import jobs, turns
from dashboard.work.jobs import Ending, Job, Scoring, Solving, Studying, Watcher
from dashboard.work.turns import Turns
from dashboard.work.workspace import Workspace
from engine.formats.document import Document
from engine.result import Facility, Plan
from engine.studies.study import Run
from tests.markets import game
from tests.waiting import until

ENDLESS = game([(0, 0), (1, 1), (2, 0)], p=2)  # no proof ends its search


class Sitting(Job):
    def work(self):
        self.stop.wait()


@pytest.fixture
def sit(monkeypatch):
    """Starts a job that lasts until it is cancelled. There are two seats, and turns do not run out."""
    monkeypatch.setattr(Sitting, "queue", Turns(2, seconds=3600))
    started = []
    yield lambda watcher: started.append(Sitting(watcher).start()) or started[-1]
    for job in started:
        job.cancel()


def test_a_free_seat_goes_to_another_visitor_before_more_tabs_of_the_first(sit):
    greedy = [sit(Watcher(visitor="greedy")) for _ in range(10)]
    others = [sit(Watcher()) for _ in range(3)]
    for leaving, arriving in zip([greedy[0], greedy[1], others[0]], others, strict=True):
        assert not arriving.started
        leaving.cancel()
        until(lambda job=arriving: job.started)
    assert [job.started for job in greedy] == [True] * 2 + [False] * 8


def test_a_job_that_is_not_due_yet_leaves_its_seat_to_others(sit, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Sitting, "delay", 3600)
        late = [sit(Watcher()) for _ in range(2)]
    assert sit(Watcher()).started
    monkeypatch.setattr(Sitting, "delay", 0.01)
    soon = sit(Watcher())
    until(lambda: soon.started)
    assert [job.started for job in late] == [False, False]


def test_one_visitor_begins_only_so_many_jobs_that_cannot_rest(sit):
    Sitting.queue.seconds = 0
    greedy = [sit(Watcher(visitor="greedy")) for _ in range(10)]
    assert sit(Watcher()).started
    assert sum(job.started for job in greedy) == turns.MOST_BEGUN_BY_ONE


def test_a_job_outlasts_a_dropped_connection_but_gives_up_its_seat(sit):
    away = [sit(Watcher(lambda: False)) for _ in range(2)]
    assert [sit(Watcher()).started for _ in range(2)] == [True, True]
    assert [(job.pause.is_set(), job.stop.is_set()) for job in away] == [(True, False)] * 2


def test_an_hour_long_search_rests_for_another_and_loses_none_of_its_time(monkeypatch, sit):
    monkeypatch.setattr(Solving, "queue", Turns(1, seconds=3600))
    monkeypatch.setattr(Sitting, "queue", Solving.queue)
    long = Solving(Watcher(), ENDLESS, "centroid", time_limit=3600, cores=1).start()
    try:
        until(lambda: long.progress and long.progress.iterations > 20)  # every kernel is loaded
        newcomer = sit(Watcher())
        with Solving.queue._lock:  # exactly one turn runs out
            Solving.queue.seconds = 0
            Solving.queue.deal()
            Solving.queue.seconds = 3600
        until(lambda: long.pause.is_set() and long.progress.compiling)
        resting = long.progress
        until(lambda: long.progress is not resting)
        assert long.progress.seconds == resting.seconds
        newcomer.cancel()
        until(lambda: long.progress.iterations > resting.iterations + 1)
    finally:
        long.cancel()
    assert long.done.wait(120)
    assert long.product.stopped == "stopped"


@pytest.mark.parametrize("visitor", [lambda student: f"student {student}", lambda _student: "the teacher"])
def test_thirty_plans_handed_in_at_once_are_all_scored(visitor):
    market = game([(x, 0) for x in range(30)], p=1)
    plans = [Plan(model="centroid", facilities=(Facility(x=x, y=0),)) for x in range(30)]
    scorings = [Scoring(Watcher(visitor=visitor(x)), market, plan).start() for x, plan in enumerate(plans)]
    assert all(job.done.wait(120) for job in scorings)
    assert [job.product.objective for job in scorings] == [min(x + 1, 30 - x) for x in range(30)]


@pytest.fixture
def studying(monkeypatch):
    monkeypatch.setattr(jobs, "run_study", lambda *_, stop, **_others: stop.wait() and [])
    connected = threading.Event()
    connected.set()
    own = Workspace(Document(ENDLESS), Watcher(connected.is_set))
    own.study("sweep", study := Studying(own.watcher, ENDLESS, [Run("centroid")], {}, None))
    yield own, study, connected
    study.cancel()


@pytest.mark.parametrize("owner_is_connected", [True, False])
def test_a_copy_cancels_a_study_for_itself_alone(studying, owner_is_connected):
    own, study, connected = studying
    other = own.fork(Watcher())
    if not owner_is_connected:
        connected.clear()
    other.leave_study("sweep")
    assert (other.studies["sweep"].done.is_set(), other.studies["sweep"].ending) == (True, Ending.CANCELLED)
    assert (study.stop.is_set(), study.ending) == (False, None)


def test_the_owner_can_cancel_a_study_after_a_reload(studying):
    own, study, connected = studying
    connected.clear()
    own.fork(Watcher(visitor=own.watcher.visitor)).leave_study("sweep")
    assert study.done.wait(120)
    assert study.ending is Ending.CANCELLED


def test_a_study_says_that_another_replaced_it(studying):
    own, study, _ = studying
    own.study("race", Studying(own.watcher, ENDLESS, [Run("centroid")], {}, None))
    own.leave_study("race")
    assert (study.ending, own.studies["race"].ending) == (Ending.REPLACED, Ending.CANCELLED)
