"""The rows of a table as clients, sites or rivals, with every fault listed rather than the first."""

import re
import unicodedata
from typing import Any, NamedTuple

from engine.basics import limits
from engine.formats.importing.columns import Columns
from engine.formats.tables.numbers import decimal_marks, parse_number, why_not_a_number
from engine.formats.tables.roles import ROLES
from engine.formats.tables.table import Fault, Table, Value, as_text
from engine.scenario import Layer

STATUSES = ("candidate", "existing", "required", "forbidden")
MUST_BE_FILLED = {
    "clients": ("id", "x", "y", "weight"),
    "sites": ("id", "x", "y"),
    "rivals": ("id", "x", "y", "attractiveness"),
}
_ROW_INDEX = re.compile(r"|\(\d+\)|Unnamed: \d+")


class Points(NamedTuple):
    """The rows that can be used, by their number in the file, and what is wrong with the others."""

    records: dict[int, dict[str, Any]]
    faults: list[Fault]


def read_points(table: Table, layer: Layer, columns: Columns, decimal: str | None) -> Points:
    limits.require_at_most(limits.POINTS, len(table.rows), "rows", table.name)
    used = {role: column for role, column in columns.items() if column is not None}
    marks = decimal_marks(table, [column for role, column in used.items() if ROLES[role].numeric], decimal)
    others = [name for name in table.header if name not in used.values() and not _ROW_INDEX.fullmatch(name)]
    faults, misshapen = list(table.faults), {fault.row for fault in table.faults}
    records: dict[int, dict[str, Any]] = {}
    first_use: dict[str, int] = {}
    for count, (number, cells) in enumerate(table.rows, start=1):
        if number in misshapen:
            continue
        row, before = dict(zip(table.header, cells, strict=True)), len(faults)
        record: dict[str, Any] = {
            "id": f"{layer[0]}{count}",
            "extra": {name: as_text(row[name]) for name in others},
        }
        for role, column in used.items():
            try:
                if row[column] != "" or role in MUST_BE_FILLED[layer]:
                    record[role] = _read_cell(row[column], role, marks.get(column, "."))
            except ValueError as wrong:
                faults.append(Fault(table.name, number, column, str(wrong)))
        if "id" in used and row[used["id"]] != "" and first_use.setdefault(record["id"], number) != number:
            what = (
                f"“{record['id']:.40}” is already the id of row {first_use[record['id']]}. Rename it, or choose no id."
            )
            faults.append(Fault(table.name, number, used["id"], what))
        if len(faults) == before:
            records[number] = record
    return Points(records, faults)


def as_id(value: Value) -> str:
    """An id as typed. Accents are composed, since two files may spell the same letter in different ways."""
    return unicodedata.normalize("NFC", as_text(value))


def _read_cell(value: Value, role: str, decimal: str) -> str | float:
    if value == "":
        raise ValueError("it is blank.")
    if role == "status":
        if as_text(value).lower() not in STATUSES:
            raise ValueError(f"“{value!s:.40}” is not one of {', '.join(STATUSES)}.")
        return as_text(value).lower()
    if not ROLES[role].numeric:
        return as_id(value)
    number = parse_number(value, decimal)
    if number is None:
        raise ValueError(why_not_a_number(value))
    if number < 0 and role not in ("x", "y"):
        raise ValueError(f"{as_text(value)} is negative.")
    return number
