"""An upload never makes Rivalmap open another file or an address. Both are set up here, and hold a secret."""

import struct
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from engine import InputError
from tests import saved_files as saved
from tests.saved_files import read, zipped


@pytest.fixture(scope="module")
def server():
    class Recorder(BaseHTTPRequestHandler):
        def log_request(self, *_):
            self.server.asked.append(self.requestline)

    with HTTPServer(("127.0.0.1", 0), Recorder) as mock:
        mock.asked = []
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        yield mock
        mock.shutdown()


@pytest.fixture(params=["file", "address"])
def elsewhere(request, server, tmp_path):
    secret = tmp_path / "secret.kml"
    secret.write_bytes(saved.kml(saved.placemarks([[], ["Secret", 1, 2, 3]])))
    yield str(secret) if request.param == "file" else f"http://127.0.0.1:{server.server_port}/secret.kml"
    assert not server.asked


def test_a_vrt_file_is_refused_under_any_name(elsewhere):
    layer = f'<OGRVRTLayer name="Map"><SrcDataSource>{elsewhere}</SrcDataSource></OGRVRTLayer>'
    vrt = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>".encode()
    shapefile = saved.by_gdal("shp")
    disguises = [zipped({f"towns.{ending}": vrt}) for ending in ("vrt", "shp", "gpkg", "fgb", "kml")]
    disguises += [zipped(shapefile | {f"towns.{ending}": vrt}) for ending in ("shp", "shx", "dbf", "prj")]
    disguises += [start + vrt for start in (b"", b"fgb\3fgb\0\1\1\1\0", b"fgb\3fgb\1\1\1\1\0", b"fgb\3fgb\1\1\1\1\1")]
    disguises.append(zipped({"towns.shp": shapefile["towns.shp"][:4] + vrt}))
    for data in disguises:
        with pytest.raises(InputError):
            read(data)
    assert read(zipped(shapefile | {"towns.vrt": vrt})).column("name") == saved.TOWNS["name"]


def test_kml_follows_no_link_style_or_entity(elsewhere):
    link = f"<NetworkLink><Link><href>{elsewhere}</href></Link></NetworkLink>"
    styled = saved.placemarks().replace("<Point>", f"<styleUrl>{elsewhere}#pin</styleUrl><Point>")
    for pack in (bytes, lambda data: zipped({"doc.kml": data})):
        table = read(pack(saved.kml(link + styled)))
        assert (table.column("name"), "not fetched" in table.notes[0]) == (saved.TOWNS["name"], True)
        with pytest.raises(InputError, match="not fetched"):
            read(pack(saved.kml(link)))
        with pytest.raises(InputError, match="DOCTYPE"):
            read(pack(saved.kml("&secret;", f'<!DOCTYPE kml [<!ENTITY secret SYSTEM "{elsewhere}">]>')))


def test_a_geopackage_runs_no_view_module_or_formula(elsewhere):
    aside = "ALTER TABLE towns RENAME TO kept;"
    module = f"CREATE VIRTUAL TABLE towns USING VirtualOGR(''{elsewhere}'')"
    for script in (
        f"{aside} CREATE VIEW towns AS SELECT *, readfile('{elsewhere}') FROM kept",
        f"{aside} PRAGMA writable_schema = ON;"
        f"INSERT INTO sqlite_master VALUES ('table', 'towns', 'towns', 0, '{module}')",
        "ALTER TABLE towns ADD huge AS (zeroblob(1000))",
        "ALTER TABLE gpkg_contents RENAME TO kept; CREATE VIEW gpkg_contents AS SELECT * FROM kept",
    ):
        with pytest.raises(InputError, match="is not run"):
            read(saved.geopackage(script))


def test_a_coordinate_system_names_no_file(elsewhere):
    shapefile = saved.by_gdal("shp")
    grid = f"+proj=longlat +ellps=bessel +nadgrids={elsewhere}"
    for crs in (grid, f"+init={elsewhere}:1", f'{{"\\u0069nit": "{elsewhere}:1"}}'):
        for data in (
            saved.geojson(crs=crs),
            zipped(shapefile | {"towns.prj": crs}),
            saved.parquet({"shape": [saved.POINTS[0].wkb]}, {"encoding": "WKB", "crs": crs}),
            saved.geopackage(f"UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = '{crs}'"),
        ):
            with pytest.raises(InputError, match="refers to another file"):
                read(data)
    with pytest.raises(InputError, match="no coordinate system that Rivalmap knows"):
        read(saved.geojson(crs=elsewhere))
    with pytest.raises(InputError, match="refers to another file"):
        read(saved.flatgeobuf(crs="+proj=longlat +ellps=bessel +nadgrids=@own.gsb"))


@pytest.mark.parametrize("field", [b"ESRI", b"PROJCRS["], ids=["authority", "definition"])
def test_a_flatgeobufs_system_is_not_looked_up(elsewhere, field):
    """GDAL reads this system itself. The address is written over the definition, for want of room elsewhere."""
    data = bytearray(saved.flatgeobuf(crs="ESRI:54009"))
    definition = data.index(b"PROJCRS[") - 4
    struct.pack_into(f"<I{len(elsewhere) + 2}s", data, definition, len(elsewhere) + 1, f"{elsewhere}#".encode())
    authority = data.index(b"\4\0\0\0ESRI\0")
    (pointer,) = [at for at in range(12, authority, 4) if at + struct.unpack_from("<I", data, at)[0] == authority]
    struct.pack_into("<I", data, pointer, (definition if field == b"ESRI" else authority) - pointer)
    struct.pack_into("<4s", data, authority + 4, b"NONE")
    with suppress(InputError):
        assert read(bytes(data)).column("name") == saved.TOWNS["name"]
