"""Points that change on roads, and in a user's own table."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
import shapely

from engine import catalog
from engine.errors import InputError
from engine.formats.osm import with_roads
from engine.market import coordinates_of, edits
from engine.market.roads import network_of, strays
from engine.market.roads.shapes import METRES_PER_DEGREE
from engine.market.tables import measured_on
from engine.models import assumptions
from engine.models.centroid.choice import onto_sites
from engine.models.siting import sites_on_clients
from engine.result import Facility, Plan
from engine.solving import evaluate
from tests.markets import apart, rows, scenario
from tests.road_maps import STEP, market_on, road_file

GRID = "a b c d//e f g h//i j k l"
WAYS = {"abcd": "", "efgh": "oneway=yes", "ijkl": "", "aei": "", "bfj": "oneway=-1", "cgk": "", "dhl": ""}


def town(clients="aeglj", sites="bk", rivals="h", **trips):
    file = road_file(GRID, WAYS | {"cgk": "access=destination"}, (), [("efgh f bfj", "restriction=no_left_turn")])
    return with_roads(market_on(GRID, clients, sites, rivals), file, **trips)


def anywhere(rng, count):
    return rng.uniform((0, -4 * STEP), (6 * STEP, 0), (count, 2))


def told(market, model):
    return " ".join(caveat.text for caveat in catalog.model(model).caveats(market))


@pytest.mark.parametrize("cutoff", [None, 1.2])
def test_any_run_of_edits_gives_what_measuring_afresh_gives(cutoff):
    market, rng = town(cutoff=cutoff), np.random.default_rng(1)
    for x, y in anywhere(rng, 60).tolist():
        layer, action = str(rng.choice(["clients", "sites", "rivals"])), rng.integers(3)
        if not action or not market.layer(layer):
            market = edits.add(market, layer, x, y)
        elif action == 1:
            market = edits.update(market, layer, {market.layer(layer)[0].id: {"x": x, "y": y}})
        else:
            market = edits.remove(market, layer, {market.layer(layer)[-1].id})
        assert market == measured_on(market, market.roads)


def test_a_path_follows_the_streets_and_is_as_long_as_its_minutes_say():
    network = network_of(town(travel="foot"))
    stops = network.on_streets(anywhere(np.random.default_rng(2), 40)[[0, *range(40)]])
    streets = shapely.union_all(network.streets.lines).buffer(1e-7)
    for (start, end), path in zip(pairwise(stops), network.paths(stops), strict=True):
        line = shapely.LineString(path)
        assert streets.covers(line)
        assert line.length * METRES_PER_DEGREE * 0.012 == pytest.approx(
            network.minutes(start[None], end[None]).item(), abs=0.01
        )


def test_searching_from_either_end_agrees_and_so_do_the_streets_own_points():
    market = town()
    network, points = network_of(market), anywhere(np.random.default_rng(3), 12)
    by_column = np.hstack([network.minutes(points, point[None]) for point in points])
    assert (network.minutes(points, points) == by_column).all()
    assert (by_column != by_column.T).any()
    reach = network.minutes_to(coordinates_of(market.sites))
    assert reach.minutes == pytest.approx(network.minutes(reach.points, coordinates_of(market.sites)), abs=0.002)


def test_strays_are_listed_beside_every_answer_on_the_table():
    drawing = "a b c d e/////f     x y"
    file = road_file(drawing, {"ab": "", "bc": "", "cd": "", "de": "", "xy": ""})
    market = edits.add(with_roads(market_on(drawing, "afx", "b"), file), "sites", 1, 0, id="z")
    assert {own.id: own.reason for own in strays(market)} == {"z": "outside", "f": "far", "x": "cut off"}
    assert market.distances.values[0, 1] == pytest.approx((200 + 250) * 60 / 25_000, abs=0.01)
    market = market.with_settings("centroid", {"space": "sites"})
    assert all("client x (cut off" in told(market, model) for model in ("centroid", "pricing", "design"))


@pytest.mark.parametrize("sites", ["", "bk"])
def test_remedies_measure_the_sites_that_they_add(sites):
    market = town(sites=sites).with_settings("centroid", {"space": "plane", "p": 1, "r": 1})
    offer = next(own.remedy for own in catalog.model("centroid").caveats(market) if "the roads" in own.text)
    assert offer.label == "Build on 5 sites along the streets"
    for remedy in (offer, pickle.loads(pickle.dumps(onto_sites(market))), sites_on_clients(market)):
        mended = market.replace(**remedy.changes)
        assert len(mended.sites) >= 5
        assert mended == measured_on(mended, mended.roads)
    assert "the roads" not in told(market.replace(**offer.changes), "centroid")


def test_the_stress_test_moves_sites_on_the_roads():
    market = town().with_settings("centroid", {"space": "sites", "p": 1, "r": 0})
    result = evaluate(market, Plan(model="centroid", facilities=[Facility(site="b")]))
    ((_, (change,)),) = assumptions.of_position(market, result, by_table=True)
    moved = [case.scenario for case in change.cases]
    assert change.text == "the new facility is built 3 m off"
    assert all(own == measured_on(own, own.roads) and own.distances != market.distances for own in moved)


def tabled(rng, distance):
    clients, sites = rng.uniform(0, 100, (40, 2)), rng.uniform(0, 100, (15, 2))
    return scenario(clients=rows("c", clients), sites=rows("s", sites), distances=distance(sites, clients))


def test_estimates_are_exact_where_the_table_follows_the_straight_lines():
    market = tabled(np.random.default_rng(1), lambda *ends: 3 + 1.4 * apart(*ends))
    market = edits.update(edits.add(market, "sites", 50, 50), "clients", {"c1": {"x": 120, "id": "moved"}})
    lines = apart(coordinates_of(market.sites), coordinates_of(market.clients))
    assert market.distances.values == pytest.approx(3 + 1.4 * lines)
    assert "The distances of client moved and site s16 are estimates" in told(market, "pricing")
    assert edits.cede(market, "s16").estimated.rivals == ("s16",)
    assert edits.update(market, "sites", {"s16": {"id": "new"}}).estimated.sites == ("new",)
    assert "estimates" not in told(
        edits.remove(edits.remove(market, "sites", {"s16"}), "clients", {"moved"}), "pricing"
    )


def test_the_first_rival_is_estimated_from_the_sites_table():
    market = edits.add(tabled(np.random.default_rng(1), lambda *ends: 2 * apart(*ends)), "rivals", 50, 50)
    assert market.rival_distances.values == pytest.approx(
        2 * apart(np.array([[50, 50]]), coordinates_of(market.clients))
    )
    assert (market.estimated.rivals, market.format) == (("r1",), 2)


@pytest.mark.parametrize("toll", [60, np.inf])
def test_estimates_learn_of_a_river_from_the_neighbours(toll):
    def across(sites, clients):
        return apart(sites, clients) + np.where((sites[:, :1] < 50) != (clients[:, 0] < 50), toll, 0)

    market = edits.add(tabled(np.random.default_rng(1), across), "clients", 5, 50)
    true = across(coordinates_of(market.sites), coordinates_of(market.clients))
    assert market.distances.values[:, -1] == pytest.approx(true[:, -1], abs=12)


def test_a_point_on_roads_needs_a_position():
    with pytest.raises(InputError, match="a has none"):
        edits.with_points(town(), sites=[{"id": "a"}])
