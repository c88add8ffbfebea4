"""GeoPackage, read with SQLite alone, so that only stored values are read: no view, module or function ever runs."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from engine.basics import limits
from engine.errors import InputError
from engine.formats.files import File
from engine.formats.gis.features import Features, feature_table
from engine.formats.gis.wkb import shape_of
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.records import cell_of, plain_table
from engine.formats.tables.table import Table, Value

_ENVELOPE_BYTES = {0: 0, 1: 32, 2: 48, 3: 48, 4: 64}
_CALCULATED = 2  # how SQLite marks a column that is worked out when it is read


def layer_names(file: File) -> list[str]:
    with _opened(file) as database:
        return [name for group in _layers(database, file.name) for name in group]


def read_geopackage(file: File, options: ReadOptions) -> Table:
    """A table with no shapes, such as figures to join, is read if it is asked for or there is nothing else."""
    with _opened(file) as database:
        mapped, plain = _layers(database, file.name)
        if options.role in plain and not options.sheet:
            options = options._replace(sheet=options.role)
        layer = options.choose(file.name, mapped or plain, "layer", plain)
        name = f"{file.name} (layer {layer})" if len(mapped + plain) > 1 else file.name
        options.require_room(name, _select(database, layer, "count(*)", file.name).fetchone()[0])
        column, crs = _geometry(database, layer, file.name) if layer in mapped else (None, None)
        rows = _select(database, layer, "*", file.name)
        names = [about[0] for about in rows.description]
        at = [own.lower() for own in names].index(column.lower()) if column else None
        attributes: list[Sequence[Value]] = []
        shapes, size = [], 0
        for values in map(list, rows):
            size += sum(len(value) for value in values if isinstance(value, str | bytes))  # defaults repeat
            limits.require_at_most(limits.UNPACKED_BYTES, size, "bytes or more when unpacked", name)
            options.require_room(name, len(attributes), len(attributes) * len(names))
            if at is not None:
                shapes.append(_shape(values.pop(at)))
            attributes.append([cell_of(value) for value in values])
    if at is None:
        return plain_table(name, names, attributes)
    return feature_table(name, Features(names[:at] + names[at + 1 :], attributes, shapes, crs), options.crs)


@contextmanager
def _opened(file: File) -> Iterator[sqlite3.Connection]:
    data = bytearray(file.data)
    data[18:20] = b"\1\1"  # a copy in memory cannot have the write-ahead log that QGIS turns on
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(data)
            database.text_factory = lambda text: text.decode(errors="replace")
            database.execute("PRAGMA trusted_schema = OFF")
            database.execute("PRAGMA cell_size_check = ON")
            yield database
    except (sqlite3.Error, ValueError, MemoryError):
        raise InputError(f"{file.name} is a damaged GeoPackage. Export the layer again from your GIS.") from None


def _select(database: sqlite3.Connection, table: str, columns: str, name: str) -> sqlite3.Cursor:
    """From a table of stored values. A view or a virtual table has no pages of its own."""
    found = database.execute(
        "SELECT type, rootpage, sql FROM sqlite_master WHERE name = ? COLLATE NOCASE", [table]
    ).fetchall()
    if not found:
        raise InputError(f"{name} is an SQLite database, but lacks a GeoPackage's {table:.60}. Export a GeoPackage.")
    quoted = '"' + table.replace('"', '""') + '"'
    stored = all(kind == "table" and page and str(sql).upper().startswith("CREATE TABLE") for kind, page, sql in found)
    if not stored or any(column[-1] == _CALCULATED for column in database.execute(f"PRAGMA table_xinfo({quoted})")):
        raise InputError(
            f"In {name}, {table:.60} is calculated (a view, a virtual table or a generated column), and is not run. "
            "Export it from your GIS as a layer of its own."
        )
    return database.execute(f"SELECT {columns} FROM {quoted}")


def _layers(database: sqlite3.Connection, name: str) -> tuple[list[str], list[str]]:
    """Those with shapes, and those without."""
    listed = _select(database, "gpkg_contents", "table_name, data_type", name).fetchall()
    mapped, plain = (
        [table for table, own in listed if own == kind and isinstance(table, str) and table != "layer_styles"]
        for kind in ("features", "attributes")
    )
    return mapped, plain


def _geometry(database: sqlite3.Connection, layer: str, name: str) -> tuple[str, str | None]:
    """The layer's column of shapes, and its coordinate system."""
    columns = _select(database, "gpkg_geometry_columns", "table_name, column_name, srs_id", name)
    ((column, system),) = [(str(column), system) for table, column, system in columns if table == layer]
    systems = _select(
        database, "gpkg_spatial_ref_sys", "srs_id, organization, organization_coordsys_id, definition", name
    )
    for number, authority, code, definition in systems:
        if number == system and str(authority).upper() == "EPSG":
            return column, f"EPSG:{code}"
        if number == system and definition != "undefined":
            return column, str(definition)
    return column, None


def _shape(blob: Any) -> Any:
    """WKB follows eight bytes and an envelope, whose size is in the fourth."""
    if not isinstance(blob, bytes) or len(blob) < 8 or not blob.startswith(b"GP"):
        return None
    return shape_of(blob[8 + _ENVELOPE_BYTES.get(blob[3] >> 1 & 7, len(blob)) :])
