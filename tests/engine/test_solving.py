"""What every method of every model promises."""

import json
import threading

import pytest

import engine
from engine import catalog
from engine.market import edits
from engine.warmup import trials
from tests.markets import game, scenario

RUNS = [
    pytest.param(market, model, method.name, id=f"{label}-{method.name}")
    for label, (market, model) in trials().items()
    for method in catalog.model(model).methods
    if method.suits(market) and (label, method.name) != ("crowd", "vns")  # half a minute, and nothing new
]


def decisions(result):
    return result.objective, result.facilities, result.routes


@pytest.mark.parametrize(("market", "model", "method"), RUNS)
class TestEveryMethod:
    def test_a_seed_and_iterations_fix_the_plan_on_any_number_of_cores(self, market, model, method):
        one, three = (engine.solve(market, model, method, seed=7, iterations=5, cores=cores) for cores in (1, 3))
        assert decisions(one) == decisions(three)

    def test_a_saved_plan_scores_the_same(self, market, model, method):
        result = engine.solve(market, model, method, iterations=3, record=True)
        saved = json.loads(result.model_dump_json())
        plan = {name: saved[name] for name in ("model", "facilities", "routes")}
        assert engine.evaluate(market, plan).objective == pytest.approx(result.objective)
        assert result.history[-1].objective == pytest.approx(result.objective)
        assert all(engine.evaluate(market, move.plan).objective <= result.objective + 1e-6 for move in result.moves)

    def test_stopped_at_once_it_still_has_a_plan(self, market, model, method):
        stop = threading.Event()
        stop.set()
        result = engine.solve(market, model, method, time_limit=600, stop=stop)
        assert result.stopped in ("stopped", "finished", "proved")
        assert engine.evaluate(market, result).objective == pytest.approx(result.objective)


@pytest.mark.parametrize(("market", "model", "method"), [run for run in RUNS if "median" not in run.id])
def test_a_warm_start_is_never_lost(market, model, method):
    good = engine.solve(market, model, iterations=8)
    assert engine.solve(market, model, method, seed=3, iterations=1, initial=good).objective >= good.objective - 1e-9


@pytest.fixture
def market():
    return trials()["plane"][0]


def test_progress_arrives_on_the_callers_thread_and_ctrl_c_returns_the_best_plan(market):
    seen = []

    def watch(progress):
        if progress.objective is not None and not seen:
            seen.append((threading.current_thread(), progress.result().objective))
            raise KeyboardInterrupt

    result = engine.solve(market, "centroid", time_limit=600, on_progress=watch)
    assert seen[0][0] is threading.current_thread()
    assert result.stopped == "stopped"
    assert result.objective >= seen[0][1]


def test_a_failing_callback_ends_the_search(market):
    with pytest.raises(ZeroDivisionError):
        engine.solve(market, "centroid", time_limit=600, on_progress=lambda _: 1 / 0)


def test_says_which_limit_ended_it(market):
    assert engine.solve(market, "centroid", time_limit=0.05).stopped == "time limit"
    counted = engine.solve(market, "centroid", iterations=6)
    assert (counted.stopped, counted.iterations, counted.status) == ("iterations", 6, "feasible")


def test_a_warm_start_need_not_fit(market):
    old = engine.solve(market, "centroid", iterations=1)
    assert (
        len(engine.solve(market.with_settings("centroid", {"p": 4}), "centroid", iterations=1, initial=old).facilities)
        == 4
    )


def test_only_what_a_model_reads_makes_its_result_stale(market):
    result = engine.solve(market, "centroid", iterations=1)
    assert catalog.fits(market.replace(name="Other", sites=()), result)
    assert catalog.fits(edits.update(market, "clients", {"c1": {"budget": 5, "zone": "a"}}), result)
    assert not catalog.fits(edits.update(market, "clients", {"c1": {"weight": 555}}), result)
    assert not catalog.fits(market.replace(clients=market.clients[1:]), result)
    assert not catalog.fits(market.with_settings("centroid", {"r": 5}), result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: engine.solve(scenario(clients=[]), "centroid"), "no clients"),
        (lambda: engine.solve(game([(0, 0)]), "chess"), "no model chess"),
        (lambda: engine.solve(game([(0, 0)]), "centroid", "magic"), "no method magic"),
        (lambda: engine.solve(game([(0, 0)]), "centroid", time_limit=float("nan")), "time limit"),
        (lambda: engine.solve(game([(0, 0)]), "centroid", seed=-1), "seed"),
        (lambda: engine.solve(game([(0, 0)]), "centroid", iterations=0), "iterations"),
        (lambda: engine.solve(game([(0, 0)]), "centroid", iterations=10**30), "iterations"),
        (lambda: engine.solve(game([(0, 0)]), "centroid", iterations=1e3), "whole number"),
        (
            lambda: engine.evaluate(game([(0, 0)]), {"model": "centroid", "facilities": []}),
            "is 0, but “Leader opens” .p. is 1",
        ),
        (lambda: engine.evaluate(game([(0, 0)]), {"model": "centroid", "facilities": [{}]}), "no x and y"),
    ],
)
def test_bad_requests_are_named(call, message):
    with pytest.raises(engine.InputError, match=message):
        call()
