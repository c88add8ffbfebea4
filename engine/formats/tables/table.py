"""A table as the user saved it, whatever the file's format: a header, and numbered rows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.basics import limits
from engine.errors import InputError
from engine.formats.tables.roles import KNOWN_HEADERS

HEADER_SEARCH_ROWS = 50
UNSAVED = "a formula with no saved value"  # stands in its cell, so that it is never taken for a blank

_DATUM = re.compile(r"[-+−]?\d[\d\s.,;+°'\"′″-]*|(?:MULTI)?(?:POINT|POLYGON)\s*\(.*", re.DOTALL)  # noqa: RUF001

# Text as typed, or a number from a format that stores numbers.
Value = str | float


class Row(NamedTuple):
    number: int
    cells: Sequence[Value]


class Fault(NamedTuple):
    """Something wrong with one row, which the user may choose to drop."""

    file: str
    row: int
    column: str
    what: str

    def __str__(self) -> str:
        column = self.column.removeprefix("column ")
        return f"{self.file}, row {self.row}" + (f", column {column}" if column else "") + f": {self.what}"


@dataclass(frozen=True)
class Table:
    """Every row is as wide as the header. `decimal` is the mark that the format proves, if any.

    A GIS file's `geometry` and `outlines` are in longitude and latitude, unless it has an `unknown_crs`.
    """

    name: str
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    decimal: str | None = "."
    notes: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()
    outlines: Mapping[int, Sequence[Any]] = field(default_factory=dict)  # rings to draw, by row number
    geometry: tuple[str, str] | None = None  # the columns of x and y, where the format itself says
    unknown_crs: bool = False  # the geometry is not in degrees, and nobody has said what it is in
    headless: bool = False  # the row that was taken for the header looks like data

    def column(self, name: str) -> list[Value]:
        at = self.header.index(name)
        return [row.cells[at] for row in self.rows]

    def find(self, wanted: str) -> str | None:
        """The header that the user means, in any case and spacing."""
        if wanted in self.header:
            return wanted
        keys = (header_key(wanted), f"column{wanted}")  # with no header, "3" is column 3
        return next((name for key in keys for name in self.header if header_key(name) == key != ""), None)


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def header_key(name: str) -> str:
    """ "Fixed cost (€)" and "FIXED_COST" as "fixedcost"."""
    plain = unicodedata.normalize("NFKD", name).casefold()
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\S)\s*[(\[].*[)\]]\s*$", "", plain))


def known_headers(cells: Sequence[Value]) -> int:
    return sum(header_key(cell) in KNOWN_HEADERS for cell in cells[:200] if isinstance(cell, str) and len(cell) < 500)


def filled_width(cells: Sequence[Value]) -> int:
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell != ""), 0)


def table_from(
    name: str, rows: Sequence[Row], decimal: str | None, notes: Sequence[str] = (), *, header: bool = True
) -> Table:
    """Find the header among a sheet's rows, passing over titles and empty rows. With none, number the columns."""
    rows = [row for row in rows if filled_width(row.cells)]
    if not rows:
        raise InputError(f"{name} is empty.")
    if header:
        at = _header_place(rows[:HEADER_SEARCH_ROWS])
        top, body = rows[at], rows[at + 1 :]
    else:
        widest = max(filled_width(row.cells) for row in rows)
        limits.require_at_most(limits.COLUMNS, widest, "columns", name)
        top, body = Row(0, [f"column {place + 1}" for place in range(widest)]), rows
    if not body:
        raise InputError(f"{name} has a header but no rows below it.")
    width = filled_width(top.cells)
    limits.require_at_most(limits.COLUMNS, width, "columns", name)
    limits.require_at_most(2 * limits.MATRIX_CELLS, width * len(body), "cells", name)
    faults = [
        Fault(name, row.number, "", f"it has {filled_width(row.cells)} values, but the header has {width}.")
        for row in body
        if filled_width(row.cells) > width
    ]
    padded = (
        row if len(row.cells) == width else Row(row.number, [*row.cells[:width], *[""] * (width - len(row.cells))])
        for row in body
    )
    names, headless = distinct_names(top.cells[:width]), _looks_like_data(top, body[:HEADER_SEARCH_ROWS])
    return Table(name, names, tuple(padded), decimal, tuple(notes), tuple(faults), headless=headless)


def _looks_like_data(top: Row, body: Sequence[Row]) -> bool:
    """Whether every column of numbers starts with one. A matrix of numbered ids has a blank or a word first."""

    def is_datum(cell: Value) -> bool:
        return not isinstance(cell, str) or bool(_DATUM.fullmatch(cell))

    starts = []
    for at, first in enumerate(top.cells[:200]):
        below = [row.cells[at] for row in body if at < len(row.cells) and row.cells[at] != ""]
        if first != "" and below and all(map(is_datum, below)):
            starts.append(is_datum(first))
    return bool(starts) and all(starts) and top.cells[0] != "" and not known_headers(top.cells[:1])


def _header_place(rows: Sequence[Row]) -> int:
    usual = Counter(filled_width(row.cells) for row in rows[len(rows) // 2 :]).most_common(1)[0][0]
    for at, row in enumerate(rows):
        filled = sum(cell != "" for cell in row.cells)
        if known_headers(row.cells) >= 2 or (filled_width(row.cells) >= usual and filled >= usual - 1):
            later = max(map(known_headers, (other.cells for other in rows[at:])))
            if known_headers(row.cells) >= min(later, 2) or later < 2:
                return at
    return 0


def distinct_names(cells: Sequence[Value]) -> tuple[str, ...]:
    """Distinct names. The first unnamed column, usually a row index, keeps the empty name."""
    seen: Counter[str] = Counter()
    names: dict[str, None] = {}
    for cell in cells:
        name = text = " ".join(as_text(cell).split())
        seen[text] += 1
        while name in names:
            name = f"{text} ({seen[text]})".strip()
            seen[text] += name in names
        names[name] = None
    return tuple(names)
