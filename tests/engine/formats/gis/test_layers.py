import json
import struct

import numpy as np
import pyarrow as pa
import pyproj
import pytest
import shapely

from engine import InputError
from engine.formats.files import File
from engine.formats.gis.crs import to_lonlat
from engine.formats.gis.wkb import shape_of
from engine.formats.importing.sources import sheet_names
from tests import saved_files as saved
from tests.saved_files import read, zipped

# The Ordnance Survey's worked example, a water tower at Caister, and a square of 2 km around it.
TOWER, TOWER_LONLAT = shapely.Point(651409.903, 313177.270), (1.71605, 52.65798)
SQUARE = {"shapes": [TOWER.buffer(1000, cap_style="square")], "columns": {"name": ["Caister"]}}
LAYERS = {
    "geojson": saved.geojson,
    "shapefile": lambda **layer: zipped(saved.by_gdal("shp", **layer)),
    "geopackage": saved.geopackage,
    "flatgeobuf": saved.flatgeobuf,
    "geoparquet": saved.geoparquet,
}


def places(table):
    return [tuple(row.cells[:2]) for row in table.rows]


@pytest.mark.parametrize("form", LAYERS)
def test_a_stated_system_is_converted_whatever_else_is_said(form):
    table = read(LAYERS[form](**SQUARE, crs="urn:ogc:def:crs:EPSG::27700"), crs="EPSG:3857")
    assert places(table) == [pytest.approx(TOWER_LONLAT, abs=1e-4)]
    assert np.abs(np.subtract(table.outlines[1][0], TOWER_LONLAT)).max() < 0.02
    assert "converted from OSGB36 / British National Grid" in table.notes[0]
    assert (table.geometry, table.unknown_crs) == (("longitude", "latitude"), False)


@pytest.mark.parametrize("form", LAYERS)
def test_a_system_that_is_not_stated_is_unknown_until_it_is_given(form):
    data = LAYERS[form](**SQUARE, crs=None)
    assert (read(data).unknown_crs, read(data).geometry) == (True, ("x", "y"))
    assert places(read(data, crs="27700")) == [pytest.approx(TOWER_LONLAT, abs=1e-4)]
    assert places(read(LAYERS[form](crs=None), crs="27700")) == saved.PLACES


def test_x_is_the_easting_even_where_the_system_names_the_northing_first():
    lon, lat = to_lonlat(np.array([3_500_000, np.nan]), np.array([5_320_000, 1]), "EPSG:31467")
    assert (lon[0], lat[0]) == pytest.approx((9, 48.02), abs=0.01)
    assert np.isnan([lon[1], lat[1]]).all()


@pytest.mark.parametrize(
    ("crs", "message"),
    [
        ("EPSG:1", "no coordinate system"),
        ("", "no coordinate system"),
        ("EPSG:5701", "not a system of positions"),
        ("IAU_2015:49900", "no way from Mars"),
    ],
)
def test_a_system_that_cannot_serve_is_named(crs, message):
    with pytest.raises(InputError, match=message):
        to_lonlat(np.zeros(1), np.zeros(1), crs)


def test_proj_is_kept_off_the_network():
    pyproj.network.set_network_enabled(True)
    to_lonlat(np.zeros(1), np.zeros(1), "EPSG:3857")  # which needs no grid
    assert not pyproj.network.is_network_enabled()


@pytest.mark.parametrize(
    ("missing", "note"),
    [("shx", None), ("cpg", None), ("prj", "states no coordinate system"), ("dbf", "lacks its .dbf")],
)
def test_a_shapefile_in_a_folder_may_lack_a_part(missing, note):
    parts = {
        f"My data/{name.upper()}": data for name, data in saved.by_gdal("shp").items() if not name.endswith(missing)
    }
    table = read(zipped(parts | {"__MACOSX/My data/._TOWNS.SHP": "twin"}))
    assert places(table) == saved.PLACES
    assert note in table.notes[0] if note else not table.notes
    assert missing == "dbf" or table.column("name") == saved.TOWNS["name"]


