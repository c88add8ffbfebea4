"""Fixed quantities, the unit cost and vans, against an enumeration that shares no code with the model."""

import math
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

import engine
from engine import catalog
from engine.models.routing.vans import whole_loads
from tests.markets import rows, scenario

ROUTING = catalog.model("routing")
SLOPES = {"linear": 2, "quadratic": 0.1, "exponential": 0.05}


def market(seed, sizes, kinds=None, *, capacity=True):
    rng, names = np.random.default_rng(seed), [f"z{number}" for number in range(len(sizes))]
    kinds = kinds or rng.choice(["fixed", "fixed", *SLOPES], len(sizes)).tolist()
    zones = [
        {"id": name, "demand": kind}
        | ({"price": int(rng.choice([0, 9]))} if kind == "fixed" else {"scale": 60, "slope": SLOPES[kind]})
        for name, kind in zip(names, kinds, strict=True)
    ]
    settings = {"transport_rate": 1.5, "unit_cost": int(rng.choice([0, 4, 11, 28])), "vehicle_cost": 20 * (seed % 2)}
    count = sum(sizes)
    return scenario(
        metric="rounded" if seed % 3 == 2 else "euclidean",
        clients=rows(
            "c", rng.integers(0, 30, (count, 2)), zone=np.repeat(names, sizes), weight=rng.integers(1, 13, count)
        ),
        sites=rows(
            "s", rng.integers(0, 40, (2 * len(sizes), 2)), zone=np.repeat(names, 2), fixed_cost=[7, 0] * len(sizes)
        ),
        zones=zones,
        plant={"x": 0, "y": 0},
        models={"routing": settings | {"vehicle_capacity": int(rng.integers(18, 26)) if capacity else None}},
    )


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [items[:1], *rest]
        for at, part in enumerate(rest):
            yield [*rest[:at], items[:1] + part, *rest[at + 1 :]]


def earnings(zone, haul, cost, most_sold):
    """The most that a curve earns over its goods, selling no more than so much."""

    def sold(price):
        seen = price + haul / zone.scale
        if zone.demand == "exponential":
            return zone.scale * math.exp(-zone.slope * seen)
        return max(zone.scale - zone.slope * seen ** (1 + (zone.demand == "quadratic")), 0)

    lowest = max(cost, brentq(lambda price: sold(price) - most_sold, 0, 999) if sold(0) > most_sold else 0)
    near = max(np.linspace(lowest, lowest + 60, 121), key=lambda price: (price - cost) * sold(price))
    peak = minimize_scalar(lambda price: (cost - price) * sold(price), bounds=(max(near - 0.5, lowest), near + 0.5)).x
    return max((price - cost) * sold(price) for price in (near, peak))


def best_from(case, zone, site):
    settings, clients = case.settings("routing"), [client for client in case.clients if client.zone == zone.id]
    capacity, total = settings.vehicle_capacity or math.inf, sum(client.weight for client in clients)

    def cost(a, b):
        length = math.dist((a.x, a.y), (b.x, b.y))
        return settings.transport_rate * (math.floor(length + 0.5) if case.metric == "rounded" else length)

    @cache
    def route(part):
        tours = ([site, *(clients[stop] for stop in order), site] for order in permutations(part))
        driving = min(sum(cost(*leg) for leg in pairwise(tour)) for tour in tours)
        return driving + (settings.vehicle_cost if settings.vehicle_capacity else 0)

    @cache
    def margin(heaviest):
        if zone.demand == "fixed":
            return (zone.price - settings.unit_cost) * total if heaviest <= capacity else -math.inf
        return earnings(zone, haul, settings.unit_cost, capacity * total / heaviest)

    haul, everyone = cost(case.plant, site), tuple(range(len(clients)))
    return (
        -haul
        - site.fixed_cost
        + max(
            margin(max(sum(clients[stop].weight for stop in part) for part in parts)) - sum(map(route, parts))
            for parts in (partitions(everyone) if settings.vehicle_capacity else [[everyone]])
        )
    )


def brute_force(case):
    return sum(max(best_from(case, zone, site) for site in case.sites if site.zone == zone.id) for zone in case.zones)


@pytest.mark.parametrize("seed", range(12))
def test_every_method_agrees_with_enumeration(seed):
    case = market(seed, (7, 3) if seed < 2 else (5, 4, 2), capacity=seed < 8)
    best = brute_force(case)
    for method in (method.name for method in ROUTING.methods if method.suits(case)):
        result = engine.solve(case, "routing", method, iterations=5000 if "milp" in method else 60)
        slack = 1e-5 if method in ("auto", "exact") else 3 if "milp" in method else 15
        assert best - slack <= result.objective <= best + 1e-5, method
        assert result.bound is None or result.bound >= best - 1e-5
        assert method != "exact" or result.status == "optimal"
        assert engine.evaluate(case, result).objective == pytest.approx(result.objective)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["fixed", "linear"])
def test_the_search_and_the_cuts_agree_with_the_sets(seed, kind, monkeypatch):
    case = market(seed, (10,), [kind])
    best = engine.solve(case, "routing", "exact", iterations=1)
    assert best.status == "optimal"
    monkeypatch.setattr("engine.models.routing.proof.MOST_IN_A_PROOF", 0)
    monkeypatch.setattr("engine.models.routing.exact.improve", lambda *_: None)
    cuts = engine.solve(case, "routing", "exact", iterations=10**5)
    assert cuts.objective - 1e-6 <= best.objective <= cuts.bound + 1e-6
    if kind == "fixed":
        assert cuts.status == "optimal"
        assert engine.solve(case, "routing", iterations=24).objective == pytest.approx(best.objective)


