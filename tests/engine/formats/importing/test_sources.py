import json
import random
import struct
import tracemalloc
import zipfile

import pytest

from engine import InputError
from engine.formats.document import parse_document
from engine.formats.files import File
from engine.formats.importing.importer import Request, import_tables
from engine.formats.importing.sources import sheet_names
from tests import saved_files as saved
from tests.saved_files import read, zipped

FORMATS = saved.in_every_format()


@pytest.mark.parametrize("form", FORMATS)
def test_every_format_gives_the_same_clients(form):
    data = FORMATS[form]()
    market, _ = import_tables(Request({"clients": read(data)}))
    assert [(own.id, own.x, own.y, own.weight) for own in market.clients] == list(map(tuple, saved.ROWS[1:]))
    assert market.coordinates == "lonlat"
    assert len(sheet_names(File("upload", data))) <= 1


@pytest.mark.parametrize("form", FORMATS)
def test_too_many_points_are_refused_by_the_reader_but_distances_may_be_long(form, monkeypatch):
    data = saved.in_every_format([saved.ROWS[0], *[saved.ROWS[1]] * 70])[form]()
    monkeypatch.setattr("engine.basics.limits.POINTS", 10)
    with pytest.raises(InputError, match="more than 10 rows of sites; the limit is 10"):
        read(data, "sites")
    if form != "geojson":
        assert len(read(data, "distances").rows) == 70


@pytest.mark.parametrize("form", ["csv", "json records", "kml", "ods"])
def test_a_refusal_takes_little_more_memory_than_the_text(form, monkeypatch):
    data = saved.in_every_format([saved.ROWS[0], *[saved.ROWS[1]] * (1500 if form == "ods" else 20_000)])[form]()
    monkeypatch.setattr("engine.basics.limits.POINTS", 10)
    tracemalloc.start()
    with pytest.raises(InputError, match="the limit is 10"):
        read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * len(data) + (0 if form == "csv" else 4_000_000)


FOREIGN = {
    "one part of a shapefile.*one zip file": lambda: saved.by_gdal("shp")["towns.shp"],
    "one part of a shapefile.*.prj": lambda: saved.by_gdal("shp")["towns.prj"],
    r"dBase table \(.dbf\).*CSV": lambda: saved.by_gdal("shp")["towns.dbf"],
    "lacks its .shp": lambda: zipped({"a.dbf": "", "a.shx": "", "readme.txt": "x,y\n1,2"}),
    "file geodatabase.*GeoPackage": lambda: zipped({"Stores.gdb/a00000001.gdbtable": ""}),
    "Apple Numbers.*Export To": lambda: zipped({"Index/Document.iwa": ""}),
    "Word or PowerPoint": lambda: zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
    "holds a.jpg, and no layer": lambda: zipped({"a.jpg": ""}),
    "holds nothing": lambda: zipped({}),
    "a PDF.*CSV": lambda: b"%PDF-1.7\n",
    "OpenStreetMap file.*GeoJSON": lambda: b"\0\0\0\x0d\x0a\x09OSMHeader\x18",
    "OpenStreetMap file.*Overpass": lambda: b"<?xml version='1.0'?>\n<osm version='0.6'></osm>",
    "GML file": lambda: saved.by_gdal("gml")["towns.gml"],
    "a web page": lambda: b"<!doctype html>\n<html><table>",
    "XML, but not KML": lambda: '<?xml version="1.0"?><rows/>'.encode("utf-16"),
    "Unpack it first": lambda: b"\x1f\x8b\x08\0",
    "TopoJSON": lambda: b'{"type": "Topology", "arcs": []}',
    "Esri's JSON": lambda: b'{"spatialReference": {"wkid": 4326}, "features": [{"attributes": {}}]}',
    "a scenario, not a table": lambda: b'{"format": 1, "clients": [{"id": "a"}]}',
    "neither GeoJSON nor a list of records": lambda: b'{"a": 1}',
}


