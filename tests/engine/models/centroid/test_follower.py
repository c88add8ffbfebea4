"""The follower on the plane, against exact arithmetic."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import engine
from tests.markets import apart, game, leader_at, xy


def share_a_point(disks):
    """Whether up to three open disks (x, y, squared radius) meet.

    The largest power of a point with respect to the circles is least at a centre, where a radical axis
    crosses the line of two centres, or at the radical centre. All three are rational.
    """
    spots = [(x, y) for x, y, _ in disks]
    for (x1, y1, s1), (x2, y2, s2) in combinations(disks, 2):
        if square := (x2 - x1) ** 2 + (y2 - y1) ** 2:
            along = Fraction(s1 - s2 + square, 2 * square)
            spots.append((x1 + along * (x2 - x1), y1 + along * (y2 - y1)))
    if len(disks) == 3:
        x0, y0, s0 = disks[0]
        (a, b, e), (c, d, f) = (
            (2 * (x - x0), 2 * (y - y0), x * x + y * y - s - x0 * x0 - y0 * y0 + s0) for x, y, s in disks[1:]
        )
        if a * d != b * c:
            spots.append((Fraction(e * d - b * f, a * d - b * c), Fraction(a * f - e * c, a * d - b * c)))
    return any(all((u - x) ** 2 + (v - y) ** 2 < s for x, y, s in disks) for u, v in spots)


def exact_reply(points, weights, leader, r):
    """By Helly's theorem, disks have a common point if every three of them do."""
    disks = [(x, y, min((x - u) ** 2 + (y - v) ** 2 for u, v in leader)) for x, y in points]
    meeting = [
        set(group)
        for size in (1, 2, 3)
        for group in combinations(range(len(disks)), size)
        if share_a_point([disks[j] for j in group])
    ]
    winnable = [set()]
    for j in range(len(disks)):
        winnable += [
            won | {j}
            for won in winnable
            if all({j, *others} in meeting for size in (0, 1, 2) for others in combinations(won, size))
        ]
    maximal = [won for won in winnable if not any(won < other for other in winnable)]
    return max(sum(weights[j] for j in set().union(*sets)) for sets in combinations(maximal, min(r, len(maximal))))


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1, 2**30), (2.0**-40, 0), (1000, -5e6)])
@pytest.mark.parametrize("shape", [(4, 4), (9, 1), (40, 40)], ids=["grid", "line", "scattered"])
def test_reply_is_exact_on_degenerate_markets(shape, scale, offset):
    rng = np.random.default_rng(shape)
    for _ in range(25):
        points, weights = rng.integers(0, shape, (8, 2)) * 2, rng.integers(0, 9, 8)
        ends = rng.integers(0, 8, (2, rng.integers(1, 4)))
        leader = (points[ends[0]] + points[ends[1]]) // 2  # on a client, or halfway between two
        r = int(rng.integers(1, 3))
        market = game(points * scale + offset, weights, p=len(leader), r=r)
        result = engine.evaluate(market, leader_at(leader * scale + offset))
        assert result.reply_proved
        assert result.figures["taken"] == exact_reply(points.tolist(), weights, leader.tolist(), r)


def test_the_share_is_a_plain_recount_of_the_points_shown():
    rng = np.random.default_rng(5)
    market = game(rng.random((60, 2)), rng.random(60), p=5, r=4)
    result = engine.evaluate(market, leader_at(rng.random((5, 2))))
    ours, theirs = (apart(xy(side), xy(market.clients)).min(axis=0) for side in (result.facilities, result.follower))
    assert result.objective == pytest.approx(
        sum(c.weight for c, kept in zip(market.clients, ours <= theirs, strict=True) if kept)
    )
    assert [service.side == "ours" for service in result.allocation] == list(ours <= theirs)


@pytest.mark.parametrize(("gap", "kept"), [(0, 5), (1e-15, 1), (1e-6, 1)])
def test_a_leader_keeps_a_client_only_by_standing_on_it(gap, kept):
    market = game([(1, 1), (90, 1)], [5, 1])
    assert engine.evaluate(market, leader_at([(1 + gap, 1)])).objective == kept


def test_a_leader_on_a_client_survives_projection_and_saving():
    towns = [(7.123456789, 46.987654321), (8.55, 47.37), (6.14, 46.2)]
    market = game(towns, [9, 5, 1], p=2, r=3, coordinates="lonlat")
    result = engine.solve(market, "centroid", iterations=4)
    assert sorted(map(tuple, xy(result.facilities))) == sorted(towns[:2])
    assert engine.evaluate(market, result.model_dump()).objective == result.objective == 14


def test_the_follower_stands_well_inside_its_region():
    result = engine.evaluate(game([(0, 0), (2, 0)]), leader_at([(1, 5)]))
    assert xy(result.follower)[0] == pytest.approx([1, 0], abs=0.05)


@pytest.mark.parametrize("weights", [[0, 0, 0], [1, 2, 3]])
def test_coincident_clients(weights):
    result = engine.solve(game([(3, 3)] * 3, weights, p=2, r=2), "centroid", iterations=2)
    assert (result.objective, result.status) == (sum(weights), "optimal")


def test_a_thin_region_is_found_in_a_small_market_far_from_the_origin():
    market = game([(500_000, 5_200_000), (500_010, 5_200_000)])
    assert engine.evaluate(market, leader_at([(500_005, 5_200_000.00015)])).objective == 0
