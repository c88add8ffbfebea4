import json

import numpy as np
import pytest

import engine
from dashboard.figures.client_areas import CLIENT_AREAS, has_areas
from dashboard.figures.market_map import market_map, usual_layers
from dashboard.figures.scene import Scene
from dashboard.figures.style import OURS, THEIRS, tint
from engine.formats.document import Answer
from tests.dashboard.figures.sheets import fills_at
from tests.markets import game, leader_at


def drawn(points):
    scene = Scene(game(points, coordinates="lonlat"), "centroid")
    return scene.screen, market_map(scene)["layout"]


@pytest.mark.parametrize(
    ("clients", "dry", "wet", "town"),
    [
        ([(6.14, 46.2), (9.5, 47.4)], (7.45, 46.95), (9.35, 47.62), "Zürich"),  # Lake Constance
        ([(-0.1, 51.5), (2.35, 48.85)], (0.5, 51.2), (0.0, 50.3), "London"),
        ([(178.0, -17.8), (-179.0, -16.5)], (178.0, -17.8), (-179.5, -17.5), "Suva"),
        ([(177.5, 64.7), (-173.2, 64.4)], (-177.0, 67.0), (-178.0, 63.5), "Anadyr"),
        ([(357.0, 40.0), (359.0, 41.0)], (-3.7, 40.4), (1.0, 39.9), "Madrid"),
    ],
)
def test_land_water_and_towns_lie_where_they_do_on_earth(clients, dry, wet, town):
    screen, layout = drawn(clients)
    dry, wet = screen.from_scenario(np.array([dry, wet]))
    assert not fills_at(layout["meta"]["backdrop"], *dry)
    assert fills_at(layout["meta"]["backdrop"], *wet)
    assert town in [name for name, *_ in layout["meta"]["names"]["towns"]["places"]]
    assert any("GeoNames" in note["text"] for note in layout["annotations"])


@pytest.mark.parametrize(
    "clients", [[(0, 90), (0, 89)], [(10, -89)], [(-170, -60), (0, 0), (170, 80), (-80, 10)], [(-140, -40)]]
)
def test_the_poles_the_whole_world_and_the_open_sea_have_a_light_backdrop(clients):
    assert len(json.dumps(drawn(clients)[1], allow_nan=False)) < 400_000


def test_the_plane_has_no_backdrop_and_no_credits():
    layout = market_map(Scene(game([(7, 46), (9, 47)]), "centroid"))["layout"]
    assert (layout["meta"]["backdrop"], layout["meta"]["names"], layout["annotations"]) == ([], None, [])


def square(x, y, reach):
    return [(x - reach, y - reach), (x + reach, y - reach), (x + reach, y + reach), (x - reach, y + reach)]


def test_polygons_take_their_clients_colours_and_an_enclave_keeps_its_own():
    outlines = [square(0, 0, 4), square(3, 0, 0.5), square(20, 0, 1), square(40, 0, 1), [(0, 0)], []]
    market = game([(-3, 0), (3, 0), (20, 0)], [5, 1, 1], outlines=outlines)
    answer = Answer(market, engine.evaluate(market, leader_at([(-3, 0)])))
    areas = market_map(Scene.of(answer))["layout"]["meta"]["areas"]
    ours, theirs = [tint(OURS, 0.3)], [tint(THEIRS, 0.3)]
    assert [fills_at(areas, x, 0.2) for x in (0, 3, 20, 40)] == [ours, theirs, theirs, []]
    assert usual_layers(market, "centroid") == [CLIENT_AREAS]


def test_an_outline_round_several_clients_is_nobodys():
    assert not has_areas(game([(0, 0), (1, 1), (9, 9)], outlines=[square(0, 0, 3), square(9, 9, 1)]))


def test_an_even_split_has_one_colour_whatever_the_rounding():
    places = np.random.default_rng(1).uniform(0, 9, (60, 2))
    market = game(places, p=2, r=2, sites=places[:2]).with_settings("centroid", {"choice": "proportional", "beta": 3})
    plan = {"model": "centroid", "facilities": [{"site": "s1"}, {"site": "s2"}]}
    traces = market_map(Scene.of(Answer(market, engine.evaluate(market, plan))))["data"]
    assert [trace["marker"]["color"] for trace in traces if trace.get("meta") == {"kind": "clients"}] == [OURS]
