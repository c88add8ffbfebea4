"""A plan that is typed back from the screen, the terminal or the report earns what was stated."""

import html
import json
import re

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from dashboard.cli.output import table
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.report.downloads import DOWNLOADS
from engine import catalog
from engine.formats.document import Answer
from engine.market import edits
from engine.models.summary import placed, readable
from engine.warmup import trials
from tests.markets import game, leader_at


def jittered(market, rng, on_the_globe):
    """With every digit of its coordinates in use."""

    def moved(place):
        x, y = place.x + rng.random(), place.y + rng.random()
        return {"x": 8 + x / 300, "y": 47 + y / 300} if on_the_globe else {"x": x, "y": y}

    for layer in ("clients", "sites", "rivals"):
        market = edits.update(market, layer, {place.id: moved(place) for place in market.layer(layer)})
    return market.replace(coordinates="lonlat" if on_the_globe else "plane", plant=market.plant and moved(market.plant))


def typed_back(result, rows):
    facilities = []
    for facility, row in zip(result.facilities, rows, strict=False):
        cells = {name.partition(" (")[0].lower(): readable(cell, name) for name, cell in row.items()}
        x, y = (float(cells.get(own) or cells[other]) for own, other in (("x", "longitude"), ("y", "latitude")))
        price = None if facility.price is None else float(cells.get("price", "0").replace(",", ""))
        facilities.append({"site": facility.site, "design": facility.design, "x": x, "y": y, "price": price})
    return {"model": result.model, "facilities": facilities, "routes": result.routes}


@pytest.mark.parametrize("trial", trials())
@settings(max_examples=6)
@given(st.randoms(use_true_random=True), st.booleans())
def test_the_table_of_facilities_earns_the_objective(trial, rng, on_the_globe):
    market, model = trials()[trial]
    market = jittered(market, rng, on_the_globe)
    result = engine.solve(market, model, iterations=3, cores=1)
    rows = placed(market, result, catalog.model(model).summarize(market, result).facilities, positions=True)
    assert engine.evaluate(market, typed_back(result, rows)).objective == pytest.approx(result.objective, rel=1e-7)


@pytest.mark.parametrize("trial", [name for name, (_, model) in trials().items() if model in ("pricing", "routing")])
def test_a_short_price_on_the_map_is_marked_as_rounded(trial):
    market, model = trials()[trial]
    result = engine.solve(market, model, iterations=2)
    figure = market_map(Scene.of(Answer(market, result)))
    texts = [note["text"] for note in figure["layout"]["annotations"]]
    texts += [
        text for trace in figure["data"] if trace.get("meta") == {"kind": "facilities"} for text in trace["hovertext"]
    ]
    for price in (facility.price for facility in result.facilities if facility.price):
        if float(short := readable(price).replace(",", "")) != pytest.approx(price, rel=1e-12):
            assert not re.search(rf"(?<![≈\d.])(?<!≈.){re.escape(short)}(?!\d)", " ".join(texts))


def test_the_client_under_a_facility_is_named_with_its_exact_place(cli, tmp_path):
    market = game([(8.5417123456, 47.3768866123), (8.56, 47.39)], [90, 10], coordinates="lonlat")
    engine.save(market, tmp_path / "market.json")
    printed = cli("solve", tmp_path / "market.json", "--model", "centroid", "--iterations", 2)[1]
    answer = Answer(market, engine.solve(market, "centroid", iterations=2))
    page = html.unescape(re.sub(r"</?td[^>]*>", " ", DOWNLOADS["html"].make(answer).decode()))
    for text in (printed, page):
        assert re.search(r"c1 +8\.5417123456 +47\.3768866123", text)
        assert "On a knife edge" in text
    assert table([{"x": 1e-7}]) == "x\n0.0000001"


def test_exported_regions_are_valid_however_thin():
    clients = [
        (6.6584, 53.583),
        (6.6576, 53.5836),
        (6.657, 53.5848),
        (6.6572, 53.5842),
        (6.655, 53.582),
        (6.66, 53.586),
    ]
    market = game(clients, p=4)
    plan = leader_at(
        [(6.6584, 53.583000000000006), (6.6576, 53.583600000000004), clients[2], (6.6572000000000005, 53.5842)]
    )
    features = json.loads(DOWNLOADS["geojson"].make(Answer(market, engine.evaluate(market, plan))))["features"]
    assert all(shapely.geometry.shape(feature["geometry"]).is_valid for feature in features)
