"""Fits to invented visits and sales: against the truth, slow obvious versions, and where nothing can be told."""

import json

import numpy as np
import pytest
from scipy.optimize import minimize

import engine
from engine.formats.importing.visits import Visits
from engine.market import edits
from engine.studies.fitting import fit
from engine.studies.fitting.applying import applied, unused_by_game
from engine.studies.fitting.summary import summarize
from tests.markets import rows, scenario

pytestmark = pytest.mark.filterwarnings("error")


def market(distance, sizes, ours=None, **fields):
    distance, ours = np.array(distance, dtype=float), ours or len(sizes)
    nowhere = np.zeros((max(distance.shape), 2))
    return scenario(
        clients=rows("c", nowhere[: distance.shape[1]], weight=10 + np.arange(distance.shape[1])),
        sites=rows("s", nowhere[:ours], status=["existing"] * ours, attractiveness=sizes),
        rivals=rows("r", nowhere[: len(sizes) - ours], attractiveness=sizes[ours:]),
        distances=distance[:ours],
        rival_distances=distance[ours:] if len(sizes) > ours else None,
        **fields,
    )


RNG = np.random.default_rng(1)
DISTANCE = np.where(RNG.random((10, 25)) < 0.2, np.inf, RNG.uniform(0, 9, (10, 25)))
SIZES = RNG.uniform(300, 3000, 10)
TOWN = market(DISTANCE, SIZES, ours=8)


def shares(decay, beta, gamma):
    reached = np.isfinite(DISTANCE)
    distance = np.where(reached, DISTANCE, 0)
    pull = SIZES[:, None] ** gamma * (distance + 1 if decay == "power" else np.exp(distance)) ** -beta * reached
    return pull / pull.sum(axis=0)


def seen(counts):
    return Visits(np.array(counts, dtype=float), np.full(len(counts), True))


def survey(seed, decay="power", beta=1.7, gamma=0.8, each=30):
    return seen(np.random.default_rng(seed).multinomial(each, shares(decay, beta, gamma).T).T)


def demand(beta, decay="power"):
    return shares(decay, beta, 1)[:8] @ [client.weight for client in TOWN.clients]


def selling(sales, town=TOWN):
    return edits.update(town, "sites", {f"s{row + 1}": {"sales": float(own)} for row, own in enumerate(sales)})


@pytest.mark.parametrize(("decay", "beta"), [("power", 1.7), ("exponential", 0.4)])
def test_the_errors_cover_the_truth_about_95_times_in_100(decay, beta):
    fits = [fit(TOWN, survey(seed, decay, beta), decay) for seed in range(300)]
    for name, truth in (("beta", beta), ("gamma", 0.8)):
        value, error, _ = np.array([getattr(own, name) for own in fits]).T
        assert value.mean() == pytest.approx(truth, rel=0.02)
        assert 0.92 <= (abs(value - truth) < 1.96 * error).mean() <= 0.98
    assert sum(bool(own.better_decay or own.caveats) for own in fits) <= 3


def test_the_fit_is_the_top_of_the_likelihood_in_any_unit():
    visits = survey(0, "exponential", 0.4)
    chosen = visits.counts > 0
    slow = minimize(
        lambda at: -visits.counts[chosen] @ np.log(shares("exponential", *at)[chosen]), [1, 1], method="Nelder-Mead"
    )
    for unit in (1, 1e6, 1e-6):
        found = fit(market(DISTANCE * unit, SIZES, ours=8), visits, "exponential")
        assert (found.beta.value * unit, found.gamma.value) == pytest.approx(slow.x, abs=1e-3)
        assert found.quality["log_likelihood"] == pytest.approx(-slow.fun)


def test_the_decay_is_the_scenarios_and_a_clearly_better_one_is_named():
    visits = survey(0, "exponential", 0.5, each=300)
    assert (fit(TOWN, visits).decay, fit(TOWN, visits).better_decay) == ("power", "exponential")
    for model in ("design", "centroid"):
        found = fit(TOWN.with_settings(model, {"decay": "exponential"}), visits)
        assert (found.decay, found.better_decay) == ("exponential", None)


def test_repeated_trips_widen_the_range_and_a_store_nobody_asked_about_is_left_out():
    once, counts = fit(TOWN, survey(0)), survey(0).counts
    repeated = fit(TOWN, seen(9 * counts))
    assert repeated.beta.error == pytest.approx(once.beta.error / 3)
    assert repeated.beta.margin == pytest.approx(once.beta.margin, rel=0.2)
    assert "more than chance" in repeated.caveats[0]
    ours = np.arange(10) < 8
    cards = fit(TOWN, Visits(shares("power", 1.7, 0.8) * 100 * ours[:, None], ours))
    assert (cards.beta.value, cards.gamma.value) == pytest.approx((1.7, 0.8))
    assert "says nothing of 2 stores (r1, r2)" in cards.caveats[0]


