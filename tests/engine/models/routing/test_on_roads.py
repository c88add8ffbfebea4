"""Routing on a tiny map: a ring that is one-way anticlockwise, and a street on an island to its east."""

import json
from itertools import pairwise, permutations

import numpy as np
import pytest
import shapely

import engine
from dashboard.figures.artists.routing import ARTIST
from dashboard.figures.scene import Scene
from engine import catalog, solving
from engine.exports.features import feature_collection
from engine.formats.document import Answer
from engine.formats.osm import with_roads
from engine.market import coordinates_of, edits
from engine.market.roads import Network, network_of
from engine.models.routing import streets
from tests.markets import rows, scenario

ROUTING = catalog.model("routing")
RING = [(9.0, 47.0), (9.01, 47.0), (9.01, 47.01), (9.0, 47.01)]
ISLAND = [(9.015, 47.0), (9.015, 47.01)]
ON_THE_ISLAND = {"x": 9.015, "y": 47.005}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    nodes = "".join(f'<node id="{n}" lon="{x}" lat="{y}"/>' for n, (x, y) in enumerate(RING + ISLAND, start=1))
    ways = "".join(
        f'<way id="{n}"><nd ref="{a}"/><nd ref="{b}"/><tag k="highway" v="residential"/>'
        f'<tag k="oneway" v="{one}"/></way>'
        for n, (a, b, one) in enumerate([(1, 2, "yes"), (2, 3, "yes"), (3, 4, "yes"), (4, 1, "yes"), (5, 6, "no")], 1)
    )
    path = tmp_path_factory.mktemp("roads") / "ring.osm"
    path.write_text(f'<osm version="0.6">{nodes}{ways}</osm>')
    market = scenario(
        coordinates="lonlat",
        clients=rows("c", [(9.0, 47.005), (9.005, 47.01), (9.01, 47.005), (9.008, 47.0)], zone=["z"] * 4),
        sites=rows("s", [(9.002, 47.0), (9.005, 47.0)], zone=["z"] * 2),
        zones=[{"id": "z", "demand": "fixed"}],
        plant={"x": 9.004, "y": 47.0},
    )
    return lambda **trips: with_roads(market, path, **trips)


def solved(case, method="auto"):
    return engine.solve(case, "routing", method, iterations=10)


@pytest.mark.parametrize("method", ["auto", "exact", "milp-node"])
def test_the_van_goes_the_way_of_the_ring_from_the_depot_that_is_ahead_of_the_plant(town, method):
    case = town(cutoff=0.5)
    result = solved(case, method)
    assert (result.facilities[0].site, result.routes[0].stops) == ("s2", ("c4", "c3", "c2", "c1"))
    points = coordinates_of([*case.clients, *case.sites, case.plant])
    minutes = network_of(case).minutes(points, points, cutoff=False)
    least = min(
        minutes[-1, depot] + sum(minutes[leg] for leg in pairwise((depot, *order, depot)))
        for depot in (4, 5)
        for order in permutations(range(4))
    )
    assert result.objective == pytest.approx(-least)
    assert any("cut-off of 0.5 min" in note for note in result.notes)
    assert not any("straight lines" in note for note in result.notes)


def test_lengths_are_worded_as_minutes_and_a_walk_is_called_one(town):
    case, walked = town(), town(travel="foot")
    summary = ROUTING.summarize(case, solved(case))
    assert " min. The haul from the plant is " in summary.sentence
    assert "Time (min)" in summary.more["Vans"][0]
    assert "1 round takes a walker" in ROUTING.summarize(walked, solved(walked)).sentence
    assert "on foot" in solved(walked).notes[0]
    assert len({ROUTING.fingerprint(own) for own in (case, walked, town(speed=0.5))}) == 3


def test_a_method_that_needs_symmetry_says_so(town):
    with pytest.raises(engine.InputError, match=r"symmetry.*auto"):
        solved(town(), "vns-1")


