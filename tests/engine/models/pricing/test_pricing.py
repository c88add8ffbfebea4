from itertools import combinations, product

import numpy as np
import pytest
import shapely

import engine
from engine.formats.document import parse_document
from engine.formats.files import File
from engine.geometry.layout import unfold
from engine.market import edits
from engine.models.pricing import revenue
from engine.models.pricing.curves import price_curve
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.regions import regions
from tests.engine.models.pricing.markets import first_plan_only
from tests.markets import apart, rows, scenario, xy


def market(seed, policy="mill", clients=6, sites=4):
    """Whole numbers with many ties for even seeds, fractions for odd ones."""
    rng = np.random.default_rng(seed)

    def draw(most, *shape):
        return rng.random(shape) * most if seed % 2 else rng.integers(0, most, shape)

    status = ["candidate"] * sites
    status[0] = ["candidate", "required", "forbidden"][seed % 3]
    return scenario(
        clients=[{"id": f"c{j}", "budget": float(draw(9) + 2), "weight": float(draw(4))} for j in range(clients)],
        sites=[{"id": f"s{i}", "status": status[i]} for i in range(sites)],
        distances=draw(8, sites, clients),
        models={"pricing": {"p": int(rng.integers(1, 4)), "policy": policy}},
    )


def earns(ceiling, weight, price):
    total = 0.0
    for client, column in enumerate(ceiling.T):
        surplus = column - price
        total += weight[client] * max(price[surplus >= max(surplus.max(), 0) - 1e-9], default=0)
    return total


def brute_force(case):
    """Each price of some best plan is a budget's ceiling, or ties with another price for some client."""
    settings, weight = case.settings("pricing"), np.array([client.weight for client in case.clients])
    ceilings = np.array([client.budget for client in case.clients]) - case.distances.values
    best = 0.0
    for chosen in combinations(range(len(ceilings)), settings.p):
        if any(
            (site.status == "required") != (row in chosen)
            for row, site in enumerate(case.sites)
            if site.status != "candidate"
        ):
            continue
        ceiling = ceilings[list(chosen)]
        if settings.policy == "discriminatory":
            best = max(best, weight @ ceiling.max(axis=0).clip(min=0))
        elif settings.policy == "uniform":
            best = max(best, *(earns(ceiling, weight, np.full(settings.p, price)) for price in ceiling.ravel()))
        else:
            partial = {(np.inf,) * settings.p}
            for _ in chosen:
                partial |= {
                    (*prices[:slot], price, *prices[slot + 1 :])
                    for prices, slot in product(partial, range(settings.p))
                    if prices[slot] == np.inf
                    for price in ceiling[slot] - (ceiling - np.array(prices)[:, None]).max(axis=0).clip(min=0)
                    if price > 0
                }
            best = max(best, *(earns(ceiling, weight, np.array(prices)) for prices in partial))
    return best


@pytest.mark.parametrize("policy", ["mill", "uniform", "discriminatory"])
def test_solvers_agree_with_brute_force(policy):
    for seed in range(24):
        case = market(seed, policy)
        best = brute_force(case)
        for method in ("exact", "milp"):
            result = engine.solve(case, "pricing", method, iterations=10_000)
            assert (result.objective, result.status) == (pytest.approx(best), "optimal"), (seed, method)
        assert engine.solve(case, "pricing", iterations=4).objective == pytest.approx(best), seed
        single = engine.solve(case, "pricing", "single")
        assert single.objective * case.settings("pricing").p >= single.bound - 1e-9 >= best - 1e-6


@pytest.mark.parametrize("policy", ["mill", "uniform", "discriminatory"])
def test_the_tree_alone_finds_the_optimum_and_its_bound_always_holds(policy, monkeypatch):
    cases = [market(seed, policy, 16, 8) for seed in range(12)]
    optima = [engine.solve(case, "pricing", iterations=16).objective for case in cases]
    monkeypatch.setattr("engine.models.pricing.exact.improve", first_plan_only)
    monkeypatch.setattr("engine.models.pricing.proof.PAIRS_PER_ITERATION", 0)
    for case, best in zip(cases, optima, strict=True):
        proof = engine.solve(case, "pricing", "exact", iterations=10**6)
        assert (proof.objective, proof.status) == (pytest.approx(best), "optimal")
        assert all(step.bound is None or step.bound >= best - 1e-6 for step in proof.history)


@pytest.mark.parametrize("method", ["vns-vns", "sa-vns", "ls-gen", "ls-vnd"])
def test_the_papers_methods_come_close(method):
    for seed in range(6):
        case = market(seed, clients=20, sites=7)
        best = engine.solve(case, "pricing", "exact").objective
        assert 0.98 * best <= engine.solve(case, "pricing", method, iterations=40).objective <= best + 1e-6


def test_best_price_agrees_with_trying_every_price():
    for seed in range(60):
        problem = PricingProblem(market(seed, clients=12))
        buyers, sites = problem.buyers, np.array([1, 2, 3])
        price = np.random.default_rng(seed).integers(1, 7, 3).astype(float)
        elsewhere = (buyers.ceiling[sites[1:]] - price[1:, None]).max(axis=0).clip(min=0)
        tried = [
            earns(buyers.ceiling[sites], buyers.weight, np.r_[first, price[1:]])
            for first in (99, *(buyers.ceiling[1] - elsewhere).clip(min=0))
        ]
        assert revenue.flip(buyers, sites, price, 0, revenue.new_till(buyers)) == pytest.approx(max(tried))
        assert problem.value_of(Offers(sites, price)) == pytest.approx(max(tried))


