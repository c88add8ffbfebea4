"""Legs that differ by direction, on random tables that break the triangle inequality, against enumeration."""

import math
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest

import engine
from engine.models.routing.directed_bounds import routes_cost_at_least
from engine.models.routing.district import District
from engine.models.routing.legs import DirectedLegs
from engine.models.routing.problem import RoutingProblem
from engine.result import Plan
from tests.engine.models.routing.test_deliveries import earnings, market, partitions


@pytest.fixture
def directed(monkeypatch):
    """Makes a market of one zone with its table, whose last rows are the two sites and the plant."""

    def make(seed, size, kind, *, capacity, neck=0):
        """With a `neck`, the nodes lie by turns in two valleys that are so far apart."""
        valley = np.arange(size + 3) % 2
        table = np.random.default_rng(seed).uniform(1, 30, (size + 3, size + 3)) * (1 - np.eye(size + 3))
        table += neck * (valley[:, None] != valley)
        monkeypatch.setattr(
            "engine.models.routing.problem.District", lambda *given: District(*given[:4], DirectedLegs(table))
        )
        return market(seed, (size,), [kind], capacity=capacity), table

    return make


def best_from(case, table, depot):
    settings, zone, weight = case.settings("routing"), case.zones[0], [client.weight for client in case.clients]
    capacity, cost, home = settings.vehicle_capacity, settings.transport_rate * table, len(weight) + depot

    @cache
    def route(part):
        driving = min(sum(cost[leg] for leg in pairwise((home, *order, home))) for order in permutations(part))
        return driving + (settings.vehicle_cost if capacity else 0)

    @cache
    def margin(heaviest):
        if zone.fixed:
            return (zone.price - settings.unit_cost) * sum(weight) if heaviest <= (capacity or math.inf) else -math.inf
        return earnings(zone, cost[-1, home], settings.unit_cost, (capacity or math.inf) * sum(weight) / heaviest)

    everyone = tuple(range(len(weight)))
    best = max(
        margin(max(sum(weight[stop] for stop in part) for part in parts)) - sum(map(route, parts))
        for parts in (partitions(everyone) if capacity else [[everyone]])
    )
    return best - cost[-1, home] - case.sites[depot].fixed_cost


@pytest.mark.parametrize("seed", range(8))
def test_the_methods_and_the_first_bound_agree_with_enumeration(seed, directed):
    case, table = directed(seed, 7 - seed // 2, "linear" if seed % 3 == 2 else "fixed", capacity=seed % 2)
    best = max(best_from(case, table, depot) for depot in (0, 1))
    for method in ("auto", "exact", *(() if seed % 2 else ("milp-node", "milp-flow"))):
        result = engine.solve(case, "routing", method, iterations=5000 if "milp" in method else 40)
        assert best - (3 if "milp" in method else 1e-5) <= result.objective <= best + 1e-5, method
        assert result.bound is None or result.bound >= best - 1e-5
        assert method != "exact" or result.status == "optimal"
        assert engine.evaluate(case, result).objective == pytest.approx(result.objective)
    district = RoutingProblem(case).districts[0]
    assert district.margin.max() - routes_cost_at_least(district) >= best - 1e-5


@pytest.mark.parametrize("seed", range(1, 4))
def test_the_cuts_and_the_search_agree_with_the_sets(seed, directed, monkeypatch):
    case, _ = directed(seed, 8, "fixed", capacity=True)
    best = engine.solve(case, "routing", "exact", iterations=1)
    assert best.status == "optimal"
    monkeypatch.setattr("engine.models.routing.proof.MOST_IN_A_PROOF", 0)
    monkeypatch.setattr("engine.models.routing.exact.improve", lambda *_: None)
    cuts = engine.solve(case, "routing", "exact", iterations=10**5)
    assert (cuts.status, cuts.objective) == ("optimal", pytest.approx(best.objective))
    monkeypatch.setattr("engine.search.proving.TOO_FEW_ITERATIONS", 99)
    assert engine.solve(case, "routing", iterations=24).objective == pytest.approx(best.objective)


@pytest.mark.parametrize("seed", range(4))
def test_the_cuts_at_a_neck_keep_the_optimum(seed, directed, monkeypatch):
    case, table = directed(seed, 7, "fixed", capacity=seed % 2, neck=90)
    monkeypatch.setattr("engine.models.routing.proof.MOST_IN_A_PROOF", 0)
    monkeypatch.setattr("engine.models.routing.exact.improve", lambda *_: None)
    result = engine.solve(case, "routing", "exact", iterations=10**5)
    best = max(best_from(case, table, depot) for depot in (0, 1))
    assert (result.objective, result.bound) == pytest.approx((best, best))


def test_a_newcomer_goes_where_it_adds_least_in_the_direction_driven(directed):
    case, table = directed(0, 6, "fixed", capacity=False)
    problem, loop = RoutingProblem(case), [0, 1, 2, 3, 4]
    added = [table[loop[at - 1], 5] + table[5, loop[at]] - table[loop[at - 1], loop[at]] for at in range(5)]
    assert problem.districts[0].detours(np.array(loop), np.array([5]))[0] == pytest.approx(added)
    solved = engine.solve(case, "routing", iterations=5)
    turned = solved.routes[0].model_copy(update={"stops": solved.routes[0].stops[::-1]})
    backwards = Plan(model="routing", facilities=solved.facilities, routes=(turned,))
    assert engine.evaluate(case, backwards).objective < solved.objective
    assert engine.evaluate(case, problem.furnish(backwards)).objective == pytest.approx(solved.objective)


def test_a_part_of_a_zone_keeps_its_legs(directed):
    case, _ = directed(1, 9, "fixed", capacity=True)
    district, stops = RoutingProblem(case).districts[0], np.array([7, 2, 5])
    assert district.part(stops, 1).length(0, np.arange(3)) == district.length(1, stops)
