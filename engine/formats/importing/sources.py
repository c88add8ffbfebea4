"""Any supported file as a table. The content decides the format, not the file's name."""

import re

from engine.basics import limits
from engine.formats.files import File
from engine.formats.gis.features import feature_table
from engine.formats.gis.geojson import is_geojson, read_geojson
from engine.formats.tables.delimited import read_delimited
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.records import read_records
from engine.formats.tables.table import Table
from engine.formats.tables.workbook import is_workbook, read_sheet
from engine.formats.text import parse_json

_JSON_START = re.compile(rb'[\xef\xbb\xbf\xff\xfe\0\s]*[{\[][\0\s]*["{\[]')


def read_table(
    file: File,
    role: str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    crs: str | None = None,
    header: bool = True,
) -> Table:
    """`role` is clients, sites, rivals, distances or visits.

    `sheet` also picks a layer, and `crs` serves a GIS file that states no system. With no `header`, the columns are
    called "column 1", "column 2" and so on.
    """
    limits.require_at_most(limits.FILE_BYTES, len(file.data), "bytes", file.name)
    options = ReadOptions(role, sheet, encoding, crs, header)
    if is_workbook(file):
        return read_sheet(file, options)
    if _JSON_START.match(file.data):
        data = parse_json(file)
        if is_geojson(data):
            return feature_table(file.name, read_geojson(data, file.name), crs)
        return read_records(data, file.name, options)
    return read_delimited(file, options)