@pytest.mark.parametrize("cpg", [b"1251", b"ANSI 1251", b""])
def test_a_shapefiles_code_page_is_heeded_or_announced(cpg):
    names = ["Москва", "Новосибирск"]
    parts = saved.by_gdal("shp", columns={"имя": names}, encoding="cp1251")
    table = read(zipped(parts | {"towns.cpg": cpg}))
    assert (table.column("имя"), bool(table.notes)) == (names, not cpg)


def test_a_layer_is_chosen_like_a_sheet():
    parts = saved.by_gdal("shp")
    shapefiles = zipped(parts | {name.replace("towns", "Rivals"): data for name, data in parts.items()})
    for data in (
        shapefiles,
        saved.geopackage(layers=("towns", "Rivals")),
        zipped({"a.gpkg": saved.geopackage(layers=("towns", "Rivals"))}),
    ):
        assert sorted(sheet_names(File("upload", data))) == ["Rivals", "towns"]
        assert (read(data, "rivals").name, read(data, sheet="TOWNS").name) == (
            "upload (layer Rivals)",
            "upload (layer towns)",
        )
        with pytest.raises(InputError, match=r"2 layers with data.*--sheet clients=NAME"):
            read(data)


def test_a_geopackage_may_hold_a_plain_table_and_come_straight_from_qgis():
    data = saved.geopackage(
        "CREATE TABLE people (tract TEXT, pop); INSERT INTO people VALUES ('09001', 5);"
        "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('people', 'attributes')"
    )
    logged = data[:18] + b"\2\2" + data[20:]
    assert places(read(logged)) == saved.PLACES
    assert read(logged, sheet="people").rows[0].cells == ["09001", 5]


def test_kml_folders_are_read_together_or_one_by_one():
    ring = "<LinearRing><coordinates>0, 0 4, 0\n4,4 0,4 0,0</coordinates></LinearRing>"
    polygon = f"<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"
    area = f"<Placemark><MultiGeometry>{polygon}</MultiGeometry></Placemark>"
    road = "<Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark>"
    data = saved.kml(
        f"<Folder><name>Rivals</name>{saved.placemarks()}</Folder><Folder><name>Other</name>{area}{road}</Folder>"
    )
    assert read(data).column("folder") == ["Rivals", "Rivals", "Other", "Other"]
    assert sheet_names(File("upload", data)) == ["All folders", "Rivals", "Other"]
    assert places(read(data, "rivals")) == saved.PLACES
    other = read(data, sheet="other")
    assert (places(other)[0], [fault.row for fault in other.faults]) == ((2, 2), [2])


def test_parquet_with_nested_columns_and_native_points():
    columns = {
        "names": [{"primary": "Alder", "other": ["A"]}],
        "share": pa.array([10.1], pa.float32()),
        "shape": [{"x": 10.1, "y": 50.1}],
    }
    table = read(saved.parquet(columns, {"encoding": "point"}))
    assert dict(zip(table.header, table.rows[0].cells, strict=True)) == {
        "longitude": 10.1,
        "latitude": 50.1,
        "names.primary": "Alder",
        "share": 10.1,
    }
    assert "lists in names" in table.notes[0]


def test_parquet_whose_text_has_a_delta_encoding_keeps_every_row():
    names = [f"town {number}" for number in range(25)]
    data = saved.parquet({"name": names}, use_dictionary=False, column_encoding={"name": "DELTA_BYTE_ARRAY"})
    assert read(data).column("name") == names


def test_geojson_may_have_a_feature_on_each_line():
    features = json.loads(saved.geojson())["features"]
    assert places(read("".join(f"\x1e{json.dumps(feature)}\n" for feature in features))) == saved.PLACES


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("order", [0, 1])
def test_wkb_is_read_in_each_dialect_but_not_when_curved_or_endlessly_nested(flavor, order):
    for text in (
        "POINT Z (1 2 3)",
        "GEOMETRYCOLLECTION (MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0))), LINESTRING (0 0, 1 1))",
    ):
        shape = shapely.set_srid(shapely.from_wkt(text), 4326)
        assert shape_of(shapely.to_wkb(shape, byte_order=order, flavor=flavor, include_srid=flavor != "iso")) == shape
    assert shape_of(struct.pack("<BII", 1, 7, 1) * 200_000 + TOWER.wkb) is None
    assert shape_of(struct.pack("<BII6d", 1, 8, 3, 0, 0, 1, 1, 2, 0)) is None
