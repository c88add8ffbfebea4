import base64
import csv
import gzip
import json
import re
import zlib

import numpy as np
import osmium
import pytest

import engine
from engine.basics import limits
from engine.basics.road_map import RoadMap
from engine.errors import InputError
from engine.formats.files import File
from engine.formats.osm import with_roads
from engine.market.roads import network_of
from tests.markets import game
from tests.road_maps import STEP, market_on, positions, road_file

DRAWING = "a b c/     /d e f"
FILE = road_file(DRAWING, {"abc": "oneway=yes", "cfeda": "", "be": ""})
MARKET = market_on(DRAWING, "ade", "cb", "f")


def as_pbf(folder):
    with osmium.SimpleWriter(folder / "tiny.osm.pbf") as writer:
        for entity in osmium.FileProcessor(osmium.io.FileBuffer(FILE.data, "osm")):
            writer.add(entity)
    return (folder / "tiny.osm.pbf").read_bytes()


def test_every_way_of_writing_a_map_gives_the_same_minutes(tmp_path):
    nodes = b"".join(re.findall(rb"<node.*?</node>", FILE.data))
    files = [
        File("upload", as_pbf(tmp_path)),
        File("tiny.osm.gz", gzip.compress(FILE.data)),
        File("drawn.osm", re.sub(rb'(id|ref)="', rb'\1="-', FILE.data)),
        File("ways-first.osm", FILE.data.replace(nodes, b"").replace(b"</osm>", nodes + b"</osm>")),
    ]
    assert {with_roads(MARKET, file).distances for file in files} == {with_roads(MARKET, FILE).distances}


def test_files_that_cannot_be_used(tmp_path):
    problems = {
        as_pbf(tmp_path)[:-20]: "cut short or damaged",
        FILE.data[:-200]: "cut short or damaged",
        FILE.data.replace(b'lat="', b'lat="x'): "cut short or damaged",
        b"id,x,y\n": "not an OpenStreetMap file.*geofabrik",
        b"": "is empty",
        b'<osm version="0.6"></osm>': "holds no streets",
        FILE.data.replace(b'lon="0', b'lon="20'): "for another place: its streets are around longitude 20.00",
        FILE.data.replace(b'lon="0.00', b'lon="0.05'): "for another place",
        FILE.data.replace(b"residential", b"footway"): "no street .* by car",
    }
    for data, message in problems.items():
        with pytest.raises(InputError, match=message):
            with_roads(MARKET, File("roads", data))


def test_markets_and_settings_that_cannot_be_used(monkeypatch):
    with pytest.raises(InputError, match="plane coordinates"):
        with_roads(game([(0, 0)]), FILE)
    with pytest.raises(InputError, match=r"speed should be at least 0\.05"):
        with_roads(MARKET, FILE, speed=0)
    monkeypatch.setattr(limits, "ROAD_LINKS", 3)
    with pytest.raises(InputError, match="over 3 stretches"):
        with_roads(MARKET, FILE)


def test_streets_far_from_the_market_are_left_out_but_a_detour_is_kept():
    drawing = "a b" + "/" * 30 + "c d" + "/" * 200 + "e f"
    file, shares = road_file(drawing, {"ac": "", "cd": "", "db": "", "ef": ""}), []
    market = with_roads(market_on(drawing, "a", "b"), file, on_progress=lambda share, _: shares.append(share))
    assert (len(network_of(market).streets.lines), market.distances.values.item()) == (3, pytest.approx(14.88))
    assert shares == sorted(shares) != []
    assert len(network_of(with_roads(market_on(drawing, ""), file)).streets.lines) == 4


def test_a_way_is_broken_where_the_extract_lacks_a_node():
    market = with_roads(market_on("ab cd", "a", "d"), road_file("ab cd", {"abxcd": ""}))
    assert np.isinf(market.distances.values).all()


def test_water_is_kept_for_the_map():
    drawing = "a       b/ pq   r/ ts   u/x       y/d       c"
    wet = {"pqstp": "natural=water", "ru": "waterway=river", "xy": "natural=coastline"}
    file = road_file(drawing, {"abcda": ""} | {name: f"highway= {tags}" for name, tags in wet.items()})
    water = network_of(with_roads(market_on(drawing, "a", "c"), file)).water
    assert ([round(area.area / STEP**2) for area in water.areas], len(water.rivers)) == ([1, 8], 1)


def test_a_saved_file_needs_nothing_else_and_damage_is_found(tmp_path):
    market, path = with_roads(MARKET, FILE, cutoff=1), tmp_path / "town.json"
    engine.save(market, path)
    assert (engine.load(path), market.format, market.units.distance) == (market, 2, "min")
    data, arrays = json.loads(path.read_text()), market.roads.network.arrays
    text = data["roads"]["network"]
    with pytest.raises(ValueError, match="damaged"):
        RoadMap.of(arrays._replace(ban_sizes=np.array([2]), ban_arcs=np.array([0, 99])))
    for damaged in (text[:-8], text[:40] + "AAAA" + text[44:], "é", 7, base64.b64encode(zlib.compress(b"")).decode()):
        path.write_text(json.dumps(data | {"roads": {"network": damaged}}))
        with pytest.raises(InputError, match="stored streets are damaged"):
            engine.load(path)


def test_the_commands(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tiny.osm").write_bytes(FILE.data)
    at = positions(DRAWING) | {"far": (0, 5 * STEP)}
    for table, names in (("clients", ["a", "d", "far"]), ("sites", ["b"])):
        lines = (f"{name},{at[name][0]:.7f},{at[name][1]:.7f}\n" for name in names)
        (tmp_path / f"{table}.csv").write_text("id,lon,lat\n" + "".join(lines))
    tables = ["import", "--clients", "clients.csv", "--sites", "sites.csv", "-o", "town.json"]
    code, _, told = cli(*tables, "--roads", "tiny.osm", "--travel", "foot", "--speed", 2, "--cutoff", 2.5)
    assert code == 0, told
    assert all(part in told for part in ("on foot", "client far (500 m from a street)", "can be reached from far"))
    assert cli("distances", "town.json", "-o", "out.csv")[0] == 0
    header, *pairs = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert header == ["site", "client", "distance"]
    assert [(*ids, cell and round(float(cell), 2)) for *ids, cell in pairs] == [
        ("b", "a", 1.2),
        ("b", "d", 2.4),
        ("b", "far", ""),
    ]
    assert "--travel applies only with --roads" in cli(*tables, "--travel", "foot")[2]
