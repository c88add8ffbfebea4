"""Maps on a hairpin: two streets of 3 km, 670 m apart, that meet only at their eastern ends. A pond lies by one."""

import json
from itertools import combinations

import numpy as np
import plotly.graph_objects as go
import pytest
import shapely

import engine
from dashboard.figures.market_map import layers_of, market_map
from dashboard.figures.scene import Scene
from dashboard.report.page import report
from engine import catalog
from engine.exports.features import feature_collection
from engine.formats.document import Answer
from engine.formats.osm import with_roads
from engine.market import edits
from engine.market.roads import network_of
from engine.market.travel_grid import bands
from tests.dashboard.figures.sheets import fills_at, lines_of
from tests.markets import rows, scenario, xy

SOUTH, NORTH = 47.0, 47.006
HAIRPIN = [(9.0, NORTH), (9.04, NORTH), (9.04, SOUTH), (9.0, SOUTH)]
POND = [(9.01, 47.0045), (9.014, 47.0045), (9.014, 47.0055), (9.01, 47.0055)]
IN_THE_POND, IN_THE_FIELDS = (9.012, 47.005), (9.02, 47.003)
CLIENTS = [(x, y) for y in (SOUTH, NORTH) for x in np.arange(9.001, 9.04, 0.0045)]
GAME = {"p": 1, "r": 1, "space": "sites", "with_rivals": True}
CASES = {
    "nearest": ("centroid", GAME),
    "loyal": ("centroid", GAME | {"loyalty": 9}),
    "pull": ("centroid", GAME | {"choice": "proportional", "r": 0}),
    "pricing": ("pricing", {"p": 1, "transport_rate": 0.3}),
    "design": ("design", {"designs": [{"id": "shop", "attractiveness": 1, "cost": 1}], "budget": 1}),
}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    def way(number, nodes, key, value):
        return (
            f'<way id="{number}">' + "".join(f'<nd ref="{n}"/>' for n in nodes) + f'<tag k="{key}" v="{value}"/></way>'
        )

    nodes = "".join(f'<node id="{n}" lon="{x}" lat="{y}"/>' for n, (x, y) in enumerate(HAIRPIN + POND, start=1))
    ways = way(1, [1, 2, 3, 4], "highway", "residential") + way(2, [5, 6, 7, 8, 5], "natural", "water")
    path = tmp_path_factory.mktemp("roads") / "hairpin.osm"
    path.write_text(f'<osm version="0.6">{nodes}{ways}</osm>')
    market = scenario(
        coordinates="lonlat",
        clients=rows("c", CLIENTS, budget=[15] * len(CLIENTS)),
        sites=rows("s", [(9.002, NORTH), (9.03, NORTH)]),
        rivals=rows("r", [(9.025, SOUTH)], price=[6], attractiveness=[2]),
    )
    return lambda **trips: with_roads(market, path, travel="foot", **trips)


def answered(market, case):
    model, settings = CASES[case]
    market = market.with_settings(model, settings)
    plan = {"site": "s1"} | {"pricing": {"price": 5}, "design": {"design": "shop"}}.get(model, {})
    return Answer(market, engine.evaluate(market, {"model": model, "facilities": [plan]}))


@pytest.mark.parametrize("cutoff", [None, 12])
@pytest.mark.parametrize("case", CASES)
def test_every_client_stands_in_the_area_of_whoever_has_it(town, case, cutoff):
    answer = answered(town(cutoff=cutoff), case)
    regions = catalog.model(answer.result.model).regions(*answer)

    def sides_at(place):
        return [region.side for region in regions if shapely.contains_xy(region.shape, *place)]

    served = [[] if service.side == "nobody" else [service.side] for service in answer.result.allocation]
    assert list(map(sides_at, CLIENTS)) == served
    assert served[0] != ["ours"]  # though ours is the nearest by air
    assert sides_at(IN_THE_POND) == sides_at(IN_THE_FIELDS) == []
    assert all((one.shape & other.shape).area < 1e-12 for one, other in combinations(regions, 2))
    exported = [own["properties"] for own in json.loads(feature_collection(answer))["features"]]
    assert {"ours", "rival"} <= {own["side"] for own in exported if own["kind"] == "region"}


@pytest.mark.parametrize("case", ["pull", "design"])
def test_the_shaded_share_is_the_clients_own(town, case):
    answer = answered(town(), case)
    scene = Scene.of(answer, layers=layers_of(answer.scenario, answer.result.model).keys() - {"Before the reply"})
    (surface,) = [trace for trace in go.Figure(market_map(scene)).data if trace.type == "heatmap"]
    for (x, y), service in zip(scene.screen.places["clients"], answer.result.allocation, strict=True):
        shaded = surface.z[abs(surface.y - y).argmin()][abs(surface.x - x).argmin()]
        assert shaded == pytest.approx(100 * service.figures["share"], abs=6)


def test_bands_hold_the_streets_within_their_minutes_whatever_the_cutoff(town):
    market = town(cutoff=4)
    shapes = bands(market, market.sites[1], [5, 10, 15])
    minutes = network_of(market).minutes(xy(market.clients), xy(market.sites), cutoff=False)[:, 1]
    for place, trip in zip(CLIENTS, minutes, strict=True):
        if abs(trip - 5 * round(trip / 5)) > 0.6:
            assert shapely.contains_xy(shapes, *place).tolist() == [trip // 5 == band for band in range(3)]


@pytest.mark.parametrize("selection", [("facilities", "0"), ("sites", "s2"), ("rivals", "r1"), ("clients", "c1")])
def test_a_selected_store_shows_its_bands(town, selection):
    figure = market_map(Scene.of(answered(town(), "nearest"), selection=selection))
    labels = [note["text"] for note in figure["layout"]["annotations"] if "min<" in note["text"]]
    assert labels == ([] if selection[0] == "clients" else [f"<b>{minutes} min</b>" for minutes in (5, 10, 15)])


def test_the_map_has_streets_water_strays_and_credits(town):
    answer = answered(edits.update(town(speed=0.5), "clients", {"c1": {"y": 46.99}}), "nearest")
    scene = Scene.of(answer)
    figure = market_map(scene)
    close_up = [sheet for sheet in figure["layout"]["meta"]["backdrop"] if "finest" not in sheet]
    assert fills_at(close_up, *scene.screen.from_scenario(np.array([IN_THE_POND]))[0])
    (street,) = lines_of(close_up[-1])
    assert (
        shapely.LineString(street).hausdorff_distance(shapely.LineString(scene.screen.from_scenario(np.array(HAIRPIN))))
        < 1e-4
    )
    (rings,) = [trace for trace in figure["data"] if trace.get("name") == "Off the roads"]
    assert rings["hovertext"] == ["<b>c1</b><br>1.1 km from a street"]
    assert "Travel time on foot, at 50% of the usual speed." in [
        note["text"] for note in figure["layout"]["annotations"]
    ]
    assert b"https://www.openstreetmap.org/copyright" in report(answer)


@pytest.mark.parametrize("kept", [(), ("sites",)])
def test_streets_show_before_there_are_clients(town, kept):
    market = town()
    for layer in {"clients", "sites", "rivals"} - set(kept):
        market = edits.remove(market, layer, {place.id for place in market.layer(layer)})
    layout = market_map(Scene(market, "centroid", selection=("sites", "s1")))["layout"]
    assert 8.8 < layout["xaxis"]["range"][0] < layout["xaxis"]["range"][1] < 9.2
    assert any("OpenStreetMap" in note["text"] for note in layout["annotations"])