def test_a_large_zone_is_improved_part_by_part(monkeypatch):
    case = market(1, (40,), ["fixed"])
    cut = engine.solve(case, "routing", iterations=4)
    monkeypatch.setattr("engine.models.routing.vans.MOST_CLIENTS", 30)
    monkeypatch.setattr("engine.models.routing.vans.CLIENTS_IN_A_PART", 15)
    result = engine.solve(case, "routing", iterations=12)
    assert engine.evaluate(case, result).objective == result.objective > cut.objective


@pytest.mark.parametrize(
    ("weights", "capacity", "together"),
    [
        ([1, 1, 1], 3, True),
        ([0.1, 0.2], 0.3, True),
        ([1 / 3] * 3, 1, True),
        ([0.5, 0.5 + 1e-7], 1, False),
        ([0, 0], 1e15, True),
    ],
)
def test_whole_loads_keep_an_exact_fit_and_hide_no_overload(weights, capacity, together):
    loads, room = whole_loads(np.array(weights, dtype=float), capacity)
    assert (loads.sum() <= room) == together


def one_zone(points, weights, zone, sites=((0, 0),), **settings):
    return scenario(
        clients=rows("c", points, zone=["z"] * len(points), weight=weights),
        sites=rows("s", sites, zone=["z"] * len(sites)),
        zones=[{"id": "z"} | zone],
        plant={"x": 0, "y": 0},
        models={"routing": settings},
    )


CURVE, FIXED = {"scale": 100, "slope": 1}, {"demand": "fixed"}


@pytest.mark.parametrize("copies", [1, 3], ids=["by sets", "by search"])
def test_a_van_may_take_any_share_of_a_curve(copies):
    points, weights = [(200, 0), (200, 1), (0, 1)] * copies, [35, 35, 30] * copies
    result = engine.solve(one_zone(points, weights, CURVE, vehicle_capacity=28), "routing", iterations=40 * copies)
    assert (round(result.objective), result.facilities[0].price) == (1997, pytest.approx(60))


def test_one_price_never_beats_zone_prices():
    case = one_zone([(1, 0)], [1], CURVE, vehicle_capacity=30)
    result = engine.solve(case, "routing", iterations=1)
    assert (result.figures["one_price"], result.figures["gain_over_one_price"]) == (70, 0)
    by_hand = result.model_copy(update={"facilities": (result.facilities[0].model_copy(update={"price": 90}),)})
    assert engine.evaluate(case, by_hand).figures["gain_over_one_price"] == 0


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("zone", [CURVE, FIXED])
def test_a_client_heavier_than_a_van_is_refused_beside_a_far_depot_too(method, zone):
    case = one_zone([(1, 0)], [50], zone, [(0, 0), (10_000, 0)], vehicle_capacity=1)
    with pytest.raises(engine.InputError, match=r"c1 .* load of 50.* carries 1\. Raise “Vehicle capacity”") as refusal:
        engine.solve(case, "routing", method, iterations=1)
    mended = engine.solve(case.replace(**refusal.value.remedy.changes), "routing", method, iterations=1)
    assert mended.routes[0].figures["load"] == 50


def test_a_fixed_zone_keeps_its_own_price_and_a_warm_start_is_cut_to_fit():
    case = one_zone([(0, 30), (40, 30)], [6, 7], FIXED | {"price": 20}, unit_cost=5)
    plan = {"model": "routing", "facilities": [{"site": "s1"}], "routes": [{"zone": "z", "stops": ["c1", "c2"]}]}
    result = engine.evaluate(case, plan)
    assert (result.objective, result.facilities[0].price) == (15 * 13 - 120, 20)
    smaller = case.with_settings("routing", {"vehicle_capacity": 10})
    with pytest.raises(engine.InputError, match="load of 13, but “Vehicle capacity”"):
        engine.evaluate(smaller, plan)
    assert engine.solve(smaller, "routing", iterations=1, initial=result).objective == 15 * 13 - 160


def test_with_no_price_the_summary_speaks_of_cost_and_lists_the_vans():
    case = one_zone([(0, 30), (40, 30)], [6, 7], FIXED, vehicle_capacity=10, vehicle_cost=5)
    case = case.replace(units={"money": "$", "distance": "km", "demand": "t"})
    result = engine.solve(case, "routing", iterations=1)
    summary = ROUTING.summarize(case, result)
    assert (summary.sentence, result.notes) == ("Delivering to 2 clients costs $170: 2 vans drive 160 km.", ())
    assert summary.facilities == [{"Zone": "z", "Depot": "s1", "Vans": 2, "Cost ($)": 170}]
    assert summary.more["Vans"] == [
        {"Van": 1, "Stops": 1, "Load (t)": 6, "Distance (km)": 60},
        {"Van": 2, "Stops": 1, "Load (t)": 7, "Distance (km)": 100},
    ]


@pytest.mark.parametrize("method", ["vns-1", "vns-2", "vns-3"])
def test_the_papers_search_goes_on_from_a_warm_start(method):
    case = market(0, (30,), ["fixed"], capacity=False)
    start = engine.solve(case, "routing", iterations=1)
    result = engine.solve(case, "routing", method, iterations=1, initial=listed(case, start), record=True)
    assert listed(case, start).objective < result.objective < start.objective - 100
    assert not any("savings" in move.note for move in result.moves)


def listed(case, result):
    """The same depot, with the clients in the order listed."""
    routes = [{"zone": "z0", "stops": [client.id for client in case.clients]}]
    return engine.evaluate(case, {"model": "routing", "facilities": result.facilities, "routes": routes})
