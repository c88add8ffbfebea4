"""Numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5. What could be either is never guessed."""

import math
import re
from collections.abc import Iterable, Mapping

from engine.basics.fields import LARGEST
from engine.errors import InputError
from engine.formats.tables.table import Table, Value

_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}})"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}


def parse_number(value: Value, decimal: str) -> float | None:
    """The finite number that a cell holds, or None."""
    if isinstance(value, str) and decimal == "." and value.isascii() and value.replace(".", "", 1).isdigit():
        value = float(value)  # the usual case, five times as fast
    if isinstance(value, str):
        text = value.replace("−", "-").strip("$€£¥° \u00a0")
        if not _PATTERNS[decimal].fullmatch(text):
            return None
        value = float(text.translate(_TO_PLAIN[decimal]))
    return value if math.isfinite(value) and abs(value) <= LARGEST else None


def why_not_a_number(value: Value) -> str:
    return "it is blank." if value == "" else f"“{value!s:.40}” is not a usable number."


def decimal_marks(table: Table, columns: Iterable[str], stated: str | None) -> Mapping[str, str]:
    """Each column's decimal mark: the stated one, or what its cells show, or what the other columns show."""
    if stated:
        return dict.fromkeys(columns, stated)
    evidence = {column: _evidence(table, column) for column in columns}
    shown = {mark for mark, _ in evidence.values() if mark}
    marks = {}
    for column, (mark, doubtful) in evidence.items():
        if not mark and len(shown) == 1:
            mark = next(iter(shown))
        if not mark and doubtful:
            row, text = doubtful
            if "," in text or table.decimal is None:
                raise InputError(
                    f"{table.name}, row {row}, column {column}: “{text}” could be {parse_number(text, '.'):g} or "
                    f"{parse_number(text, ','):g}. Say which decimal mark the file uses (--decimal)."
                )
        marks[column] = mark or "."
    return marks


def _evidence(table: Table, column: str) -> tuple[str | None, tuple[int, str] | None]:
    """The mark that most telling cells need, and the first cell that reads two ways."""
    votes, doubtful, at = {".": 0, ",": 0}, None, table.header.index(column)
    for number, cells in table.rows:
        cell = cells[at]
        if isinstance(cell, str) and ("," in cell or "." in cell):
            fitting = [mark for mark in votes if parse_number(cell, mark) is not None]
            if len(fitting) == 1:
                votes[fitting[0]] += 1
                if votes[fitting[0]] > 20:
                    break
            elif fitting:
                doubtful = doubtful or (number, cell)
    return (max(votes, key=votes.__getitem__) if any(votes.values()) else None), doubtful
