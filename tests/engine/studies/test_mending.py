import itertools

import numpy as np
import pytest

import engine
from engine import catalog
from engine.studies.mending import mend, shortfalls
from engine.studies.study import Finished, Run, execute, sweep
from tests.markets import game, leader_at, rows, scenario

VALUES = {
    "centroid": {
        "p": [0, 1, 2],
        "r": [0, 1, 2],
        "close": [0, 1],
        "loyalty": [0, 1, 3],
        "with_rivals": [False, True],
        "share_sites": [False, True],
        "space": ["sites"],
    },
    "pricing": {
        "p": [0, 1, 2, 3, None],
        "close": [0, 1],
        "goal": ["revenue", "profit"],
        "policy": ["mill", "uniform", "discriminatory"],
        "transport_rate": [0, 0.5, 2],
        "unit_cost": [0, 3],
        "price_step": [2, 3, None],
    },
    "design": {
        "p": [0, 1, 2, 3, None],
        "close": [0, 1],
        "budget": [5, 9, None],
        "elasticity": [0.5, 2, None],
        "designs": [[{"id": "small", "cost": 1}, {"id": "big", "attractiveness": 9, "cost": 4}]],
    },
    "routing": {"transport_rate": [0.5, 1, 2], "unit_cost": [0, 1], "vehicle_capacity": [None], "vehicle_cost": [0, 5]},
}


def small_market(rng):
    def points(count):
        return rng.integers(0, 12, (count, 2))

    status, rent = ["existing"] * 2 + ["candidate"] * 3, rng.integers(0, 3, 5) * rng.choice([0, 1, 20])
    return scenario(
        format=2,
        clients=rows("c", points(6), weight=rng.integers(1, 9, 6), budget=rng.integers(6, 20, 6), zone=["z"] * 6),
        sites=rows("s", points(5), status=status, fixed_cost=rent, zone=["z"] * 5),
        rivals=rows("r", points(1), price=[rng.choice([None, 6])]),
        zones=[{"id": "z", "demand": "linear", "scale": 50, "slope": 2}],
        plant={"x": 0, "y": 0},
    )


def here(market):
    return lambda runs: ((place, execute(market, run)) for place, run in runs.items())


@pytest.mark.parametrize("model", VALUES)
def test_a_models_trends_are_true_of_proved_plans(model):
    rng, compared = np.random.default_rng(1), 0
    for _ in range(12):
        settings = {name: values[rng.integers(len(values))] for name, values in VALUES[model].items()}
        market = small_market(rng).with_settings(model, settings)
        for name, trend in catalog.model(model).trends(market).items():
            runs = sweep(Run(model, "exact"), {name: VALUES[model][name]})
            results = [result for run in runs if (result := execute(market, run).result)]
            ranked = [(rank, own) for own in results if (rank := trend.rank(own.settings[name])) is not None]
            for (low, poorer), (high, richer) in itertools.permutations(ranked, 2):
                if low < high:
                    compared += 1
                    assert richer.objective >= poorer.objective - 1e-6, (name, settings)
    assert compared > 30


@pytest.mark.parametrize(
    ("model", "settings", "varied"),
    [
        ("pricing", {"goal": "profit"}, {"p": [1, 2]}),
        ("pricing", {"goal": "revenue", "p": 2}, {"transport_rate": [0, 1]}),
        ("design", {"budget": 4, "designs": VALUES["design"]["designs"][0]}, {"p": [1, 2]}),
    ],
    ids=["rent", "travel shields a dear site", "a budget spread thin"],
)
def test_a_curve_that_may_go_either_way_is_left_alone(model, settings, varied):
    market = scenario(
        clients=rows("c", [(0, 0), (10, 0)], weight=[1, 10], budget=[10, 1]),
        sites=rows("s", [(0, 0), (10, 0)], fixed_cost=[0, 0] if model == "design" else [50, 50]),
        rivals=rows("r", [(5, 0)]),
    ).with_settings(model, settings)
    ((name, values),) = varied.items()
    first, second = (execute(market, run).result for run in sweep(Run(model, "exact"), varied))
    assert (second.objective > first.objective) == (name == "transport_rate")
    trend = catalog.model(model).trends(market).get(name)
    assert trend is None or trend.rank(values[0]) == trend.rank(values[1])


@pytest.mark.parametrize("method", ["auto", "alternating"])
def test_a_fall_is_mended_with_plans_that_earn_what_they_show(method):
    market = game([(0, 0), (10, 0), (5, 9), (20, 20)], [50, 3, 2, 1], r=4)
    runs = sweep(Run("centroid", method, iterations=1), {"p": [3, 1, 2], "r": [4, 5]})

    def poor(run):
        spots = [(0, 0)] if run.values == {"p": 1, "r": 5} else [(90, 90 + at) for at in range(run.values["p"])]
        return Finished(run, engine.evaluate(run.prepare(market)[0], leader_at(spots)))

    done = dict(enumerate(map(poor, runs)))
    assert len(shortfalls(market, done)) == 3
    assert all(own.mended_from for own in list(mend(market, done, here(market))))
    assert shortfalls(market, done) == []
    for run, (planned, result, *_) in zip(runs, done.values(), strict=True):
        assert planned == run
        assert result.objective == engine.evaluate(run.prepare(market)[0], result).objective >= 50


def test_a_flattered_neighbour_changes_no_number_and_is_tried_once():
    market = game([(0, 0), (10, 0), (5, 9)], r=3)
    one, two = (execute(market, run) for run in sweep(Run("centroid", iterations=2), {"p": [1, 2]}))
    flattered = one.result.model_copy(update={"objective": 3.0, "reply_proved": False})
    done = {
        0: one._replace(result=flattered),
        1: two._replace(result=two.result.model_copy(update={"status": "feasible"})),
    }
    assert list(mend(market, done, here(market))) == []
    assert (done[1].result.objective, shortfalls(market, done)) == (2, [(1, 0, 3)])
