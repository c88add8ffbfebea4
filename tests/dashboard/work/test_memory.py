import gc
import weakref

import numpy as np
import pytest

import engine
from dashboard.work import keeper, memory
from dashboard.work.workspace import Workspace
from engine.formats.document import Answer, Document
from engine.market import edits
from engine.market.generators import generate, trial_market
from tests.dashboard.work.keepers import Server, clients


def test_undo_is_bounded_by_size_and_what_is_shared_counts_once():
    market = generate("uniform", 500, 250)
    own = Workspace(Document(market.replace(distances=np.ones((250, 500)))))  # a table of 1 MB
    for count in range(1, 21):
        own.edit(own.scenario.with_settings("centroid", {"p": count}))
    assert (memory.trim(own, 5e6) < 5e6, len(own.past)) == (True, 20)
    for count in range(2, 22):
        own.edit(own.scenario.replace(distances=np.full((250, 500), count)))
    assert memory.trim(own, 5e6) < 5e6
    assert 2 <= len(own.past) <= 3
    memory.trim(own, 0)
    own.undo()
    assert (own.scenario.distances.values[0, 0], own.past) == (20, [])


@pytest.mark.usefixtures("home")
def test_closed_tabs_rest_on_disk_when_memory_is_short(monkeypatch):
    server = Server()
    monkeypatch.setattr(keeper, "CLOSED_BYTES", 2 * keeper.LEAST_BYTES)
    tabs = [server.visit() for _ in range(4)]
    for tab in tabs:
        server.add_client(tab)
    for tab in tabs[1:]:
        tab.closed = True
    server.round()
    again = [server.visit(tab.address) for tab in tabs]
    assert [(clients(tab), len(tab.own.past)) for tab in again] == [(4, 1), (4, 0), (4, 1), (4, 1)]


def answered_edits(count):
    """A workspace with an answer to each of so many edits, and copies of its states."""
    own, states = Workspace(Document(trial_market().with_settings("design", {"p": 2}))), []
    own.now = own.now.with_answer(Answer(own.scenario, engine.solve(own.scenario, "centroid", iterations=1)))
    for place in range(count):
        own.edit(edits.update(own.scenario, "clients", {"c1": {"weight": 100 + place}}))
        own.now = own.now.with_answer(Answer(own.scenario, engine.solve(own.scenario, "design", "greedy", record=True)))
        states.append((own.scenario, {model: result.model_dump() for model, (_, result) in own.now.answers.items()}))
    own.choose_model("design")
    return own, states


def test_distant_steps_let_go_of_their_results_and_so_of_what_was_drawn_from_them():
    own, _ = answered_edits(8)
    results = [weakref.ref(step.answers["design"].result) for step in (*own.past[1:], own.now)]
    memory.trim(own, 1e9)
    gc.collect()
    assert [result() is not None for result in results] == [False] * 6 + [True] * 2
    assert all(step.answers["centroid"] is own.now.answers["centroid"] for step in own.past)


def test_undo_and_redo_bring_shelved_answers_back_whole():
    own, states = answered_edits(5)
    for step, (scenario, results) in [
        *((own.undo, at) for at in states[-2::-1]),
        *((own.redo, at) for at in states[1:]),
    ]:
        memory.trim(own, 1e9)
        step()
        assert (own.scenario, own.stale) == (scenario, False)
        assert {model: result.model_dump() for model, (_, result) in own.now.answers.items()} == results