def test_exported_lines_follow_the_streets_in_the_direction_driven(town):
    case = town()
    features = json.loads(feature_collection(Answer(case, solved(case))))["features"]
    lines = {own["properties"]["kind"]: shapely.geometry.shape(own["geometry"]) for own in features}
    assert lines["route"].length == pytest.approx(0.04, rel=1e-3)
    assert shapely.LinearRing(RING).buffer(1e-5).contains(lines["route"])
    assert shapely.Polygon(lines["route"].coords).exterior.is_ccw
    assert [lines["trunk"].coords[end] for end in (0, -1)] == [(9.004, 47.0), (9.005, 47.0)]


def test_the_map_draws_the_route_and_its_arrows_on_the_streets(town):
    case = town()
    scene = Scene.of(Answer(case, solved(case)))
    traces = ARTIST.draw(scene, scene.answer, ARTIST.layers(case)).below
    ring = shapely.LinearRing(scene.screen.from_scenario(np.array(RING))).buffer(1e-5)
    for trace in traces:
        points = np.column_stack([trace["x"], trace["y"]])
        assert ring.contains(shapely.LineString(points) if trace["mode"] == "lines" else shapely.MultiPoint(points))
    assert traces[1]["marker"]["angle"] == [90]  # the trunk line runs east


def test_the_trips_are_measured_before_the_clock_starts(town, monkeypatch):
    case, begin = town(speed=0.7), solving.Search

    def begin_without_roads(*limits, **how):
        monkeypatch.delattr(Network, "minutes")
        return begin(*limits, **how)

    monkeypatch.setattr(solving, "Search", begin_without_roads)
    assert solved(case).routes[0].stops == ("c4", "c3", "c2", "c1")


def test_only_a_moved_point_is_measured_again(town, monkeypatch):
    case, asked, measure = town(speed=0.9), [], Network.minutes
    plan = solved(case)
    moved = case.replace(plant={"x": 9.006, "y": 47.0})

    def counting(network, origins, destinations, **how):
        asked.append(min(len(origins), len(destinations)))
        return measure(network, origins, destinations, **how)

    monkeypatch.setattr(Network, "minutes", counting)
    again = engine.evaluate(moved, solving.furnish(moved, plan))
    assert asked == [1, 1]
    streets.trips_on.cache_clear()
    assert engine.evaluate(moved, plan).objective == again.objective < plan.objective


@pytest.mark.parametrize(("layer", "name"), [("clients", "c1"), ("sites", "s2")])
def test_a_point_that_cannot_be_reached_is_named_and_its_remedy_leads_to_an_answer(town, layer, name):
    case = edits.update(town(), layer, {name: ON_THE_ISLAND})
    with pytest.raises(engine.InputError, match=f"No road .*the {layer[:-1]} {name} ") as refusal:
        solved(case)
    assert np.isfinite(solved(case.replace(**refusal.value.remedy.changes)).objective)


def test_a_plant_that_is_cut_off_or_far_from_a_road_is_told(town):
    with pytest.raises(engine.InputError, match="No road leads from the plant"):
        solved(town().replace(plant=ON_THE_ISLAND))
    assert any("The plant is far" in note for note in solved(town().replace(plant={"x": 9.005, "y": 46.99})).notes)


@pytest.mark.parametrize("limit", ["MOST_IN_A_ZONE", "MOST_IN_ALL"])
def test_too_large_a_market_is_refused_with_the_limit(town, monkeypatch, limit):
    monkeypatch.setattr(streets, limit, 5)
    with pytest.raises(engine.InputError, match=r"up to 5 clients and sites.* 6\."):
        solved(town())


def test_a_site_that_is_filled_in_is_measured(town):
    bare = edits.remove(town(), "sites", ["s1", "s2"]).replace(plant=None)
    with pytest.raises(engine.InputError) as refusal:
        solved(bare)
    assert len(solved(bare.replace(**refusal.value.remedy.changes)).routes[0].stops) == 4
