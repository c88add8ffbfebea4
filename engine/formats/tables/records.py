"""Records of typed values, as JSON and databases hold them, as a table."""

import datetime
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from engine.basics import limits
from engine.errors import InputError
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.table import Row, Table, Value, distinct_names, table_from


def read_records(data: Any, name: str, options: ReadOptions) -> Table:
    """A list of objects or of rows, alone or as a member of an object. {"at": {"lat": 1}} gives a column at.lat."""
    if isinstance(data, dict):
        _refuse_other_formats(data, name)
        data = data[options.choose(name, lists, "list")] if (lists := list_names(data)) else None
    if _is_list_of(list, data):
        rows = (Row(number, [cell_of(value) for value in row]) for number, row in enumerate(data, start=1))
        return table_from(name, options.gather(name, rows), ".", header=options.header)
    if not _is_list_of(dict, data):
        raise InputError(f'{name} is JSON, but neither GeoJSON nor a list of records such as [{{"x": 1, "y": 2}}].')
    return plain_table(name, *columns_of([dict(_flattened(record)) for record in data], name))


def list_names(data: Any) -> list[str]:
    """The members of an object that are lists of records."""
    return [key for key, member in data.items() if _is_list_of(dict, member)] if isinstance(data, dict) else []


def plain_table(name: str, names: Sequence[str], cells: Sequence[Sequence[Value]]) -> Table:
    """For a format that names its columns, so that there is no header to look for."""
    if not names or not cells:
        raise InputError(f"{name} is empty.")
    return Table(name, distinct_names(names), tuple(Row(number, own) for number, own in enumerate(cells, start=1)))


def columns_of(records: Sequence[Mapping[str, Any]], name: str) -> tuple[list[str], list[list[Value]]]:
    """Every name that any record uses, and each record's cells under them."""
    names = list(dict.fromkeys(key for record in records for key in record))
    limits.require_at_most(2 * limits.MATRIX_CELLS, len(names) * len(records), "cells", name)
    return names, [[cell_of(record.get(key)) for key in names] for record in records]


def cell_of(value: Any) -> Value:
    if isinstance(value, str):
        return value.strip()
    if value is None or isinstance(value, bytes) or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return float(value) if -(2**53) <= value <= 2**53 else str(value)  # a long id keeps its digits
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00")
    return json.dumps(value, ensure_ascii=False, default=str)


def _refuse_other_formats(data: dict[str, Any], name: str) -> None:
    if "format" in data and "clients" in data:
        raise InputError(f"{name} is a scenario, not a table. Open it as it is, with no import.")
    if data.get("type") == "Topology":
        raise InputError(f"{name} cannot be read: it is TopoJSON. Export the layer as GeoJSON.")
    if "spatialReference" in data and "features" in data:
        raise InputError(f"{name} cannot be read: it is Esri's JSON. Export it as GeoJSON (f=geojson in a query).")


def _is_list_of(kind: type, data: Any) -> bool:
    return isinstance(data, list) and bool(data) and all(isinstance(item, kind) for item in data)


def _flattened(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
