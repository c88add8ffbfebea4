"""The kinds of zone, what is invented for them, and the caveats."""

import re

import pytest

import engine
from engine import catalog
from engine.market import edits
from engine.market.generators import generate
from engine.models.routing import zoning
from engine.models.routing.zone_kinds import ZoneRow, with_curves, with_fixed_quantities, with_rows
from engine.scenario import Zone
from engine.studies.study import Run
from tests.engine.models.routing.test_deliveries import CURVE, FIXED, one_zone

ROUTING = catalog.model("routing")


def pair(zone=FIXED, **settings):
    return one_zone([(0, 30), (40, 30)], [6, 14], zone, [(0, 0), (9, 9)], **settings)


def marks(case):
    return {(mark.part, mark.field) for mark in case.invented}


def typed(case, **cells):
    return with_rows(case, [ZoneRow.of(case.zones[0]).model_copy(update=cells)], [case.zones[0].id])


@pytest.mark.parametrize(
    ("zone", "message"),
    [
        (FIXED | {"scale": 1}, "takes no scale"),
        ({"scale": 1}, "needs a slope"),
        (CURVE | {"price": 2}, "sets the price"),
    ],
)
def test_a_zone_has_only_the_values_of_its_kind(zone, message):
    with pytest.raises(engine.InputError, match=message):
        pair().replace(zones=[{"id": "z"} | zone])


def test_bare_clients_are_offered_fixed_quantities_and_the_rest_is_marked():
    bare = generate("towns", 30)
    with pytest.raises(engine.InputError) as refusal:
        engine.solve(bare, "routing")
    case = bare.replace(**refusal.value.remedy.changes)
    assert all(zone.fixed for zone in case.zones)
    assert {("plant", "x"), ("clients", "zone"), ("sites", "x")} <= marks(case)
    assert marks(with_curves(case)) - marks(case) == {("zones", "scale"), ("zones", "slope")}
    assert with_fixed_quantities(with_curves(case)) == case


@pytest.mark.parametrize("kind", ["linear", "quadratic", "exponential"])
def test_a_zone_switches_to_a_curve_that_sells_its_weight_at_its_price_and_back(kind):
    curved = typed(pair(FIXED | {"price": 8}), demand=kind)
    depot = engine.solve(curved, "routing", iterations=1).facilities[0]
    assert (depot.price, depot.figures["demand"]) == pytest.approx((8, 20), rel=0.05)
    assert marks(typed(curved, id="East", scale=33)) == {("zones", "slope")}
    assert typed(curved, demand="fixed").zones == (Zone(id="z", demand="fixed"),)


def test_a_cell_of_the_other_kind_is_refused_with_the_way_out():
    with pytest.raises(engine.InputError, match="Choose a curve"):
        typed(pair(), scale=5)
    with pytest.raises(engine.InputError, match="Choose fixed"):
        typed(pair(CURVE), price=5)
    assert marks(typed(pair(), scale=5, demand="linear")) == {("zones", "slope")}


def test_marks_follow_a_renamed_zone_and_a_shared_price_outlives_regrouping():
    case = zoning.automatic(pair(FIXED | {"price": 8}), 1)
    assert (case.zones[0].price, marks(typed(case, id="East"))) == (8, {("clients", "zone"), ("sites", "zone")})


def test_noise_moves_a_fixed_zones_quantities():
    noisy, _ = Run("routing", noise=0.2).prepare(pair())
    assert (noisy.zones, noisy.clients[0].weight != 6) == (pair().zones, True)


@pytest.mark.parametrize(
    ("case", "message", "mendable"),
    [
        (pair().replace(rivals=[{"id": "r", "x": 1, "y": 1}]), "over 1 rival", False),
        (edits.update(pair(), "sites", {"s2": {"status": "existing"}}), "standing store: each is a candidate", False),
        (pair().replace(distances=[[1, None], [2, 3]]), "table of distances.*unreachable", False),
        (edits.update(pair(), "sites", {"s2": {"status": "required", "zone": None}}), "required site s2", True),
        (edits.update(pair(), "sites", {"s2": {"status": "required", "zone": "x"}}), "required site s2", True),
        (pair(vehicle_cost=9), "“Cost per vehicle” .* of 9", True),
        (pair(transport_rate=0), "“Cost of driving” .* is 0", True),
        (pair(CURVE, unit_cost=120), r"“Unit cost” .* is 120.* z \(100\)", True),
        (pair(FIXED | {"price": 3}, unit_cost=4), r"“Unit cost” .* is 4.* z \(3\)", True),
        (
            edits.update(pair(), "sites", {"s2": {"zone": "y"}}).replace(zones=[*pair().zones, {"id": "y"} | CURVE]),
            "Zone y has no clients",
            True,
        ),
    ],
)
def test_what_is_passed_over_is_said_and_each_remedy_ends_it(case, message, mendable):
    result = engine.solve(case, "routing", iterations=1)
    assert engine.evaluate(case, result).objective == result.objective
    (caveat,) = ROUTING.own_caveats(case)
    assert re.search(message, caveat.text)
    assert bool(caveat.remedy) == mendable
    if caveat.remedy:
        mended = case.replace(**caveat.remedy.changes)
        assert engine.solve(mended, "routing", iterations=1).routes
        assert not list(ROUTING.own_caveats(mended))


def test_a_haul_that_leaves_no_price_above_the_unit_cost_is_named():
    result = engine.solve(pair(CURVE, unit_cost=95).replace(plant={"x": -1000, "y": 0}), "routing", iterations=1)
    assert "pays at most 89.91, but “Unit cost” (unit_cost) is 95" in result.notes[-1]


def test_points_without_coordinates_are_named_before_a_plant_is_asked_for():
    case = pair().replace(clients=[{"id": "c"}], sites=[{"id": "s"}], distances=[[1]], plant=None)
    with pytest.raises(engine.InputError, match="Routes need x and y"):
        engine.solve(case, "routing")
