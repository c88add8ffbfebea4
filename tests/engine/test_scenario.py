import numpy as np
import pytest

import engine
from engine import InputError
from engine.market import Market, edits
from engine.market.generators import SHAPES, generate
from tests.markets import game, rows, scenario

ONE = {"id": "a", "x": 0, "y": 0}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "clients is missing"),
        (
            {"clients": [ONE | {"weight": None}]},
            r"clients, row 1 \(a\), weight should be a number, but is blank",
        ),
        ({"clients": [ONE | {"weight": -2}]}, "weight should be at least 0, but is -2"),
        ({"clients": [ONE | {"weight": True}]}, "true is not a number"),
        ({"clients": [ONE | {"x": float("nan")}]}, r"row 1 \(a\), x should be"),
        ({"clients": [ONE | {"wieght": 2}]}, "wieght is not a name"),
        ({"clients": [ONE, ONE]}, "clients repeat the id a"),
        ({"clients": [{"id": "a"}]}, "has no x and y"),
        ({"clients": [ONE | {"y": 122}], "coordinates": "lonlat"}, "swapped"),
        ({"clients": [ONE], "models": {"centroid": {"p": -1}}}, "p should be at least 0, but is -1"),
        ({"clients": [ONE], "sites": [ONE], "distances": [[1, 2]]}, "1 rows of 2 values.*1 sites.*1 clients"),
        ({"clients": [ONE], "sites": [ONE], "distances": [[1], []]}, "row 2 has 0 values"),
        ({"clients": [ONE], "sites": [ONE], "distances": [[-1]]}, "row 1, column 1"),
    ],
)
def test_faults_are_named(fields, message):
    with pytest.raises(InputError, match=message):
        scenario(**fields)


def test_a_new_point_takes_typical_values_and_a_free_id():
    market = edits.remove(game([(0, 0), (1, 1), (2, 2), (3, 3)], [1, 10, 20, 90]), "clients", {"c1"})
    added = edits.add(market, "clients", 5, 6).clients[-1]
    assert (added.id, added.x, added.y, added.weight) == ("c5", 5, 6, 20)


def test_a_matrix_follows_edits():
    market = scenario(clients=rows("c", np.eye(3, 2)), sites=rows("s", np.eye(2)), distances=[[1, 2, 3], [4, 5, 6]])
    assert edits.remove(market, "clients", {"c2"}).distances.values.tolist() == [[1, 3], [4, 6]]
    assert edits.remove(market, "sites", {"s1"}).distances.values.tolist() == [[4, 5, 6]]
    assert edits.update(market, "clients", {"c1": {"id": "new"}}).distances == market.distances
    unplaced = market.replace(sites=[{"id": "s1"}, {"id": "s2"}])
    with pytest.raises(InputError, match="has none for c4, and estimates need coordinates"):
        edits.add(unplaced, "clients", 0, 0)


@pytest.mark.parametrize("shape", SHAPES)
def test_generators_follow_their_seed(shape):
    assert generate(shape, 30, 5, 2, seed=4) == generate(shape, 30, 5, 2, seed=4)
    assert len(generate(shape, 30).clients) == 30


@pytest.mark.parametrize("west", [10.0, 179.5])
def test_lonlat_distances_are_kilometres_even_across_the_180th_meridian(west):
    market = Market(game([(west, 0), ((west + 181) % 360 - 180, 0)], coordinates="lonlat"))
    assert market.measure(market.clients, market.clients)[0, 1] == pytest.approx(111.32, abs=0.01)
    assert not market.warnings


def test_warns_where_a_flat_map_distorts():
    assert "stretches" in Market(game([(-122, 37), (-74, 41)], coordinates="lonlat")).warnings[0]


@pytest.mark.parametrize(
    "newer",
    [
        {"units": {"money": "CHF"}},
        {"sites": [ONE | {"status": "existing"}]},
        {"sites": [ONE | {"price": 3}]},
        {"sites": [ONE], "distances": [[None]]},
        {"models": {"centroid": {"r": 0}}},
        {"models": {"pricing": {"p": None}}},
        {"models": {"routing": {"unit_cost": 1}}},
        {"zones": [{"id": "z", "demand": "fixed"}]},
    ],
)
def test_the_format_rises_only_for_what_format_1_cannot_hold(newer, tmp_path):
    older = scenario(clients=[ONE], sites=[ONE], models={"centroid": {"close": 0}, "pricing": {}})
    for market, version in ((older, 1), (older.replace(**newer), 2)):
        engine.save(market, tmp_path / "saved.json")
        assert engine.load(tmp_path / "saved.json") == market
        assert market.format == version
    assert "close" not in older.model_dump_json()


def test_a_site_ceded_to_the_rival_takes_its_distances_along():
    market = scenario(
        clients=rows("c", np.eye(2)), sites=rows("s", np.eye(3, 2)), distances=[[1, 2], [3, None], [5, 6]]
    )
    market = edits.cede(edits.cede(market, "s2"), "s1")
    assert [rival.id for rival in market.rivals] == ["s2", "s1"]
    assert (market.distances.rows(), market.rival_distances.rows()) == ([[5, 6]], [[3, None], [1, 2]])
