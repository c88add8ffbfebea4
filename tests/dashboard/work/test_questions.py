import pytest

import engine
from dashboard.work import following, questions
from dashboard.work.questions import QUESTIONS
from dashboard.work.workspace import Selection, Workspace
from engine import catalog
from engine.formats.document import Document
from engine.market import edits
from engine.market.generators import generate
from tests.markets import leader_at


def desk(clients=8):
    return Workspace(Document(catalog.realistic(generate("uniform", clients))))


def follow(own):
    assert following.is_due(own)
    following.follow(own, iterations=4)
    own.job.done.wait()
    own.collect()
    assert (own.notice, own.stale, following.is_due(own)) == (None, False, False)


def test_every_model_answers_a_question():
    assert {question.model for question in QUESTIONS.values()} == set(catalog.MODELS)


@pytest.mark.parametrize("name", QUESTIONS)
@pytest.mark.parametrize("earlier", ["open", "close"])
def test_one_remedy_leads_from_bare_clients_to_an_answer(name, earlier):
    own = desk()
    questions.ask(own, earlier)
    questions.ask(own, name)
    assert questions.asked(own.scenario, own.model) == name
    if name == "close":
        assert questions.all_remedies(questions.needs(own.scenario, own.model)) is None  # stores are not made up
        for x in (20, 80):
            own.edit(edits.add(own.scenario, "sites", x, 50, status="existing"))
    if needs := questions.needs(own.scenario, own.model):
        own.edit(own.scenario.replace(**questions.all_remedies(needs).changes))
        assert own.scenario.invented
    assert questions.needs(own.scenario, own.model) == []
    follow(own)
    assert len(own.answer.result.closed) == (name == "close")


def test_a_small_market_answers_again_with_no_step_to_undo_and_the_selection_kept():
    own = desk()
    follow(own)
    own.edit(edits.update(own.scenario, "clients", {"c1": {"weight": 5000}}))
    own.selection = Selection("clients", "c1")
    follow(own)
    assert own.answer.result.objective >= 5000
    assert (len(own.past), own.selection) == (1, ("clients", "c1"))


def test_a_plan_made_by_hand_is_scored_again_until_the_count_changes():
    own, places = desk(), [(10, 10), (90, 90)]
    own.try_plan(engine.evaluate(own.scenario, leader_at(places)))
    if own.job:
        own.job.done.wait()
        own.collect()
    own.edit(edits.update(own.scenario, "clients", {"c1": {"weight": 5000}}))
    follow(own)
    assert [(store.x, store.y) for store in own.answer.result.facilities] == places
    own.edit(own.scenario.with_settings("centroid", {"p": 3}))
    follow(own)
    assert (len(own.answer.result.facilities), own.answer.result.method) == (3, "auto")


@pytest.mark.parametrize(("cores", "used"), [(1, 1), (2, 1), (8, 7)])
def test_answering_again_leaves_a_core_and_a_moment_for_the_page(monkeypatch, cores, used):
    monkeypatch.setattr(following, "available_cores", lambda: cores)
    following.follow(own := desk(), iterations=4)
    own.job.cancel()
    assert own.job.arguments["cores"] == used
    assert own.job.delay > 0


def test_large_markets_and_those_who_ask_for_it_are_left_alone():
    own = desk()
    own.choices[following.WANTED] = False
    assert not following.is_due(own)
    assert not following.is_due(desk(following.MOST_CLIENTS + 1))
