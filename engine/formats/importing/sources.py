"""Any supported file as a table. The content decides the format, not the file's name."""

import re

from engine.basics import limits
from engine.formats.files import File
from engine.formats.gis.geojson import read_geojson
from engine.formats.tables.delimited import read_delimited
from engine.formats.tables.table import Table
from engine.formats.tables.workbook import is_workbook, read_sheet

_JSON_START = re.compile(rb'[\xef\xbb\xbf\xff\xfe\0\s]*[{\[][\0\s]*["{\[]')


def read_table(file: File, role: str, *, sheet: str | None = None, encoding: str | None = None) -> Table:
    """`role` is clients, sites, rivals, distances or visits."""
    limits.require_at_most(limits.FILE_BYTES, len(file.data), "bytes", file.name)
    if is_workbook(file):
        return read_sheet(file, sheet, role)
    if _JSON_START.match(file.data):
        return read_geojson(file)
    return read_delimited(file, encoding)
