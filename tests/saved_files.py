"""Small invented files in each format that Rivalmap reads, built in memory."""

import io
import json
import sqlite3
import struct
import tempfile
import warnings
import zipfile
from contextlib import closing
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pyproj
import shapely
from openpyxl import Workbook

from engine.formats.files import File
from engine.formats.importing.sources import read_table

TOWNS = {"name": ["Alder", "Bâle"], "population": [1200, 800]}
PLACES = [(10.1, 50.1), (10.2, 50.15)]
POINTS = [shapely.Point(place) for place in PLACES]
ROWS = [["name", "lon", "lat", "population"], ["Alder", 10.1, 50.1, 1200], ["Bâle", 10.2, 50.15, 800]]


def read(data, role="clients", **said):
    """The name tells nothing about the format."""
    return read_table(File("upload", data.encode() if isinstance(data, str) else data), role, **said)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def by_gdal(ending, shapes=POINTS, columns=TOWNS, crs="EPSG:4326", layers=("towns",), **options):
    """Each file that GDAL writes, by its name."""
    table = pa.table(columns | {"shape": shapely.to_wkb(shapes)})
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for layer in layers:
            path, kind = Path(folder, f"towns.{ending}"), shapes[0].geom_type
            pyogrio.write_arrow(table, path, layer=layer, geometry_name="shape", geometry_type=kind, crs=crs, **options)
        return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def geopackage(script="", **given):
    """`script` is SQL to run on it afterwards."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(by_gdal("gpkg", SPATIAL_INDEX="NO", **given)["towns.gpkg"])
        database.executescript(script)
        return database.serialize()


def flatgeobuf(**given):
    return by_gdal("fgb", SPATIAL_INDEX="NO", **given)["towns.fgb"]


def parquet(columns, geo=None, **options):
    stream = io.BytesIO()
    about = {"geo": json.dumps({"primary_column": "shape", "columns": {"shape": geo}})} if geo else None
    pq.write_table(pa.table(columns, metadata=about), stream, **options)
    return stream.getvalue()


def geoparquet(shapes=POINTS, columns=TOWNS, crs="EPSG:4326"):
    system = crs and pyproj.CRS(crs).to_json_dict()
    return parquet(columns | {"shape": shapely.to_wkb(shapes)}, {"encoding": "WKB", "crs": system})


def geojson(shapes=POINTS, columns=TOWNS, crs=None):
    features = [
        {
            "type": "Feature",
            "properties": {name: columns[name][at] for name in columns},
            "geometry": shapely.geometry.mapping(shape),
        }
        for at, shape in enumerate(shapes)
    ]
    stated = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **stated, "features": features}).encode()


def placemarks(rows=ROWS):
    return "".join(
        f'<Placemark><name>{name}</name><ExtendedData><Data name="population"><value>{people}</value></Data>'
        f"</ExtendedData><Point><coordinates>{lon},{lat},0</coordinates></Point></Placemark>"
        for name, lon, lat, people in rows[1:]
    )


def kml(content, doctype=""):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n{doctype}<kml xmlns="http://www.opengis.net/kml/2.2">'
        f"<Document><name>Map</name>{content}</Document></kml>"
    ).encode()


def records(rows=ROWS):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def xlsx(rows=ROWS):
    book, stream = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def ods_rows(rows=ROWS):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    return "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)


def ods(**sheets):
    """A sheet called Hidden is hidden."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{name}">{rows}</table:table>'
        for name, rows in sheets.items()
    )
    content = (
        f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="Hidden">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def xls(rows=ROWS, extra=b""):
    """One sheet of Excel 97's records, as the only stream of a compound file."""

    def start(kind):
        return xls_record(0x809, struct.pack("<HH12x", 0x600, kind))

    def cell(row, column, value):
        if isinstance(value, str):
            return xls_record(0x204, struct.pack("<4HB", row, column, 0, len(value), 1) + value.encode("utf-16-le"))
        return xls_record(0x203, struct.pack("<3Hd", row, column, 0, value))

    end = xls_record(0xA, b"")
    book = start(5) + xls_record(0x85, struct.pack("<I4B", 41, 0, 0, 5, 0) + b"Towns") + end
    cells = b"".join(cell(at, *own) for at, row in enumerate(rows) for own in enumerate(row))
    stream = (book + start(0x10) + cells + extra + end).ljust(32 * 512, b"\0")

    def entry(name, kind, child, sector, size):
        return struct.pack(
            "<64sHBB3i36xiQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, -1, -1, child, sector, size
        )

    header = struct.pack(
        "<8s16x5H6x10i", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0
    )
    chain = struct.pack("<34i", -3, -2, *range(3, 34), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, len(stream))
    return header.ljust(512, b"\xff") + chain.ljust(512, b"\xff") + directory.ljust(512, b"\0") + stream


def xls_record(kind, data):
    return struct.pack("<HH", kind, len(data)) + data


def in_every_format(rows=ROWS):
    """For each format, a function that saves these rows of name, lon, lat and population."""
    names, lons, lats, people = map(list, zip(*rows[1:], strict=True))
    layer = {"shapes": shapely.points(lons, lats), "columns": {"name": names, "population": people}}
    text = "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
    return {
        "csv": lambda: text,
        "zipped csv": lambda: zipped({"readme.txt": "About", "data/towns.csv": text}),
        "xlsx": lambda: xlsx(rows),
        "xls": lambda: xls(rows),
        "ods": lambda: ods(Towns=ods_rows(rows)),
        "json records": lambda: json.dumps(records(rows)).encode(),
        "json records in an object": lambda: json.dumps({"count": 2, "results": records(rows)}).encode(),
        "json lines": lambda: "\n".join(map(json.dumps, records(rows))).encode(),
        "json rows": lambda: json.dumps(rows).encode(),
        "parquet": lambda: parquet(dict(zip(rows[0], (names, lons, lats, people), strict=True))),
        "geoparquet": lambda: geoparquet(**layer),
        "geojson": lambda: geojson(**layer),
        "shapefile": lambda: zipped(by_gdal("shp", **layer)),
        "geopackage": lambda: geopackage(**layer),
        "flatgeobuf": lambda: flatgeobuf(**layer),
        "kml": lambda: kml(placemarks(rows)),
        "kmz": lambda: zipped({"doc.kml": kml(placemarks(rows)), "files/pin.png": b"\x89PNG"}),
    }
