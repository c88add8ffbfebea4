"""The two followers for larger markets on the plane, against the one that lists every region."""

import numpy as np
import pytest

import engine
from engine.market import edits
from engine.market.generators import generate
from engine.models.centroid import scouting
from engine.models.centroid.cover import Effort
from engine.models.centroid.problem import CentroidProblem
from engine.models.centroid.scout import attack, scout_on
from engine.search import Limits, Search
from engine.search.kernels import never
from tests.markets import game, rows


def market_and_leader(seed):
    """Grids, lines and scattered clients, near and far from the origin, some with rivals or loyalty."""
    rng = np.random.default_rng(seed)
    shape, offset = [(6, 6), (30, 1), (500, 500)][seed % 3], 5e6 * (seed % 5 == 0)
    points = rng.integers(0, shape, (30, 2)) * 2.0 + offset
    weights = rng.random(30) if seed % 2 else rng.integers(0, 9, 30)
    leader = points[rng.integers(0, 30, (2, rng.integers(1, 4)))].mean(axis=0)  # on a client, or between two
    market = game(points, weights, p=len(leader), r=int(rng.integers(2, 4)), rivals=rows("r", points[:1]))
    extras = {"with_rivals": seed % 4 == 1, "loyalty": 0.7 * (seed % 4 == 2)}
    return CentroidProblem(market.with_settings("centroid", extras)), leader


def by_cells(monkeypatch):
    monkeypatch.setattr("engine.models.centroid.plane.MOST_LISTED_CLIENTS", 0)


def test_cells_find_and_mostly_prove_the_reply_that_listing_does(monkeypatch):
    cases = list(map(market_and_leader, range(36)))
    listed = [problem.space.place(leader, problem.r).kept for problem, leader in cases]
    by_cells(monkeypatch)
    monkeypatch.setattr("engine.models.centroid.game.FULL_EFFORT", 1e8)
    proofs = 0
    for (problem, leader), kept in zip(cases, listed, strict=True):
        placement = problem.space.place(leader, problem.r)
        assert placement.kept == pytest.approx(kept)
        assert 1 - 1e-9 < (placement.reply.at_most + kept) / problem.total < 1.02
        proofs += problem.space.is_proved(placement)
    assert proofs >= 32  # a few have so many ties that the effort runs out


def test_the_bound_of_cells_holds_however_early_they_stop(monkeypatch):
    problem = CentroidProblem(generate("towns", 150).with_settings("centroid", {"p": 4, "r": 4}))
    leader = problem.space.draw(np.random.default_rng(0))
    taken = problem.total - problem.space.place(leader, 4).kept
    by_cells(monkeypatch)
    bounds = [problem.space.reply(leader, 4, Effort(visits, never())).at_most for visits in (0, 1e7, 3e7, 1e9)]
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[0] > bounds[-1] == pytest.approx(taken)


def test_the_scout_never_claims_too_much_and_seldom_too_little():
    shares = []
    for problem, leader in map(market_and_leader, range(36)):
        taken = problem.total - problem.space.place(leader, problem.r).kept
        found = attack(scout_on(problem.space.ground, problem.r, np.random.default_rng(0)), leader, 0, np.inf, 20)
        shares.append(found / taken)
    assert max(shares) <= 1 + 1e-9
    assert np.mean(shares) > 0.98


def test_beyond_the_listing_limit_the_guarantee_is_close():
    market = generate("towns", 3500).with_settings("centroid", {"p": 3, "r": 2})
    result = engine.solve(market, "centroid", iterations=1)
    assert result.objective - result.guaranteed < 0.02 * result.figures["demand"]
    assert engine.evaluate(market, result).objective == result.objective


def test_the_scouted_search_moves_a_store_among_rivals_and_loyal_clients():
    market = edits.update(generate("towns", 60, 3, 2), "sites", {f"s{n}": {"status": "existing"} for n in (1, 2, 3)})
    market = market.with_settings("centroid", {"p": 1, "close": 1, "r": 2, "with_rivals": True, "loyalty": 1})
    result = engine.solve(market, "centroid", iterations=40)
    assert result.reply_proved
    assert sum(facility.site is not None for facility in result.facilities) == 2
    assert result.objective >= engine.solve(market, "centroid", "alternating", iterations=3).objective


def test_a_long_search_keeps_only_the_most_hopeful_plans():
    problem, _ = market_and_leader(0)
    lane = Search(1, Limits(None, 10 * scouting.MOST_LISTED, 1)).lane()
    shortlist, taken = scouting._Shortlist(problem, lane, problem.space, [0.0]), []
    for _ in lane:
        taken.append(lane.rng.random())
        shortlist.add(np.array([[taken[-1], 0]]), taken[-1])
    assert len(shortlist._entries) <= scouting.MOST_LISTED
    assert shortlist.favourite(None)[0, 0] == min(taken)
