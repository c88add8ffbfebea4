import math

import pytest

import engine
from engine import catalog
from engine.formats.files import File
from engine.formats.osm import Source, town
from engine.formats.osm.places import read_places
from tests.markets import game
from tests.towns import STEP, town_file

HOUSE = (0.1 * STEP * 111_250) ** 2 * math.cos(math.radians(47))


@pytest.fixture(scope="module")
def places():
    return read_places(Source(File("town.osm", town_file())))


def test_floor_area_follows_levels_height_and_courtyards_and_a_garage_has_none(places):
    floors = sorted(places.buildings.floor_area / HOUSE)
    assert floors == pytest.approx([3] * 16 + [10, 4 * 3], rel=0.01)
    assert places.buildings.home.sum() == 17


def test_a_shop_that_is_mapped_twice_counts_once(places):
    assert (places.kinds, places.brands("bakery")) == ({"bakery": 4}, {"Crumb": 2, "Loaf & Co": 1})


def test_demand_is_said_to_be_an_estimate_and_follows_a_known_total(places):
    market = town.from_buildings(places.buildings, "town.osm", homes_only=True, total=6000)
    assert sum(client.weight for client in market.clients) == pytest.approx(6000, abs=10)
    assert "estimate" in market.description
    assert "the weight of 17 clients" in catalog.model("centroid").caveats(market)[-1].text
    with pytest.raises(engine.InputError, match="has none of the homes"):
        town.from_buildings(places.within(0, 1).buildings, "town.osm", homes_only=True)


def test_shops_become_our_stores_or_rivals_once(places):
    market = game([(8.0, 47.0), (8.008, 47.008)], coordinates="lonlat")
    for _ in range(2):
        market = town.with_shops(market, town.around(places, market), town.Shops("bakery", ["Crumb"]))
    assert [store.id for store in market.standing] == ["Crumb", "Crumb 2"]
    assert ([rival.id for rival in market.rivals], market.names.us) == (["Loaf & Co", "Bakery"], "Crumb")
    assert town.around(places, game([(9, 48)], coordinates="lonlat")).shops == []