@pytest.mark.parametrize(
    ("distance", "sizes", "counts", "cause"),
    [
        ([[1, 2]], [1], [[3, 4]], "one store, s1"),
        ([[1, 2], [2, 1]], [1, 2], [[0, 0], [0, 0]], "every count is 0"),
        ([[1, np.inf], [np.inf, 1]], [1, 2], [[3, 0], [0, 4]], "can reach more than one"),
        ([[1, 2], [1, 2]], [1, 2], [[3, 1], [2, 4]], "equally far"),
        ([[1, 2], [2, 1]], [1, 2], [[3, 0], [0, 4]], "nearest store"),
        ([[1, 2], [2, 1]], [1, 1], [[0, 3], [4, 0]], "farthest store"),
        ([[1, 1], [2, 2]], [1, 2], [[3, 1], [2, 4]], "hand in hand"),
        ([[1, 2], [2, 1]], [1, 2], [[0, 0], [2, 4]], "the largest stores"),
        ([[1, 1, 2], [9, 2, 1]], [1, 2], [[5, 0, 0], [0, 5, 5]], "one trade"),
        ([[1, 1, 2], [9, 2, 1]], [1, 2], [[5, 2, 0], [0, 5, 5]], "one trade"),
    ],
)
def test_visits_that_cannot_tell_say_why(distance, sizes, counts, cause):
    with pytest.raises(engine.InputError, match=cause):
        fit(market(distance, sizes), seen(counts))


@pytest.mark.parametrize(("sizes", "third", "cause"), [([5, 5, 5], 2, "equal in size"), ([5, 5, 1], 0, "the largest")])
def test_where_only_gamma_cannot_be_told_beta_is_given(sizes, third, cause):
    town = market([[0, 1], [1, 0], [1, 1]], sizes, models={"design": {"gamma": 0.7}})
    found = fit(town, seen([[8, 2], [2, 8], [third, third]]))
    assert (found.beta.value, found.as_data()["gamma"]) == (pytest.approx(2), None)
    assert cause in found.caveats[0]
    assert applied(town, found).settings("design").gamma == 0.7


def test_any_small_table_gets_a_finite_fit_or_a_message():
    rng, fitted = np.random.default_rng(2), 0
    for _ in range(300):
        distance = rng.choice([0, 1, 2, 30, np.inf], (3, 3))
        town = selling(rng.choice([0, 1, 2, 50], 3), market(distance, rng.choice([1, 2, 900], 3)))
        visits = seen(rng.choice([0, 0, 1, 400], (3, 3)) * np.isfinite(distance)) if rng.random() < 0.8 else None
        try:
            found = fit(town, visits, rng.choice(["power", "exponential"]).item())
        except engine.InputError:
            continue
        fitted += bool(json.dumps(found.as_data(), allow_nan=False) and summarize(town, found).sentence)
        assert found.beta.error > 0
    assert fitted > 50


def test_an_estimate_below_zero_is_never_applied_in_silence():
    found = fit(TOWN, survey(0, gamma=-1))
    assert "sets gamma to 0" in summarize(TOWN, found).caveats[0]
    sizeless = fit(market(DISTANCE, [1] * 10, ours=8), survey(0, gamma=-1))
    settings = applied(TOWN, found).settings("design")
    assert (settings.gamma, settings.beta) == (0, pytest.approx(sizeless.beta.value, rel=1e-5))
    found = fit(TOWN, survey(0, beta=-1))
    assert summarize(TOWN, found).sentence == "In these visits, pull grows with distance."
    with pytest.raises(engine.InputError, match="below 0"):
        applied(TOWN, found)


def test_applying_sets_both_models_and_keeps_the_games_rule():
    town = edits.update(TOWN, "sites", {"s8": {"status": "candidate"}})
    fitted = applied(town, fit(TOWN, survey(0), "exponential"))
    game, design = fitted.settings("centroid"), fitted.settings("design")
    assert (game.decay, game.beta, game.gamma, game.choice) == ("exponential", design.beta, design.gamma, "nearest")
    assert unused_by_game(fitted.replace(**unused_by_game(fitted).remedy.changes)) is None


@pytest.mark.parametrize(("decay", "beta"), [("power", 2.2), ("exponential", 0.6)])
def test_exact_sales_give_back_beta_and_the_scale(decay, beta):
    found = fit(selling(40 * demand(beta, decay)), decay=decay)
    assert (found.beta.value, found.quality["scale"]) == pytest.approx((beta, 40))
    assert found.quality["left_out_error"] < 1e-3
    assert not found.caveats


def test_noisy_sales_are_covered_and_leaving_one_out_is_a_fit_to_the_others():
    noisy = 40 * demand(2.2) + np.random.default_rng(3).normal(0, 40, (100, 8))
    fits = [fit(selling(sales)) for sales in noisy]
    assert 88 <= sum(abs(own.beta.value - 2.2) < own.beta.margin for own in fits) <= 99
    for row in range(8):
        others = fit(edits.update(selling(noisy[0]), "sites", {f"s{row + 1}": {"sales": None}}))
        assert fits[0].left_out[row] == pytest.approx(
            others.quality["scale"] * demand(others.beta.value)[row], rel=2e-3
        )


@pytest.mark.parametrize(
    ("town", "cause"),
    [
        (selling([5, 6]), "8 standing stores, 2 with sales"),
        (selling([0, 0, 0]), "are 0"),
        (selling([10, 11, 12], market(9 - 8 * np.eye(3), [1, 1, 1])), "the nearest"),
        (selling([1, 2, 4], market([[1, 2, 3]] * 3 + [[3, 2, 1]], [1, 2, 3, 1], ours=3)), "same proportions"),
        (selling([1, 2, 3], market(9 - 8 * np.eye(3), [0, 1, 1])), "s1 has sales, but pulls no demand"),
        (selling([1, 2, 3]).replace(rival_distances=None), "the rivals' do not"),
    ],
)
def test_sales_that_cannot_tell_say_why(town, cause):
    with pytest.raises(engine.InputError, match=cause):
        fit(town)