@pytest.mark.parametrize("message", FOREIGN)
def test_a_format_that_is_not_read_is_named(message):
    with pytest.raises(InputError, match=message):
        read(FOREIGN[message]())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            b"4 3 2\n1 2 30\n2 3 46\n3 4 11\n",
            "no format that Rivalmap reads. It looks like a graph of 4 nodes and 3 edges",
        ),
        (b"x,y\n1,2\n", "no format that Rivalmap reads as a scenario.*rivalmap import"),
        (saved.geojson(), "is GeoJSON, not a scenario.*rivalmap import"),
        (zipped({"a.shp": ""}), "a zip file, not a scenario"),
        (b"%PDF-1.7", "a PDF"),
    ],
    ids=["graph", "csv", "geojson", "zip", "pdf"],
)
def test_what_is_no_scenario_is_named(data, message):
    with pytest.raises(InputError, match=message):
        parse_document(File("upload", data))


def test_a_zip_file_stays_within_the_limits_whatever_it_says_of_itself(monkeypatch):
    bomb = {"towns.csv": b"0" * 5_000_000}
    honest = zipped(bomb)
    monkeypatch.setattr("engine.basics.limits.UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match="5,000,000 bytes when unpacked"):
        read(honest)
    for members in (bomb, saved.unzipped(saved.xlsx()) | bomb):
        with pytest.raises(InputError, match="damaged"):
            read(zipped(members).replace(struct.pack("<I", 5_000_000), struct.pack("<I", 50)))
    with pytest.raises(InputError, match="unusual way"):
        read(zipped({"towns.csv": "x,y\n1,2"}, zipfile.ZIP_BZIP2))
    with pytest.raises(InputError, match="another zip file"):
        read(zipped({"towns.csv": honest}))


def test_a_value_that_is_stored_once_counts_as_often_as_it_is_used(monkeypatch):
    monkeypatch.setattr("engine.basics.limits.UNPACKED_BYTES", 100_000)
    long = "a" * 5000
    repeated = saved.ods_rows([[long]]).replace("<table:table-row", '<table:table-row table:number-rows-repeated="99"')
    default = f"ALTER TABLE towns ADD note TEXT DEFAULT '{long * 11}'"
    for data in (saved.parquet({"note": [long] * 99}), saved.ods(Towns=repeated), saved.geopackage(default)):
        with pytest.raises(InputError, match="or more when unpacked"):
            read(data)


def test_nested_records_become_columns_and_brackets_in_text_are_text():
    table = read(json.dumps([{"name": '\\"[' * 99, "at": {"lat": 50.1}, "id": 2**60}, {"open": True}]))
    assert table.header == ("name", "at.lat", "id", "open")
    assert [row.cells[1:] for row in table.rows] == [[50.1, str(2**60), ""], ["", "", "true"]]


SNIPPETS = [
    b"",
    b"\0",
    b"\xff",
    b"\xff\xff\xff\x7f",
    b"\x01",
    b"<",
    b">",
    b'"',
    b",",
    b"-",
    b"1e999",
    b"NaN",
    b"[]",
    b"9" * 30,
]


def mangled(data, rng):
    if data.startswith(b"PK") and rng.random() < 0.8:
        members = saved.unzipped(data)
        name = rng.choice(list(members))
        return zipped(members | {name: mangled(members[name], rng)})
    for _ in range(rng.randint(1, 3)):
        # A database is mostly padding, so of several places take one that holds something.
        at = max((rng.randrange(len(data)) for _ in range(rng.choice([1, 20]))), key=lambda at: data[at] != 0)
        snippet = rng.choice([*SNIPPETS, rng.randbytes(1)])
        data = data[:at] + snippet + data[at + rng.choice([len(snippet)] * 4 + [0, 5]) :] or b" "
    return data


@pytest.mark.parametrize("form", [form for form in FORMATS if form not in ("csv", "xlsx", "geojson")])
def test_mangled_files_are_read_or_cleanly_refused(form):
    data, rng, refused = FORMATS[form](), random.Random(form), 0
    for _ in range(5 if form == "xls" else 50):
        try:
            read(mangled(data, rng))
        except InputError:
            refused += 1
    assert refused
