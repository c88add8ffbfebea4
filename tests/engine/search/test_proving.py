"""`auto` proves what is cheap, `exact` searches where it cannot prove, and a proof is never wrong."""

import dataclasses
from importlib import import_module
from importlib.resources import files

import pytest

import engine
from engine.market import edits
from engine.market.generators import generate
from engine.search import Limits, Search
from engine.search.milp import reconciled
from engine.search.proving import HOPELESS, POSSIBLE, Proof, search_with_trial
from engine.warmup import trials
from tests.markets import game

SAMPLES = [
    ("beach", "centroid"),
    ("chain", "centroid"),
    ("chain", "design"),
    ("chain", "pricing"),
    ("builders", "pricing"),
    ("grocery", "design"),
    ("fruit", "routing"),
]
MODELS = {model: market for market, model in trials().values() if market.settings(model).model_dump().get("r") != 0}
MODELS["centroid"] = generate("uniform", 40, 30).with_settings("centroid", {"space": "sites", "p": 5, "r": 4})


def decisions(result):
    return result.objective, result.facilities, result.routes


def with_proof(monkeypatch, model, method, **changes):
    module = import_module(f"engine.models.{model}.{method}")
    monkeypatch.setattr(module, "PROOF", dataclasses.replace(module.PROOF, **changes))


@pytest.mark.parametrize(("sample", "model"), SAMPLES)
@pytest.mark.parametrize("limit", [{"time_limit": 600}, {"iterations": 10**9}], ids=str)
def test_auto_proves_the_small_samples_and_stops(sample, model, limit):
    result = engine.solve(engine.load(files("sample_data") / f"{sample}.json"), model, **limit)
    assert (result.status, result.stopped) == ("optimal", "proved")


@pytest.mark.parametrize("model", ["centroid", "pricing", "design"])
def test_eleven_sites_are_proved_within_a_few_iterations(model):
    market = generate("uniform", 30, 11, 2).with_settings("centroid", {"space": "sites"})
    market = edits.update(market, "clients", {client.id: {"budget": 40} for client in market.clients})
    market = market.with_settings(model, {"p": 3})
    one, three = (engine.solve(market, model, iterations=20, cores=cores) for cores in (1, 3))
    assert (one.status, one.objective) == ("optimal", pytest.approx(engine.solve(market, model, "exact").objective))
    assert decisions(one) == decisions(three)


@pytest.mark.parametrize("model", MODELS)
def test_a_failed_trial_leaves_the_search_as_it_would_be_alone(model, monkeypatch):
    with_proof(monkeypatch, model, "auto", run=lambda _problem, _search, open_well: open_well())
    tried = engine.solve(MODELS[model], model, seed=3, iterations=12)
    with_proof(monkeypatch, model, "auto", chance=lambda _problem: HOPELESS)
    alone = engine.solve(MODELS[model], model, seed=3, iterations=12)
    assert tried.objective > alone.objective or decisions(tried) == decisions(alone)
    assert (tried.iterations, tried.stopped) == (12, "iterations")


@pytest.mark.parametrize("model", MODELS)
def test_exact_without_a_proof_finds_what_auto_does_in_a_tenth(model, monkeypatch):
    with_proof(monkeypatch, model, "exact", run=lambda *_: None)
    assert decisions(engine.solve(MODELS[model], model, "exact", iterations=40)) == decisions(
        engine.solve(MODELS[model], model, iterations=4)
    )


@pytest.mark.parametrize(("bound", "reported"), [(102, 102), (160, None), (99, None)])
def test_a_trial_ends_at_its_share_and_only_a_telling_bound_is_kept(bound, reported):
    searched = []

    def endless_proof(_problem, trial, _open_well):
        trial.offer(100, "plan")
        trial.tighten(bound)
        trial.clock._banked += 1000 * POSSIBLE
        for _ in trial.lane():
            pass

    def improve(_problem, rest, _iterations):
        searched.append(not rest.halt[0])

    search, proof = Search(1, Limits(1000, None, 1)), Proof(endless_proof, 2, lambda _problem: POSSIBLE, pace=1)
    search.run(lambda: search_with_trial(None, search, improve, proof), None, lambda: None)
    assert (searched, search.bound, search.proved) == ([True], reported, False)


@pytest.mark.parametrize(("share", "status"), [(0.9, "feasible"), (1 - 1e-12, "optimal")])
def test_a_bound_below_the_plan_proves_nothing_unless_by_rounding(share, status, monkeypatch):
    def wrong(_problem, search, open_well):
        open_well()
        search.tighten(share * search.best.value)

    with_proof(monkeypatch, "design", "exact", run=wrong)
    result = engine.solve(MODELS["design"], "design", "exact", iterations=10)
    assert (result.status, result.bound) == (status, result.objective if status == "optimal" else None)


def test_a_solvers_bound_is_reconciled_only_within_its_tolerance():
    assert [reconciled(bound, 100) for bound in (101, 100.00001, 99.99999, 99)] == [101, 100, 100, float("inf")]


@pytest.mark.parametrize("digits", range(2, 14))
@pytest.mark.parametrize("clients", [5, 8])
def test_among_clients_almost_in_line_no_plan_beats_the_bound(clients, digits):
    market = game([(x, round(x / 3, digits)) for x in range(clients)])
    exact = engine.solve(market, "centroid", "exact", iterations=10)
    searched = engine.solve(market, "centroid", iterations=4)
    assert searched.objective <= exact.bound
    if (clients, digits) == (5, 6):
        assert (exact.objective, exact.status) == (3, "optimal")