def street(**fields):
    clients = rows("c", [(0, 0), (4, 0), (10, 0), (30, 0)], budget=[10, 10, 10, 10], weight=[1, 2, 1, 1])
    return scenario(**{"clients": clients, "sites": rows("s", [(0, 0), (10, 0)])} | fields)


def priced(*prices):
    return {"model": "pricing", "facilities": [{"site": f"s{n}", "price": price} for n, price in enumerate(prices, 1)]}


def test_a_tie_goes_to_the_nearer_site_and_a_budget_may_be_spent_whole():
    result = engine.evaluate(street(), priced(6, 4))
    assert [(service.facility, service.value) for service in result.allocation] == [(0, 6), (0, 12), (1, 4), (None, 0)]


def test_a_rivals_price_caps_budgets():
    result = engine.evaluate(street(rivals=[{"id": "r", "x": 11, "y": 0, "price": 2}]), priced(5, 4))
    assert [service.side for service in result.allocation] == ["ours", "ours", "rival", "nobody"]


def test_one_enormous_budget_does_not_blur_the_others():
    case = edits.update(street(), "clients", {"c4": {"budget": 1e15}})
    assert engine.evaluate(case, priced(10.01, 11)).figures["sold"] == 1
    assert engine.solve(case, "pricing", iterations=1).objective > 9e14
    weightless = edits.update(case, "clients", {"c4": {"weight": 0}})
    assert (
        engine.solve(weightless, "pricing", "exact").objective == engine.solve(street(), "pricing", "exact").objective
    )


@pytest.mark.parametrize("method", ["auto", "exact", "milp", "vns-vns", "sa-vns", "ls-gen", "ls-vnd", "single"])
def test_a_market_where_nobody_can_buy(method):
    result = engine.solve(street(sites=rows("s", [(0, 99), (9, 99)])), "pricing", method, iterations=2)
    assert (result.objective, result.status) == (0, "optimal")
    assert "Nobody can buy" in result.notes[0]


def test_impossible_requests_quote_the_numbers():
    with pytest.raises(engine.InputError, match=r"is 3, but the number of sites that may open is 2"):
        engine.solve(street(models={"pricing": {"p": 3}}), "pricing")
    both = rows("s", [(0, 0), (1, 0)], status=["required"] * 2)
    with pytest.raises(engine.InputError, match=r"2 sites are required \(s1, s2\), but “Sites to open” \(p\) is 1"):
        engine.solve(street(sites=both, models={"pricing": {"p": 1}}), "pricing")
    with pytest.raises(engine.InputError, match="one price everywhere"):
        engine.evaluate(street(models={"pricing": {"policy": "uniform"}}), priced(1, 2))


def test_missing_budgets_come_with_a_remedy():
    case = street(clients=rows("c", [(0, 0), (5, 5)]))
    with pytest.raises(engine.InputError, match="none for c1, c2") as refusal:
        engine.solve(case, "pricing")
    assert engine.solve(case.replace(**refusal.value.remedy.changes), "pricing", iterations=1).objective > 0


def test_missing_sites_come_with_a_remedy():
    with pytest.raises(engine.InputError, match="no candidate sites") as refusal:
        engine.solve(street(sites=[]), "pricing")
    assert len(street().replace(**refusal.value.remedy.changes).sites) == 4


def test_areas_hold_their_buyers_and_do_not_overlap():
    rng = np.random.default_rng(1)
    case = scenario(
        clients=rows("c", rng.random((300, 2)) * 100, budget=[55] * 300),
        sites=rows("s", rng.random((4, 2)) * 100),
        rivals=rows("r", [(50, 50)], price=[30]),
        models={"pricing": {"p": 4}},
    )
    result = engine.evaluate(case, priced(10, 25, 32, 54))
    shapes = {(region.side, region.facility): region.shape for region in regions(case, result)}
    assert shapely.union_all(list(shapes.values())).area == pytest.approx(
        sum(shape.area for shape in shapes.values()), rel=1e-3
    )
    for point, service in zip(xy(case.clients), result.allocation, strict=True):
        holders = [seller for seller, shape in shapes.items() if shape.contains(shapely.Point(point))]
        assert holders == ([] if service.side == "nobody" else [(service.side, service.facility)])
    assert regions(market(0), engine.solve(market(0), "pricing", iterations=1)) == []


def test_the_price_curve_passes_through_the_plan_and_peaks_at_the_best_price():
    result = engine.solve(street(), "pricing", "exact")
    curve = price_curve(street(), result, 0)
    assert curve.total[curve.price.index(result.facilities[0].price)] == result.objective == max(curve.total)


def test_a_layout_recovers_plane_distances():
    rng = np.random.default_rng(3)
    distance = apart(rng.random((15, 2)) * 100, rng.random((40, 2)) * 100).round()
    assert np.abs(apart(*unfold(distance)) - distance).mean() < 1


def test_the_librarys_own_format():
    case = parse_document(File("tiny.txt", b"2 3 1\r\n1 2 3 \r\n4 5 6\r\n\r\n7 8 9\r\n")).scenario
    assert case.distances.values.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert ([client.budget for client in case.clients], case.settings("pricing").p) == ([7, 8, 9], 1)
    for content, message in (
        (b"2 3 1\n1 2 3\n", "takes 9 costs and budgets, but it has 3"),
        (b"1 1 1\nx\n1", "line 2, value 1"),
    ):
        with pytest.raises(engine.InputError, match=message):
            parse_document(File("tiny.txt", content))
