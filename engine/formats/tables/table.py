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
        return f"{self.file}, row {self.row}" + (f", column {self.column}" if self.column else "") + f": {self.what}"


@dataclass(frozen=True)
class Table:
    """Every row is as wide as the header. `decimal` is the mark that the format suggests, if any."""

    name: str
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    decimal: str | None = "."
    notes: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()
    outlines: Mapping[int, Sequence[Any]] = field(default_factory=dict)  # rings to draw, by row number
    geometry: tuple[str, str] | None = None  # the columns of x and y, where the format itself says

    def column(self, name: str) -> list[Value]:
        at = self.header.index(name)
        return [row.cells[at] for row in self.rows]

    def find(self, wanted: str) -> str | None:
        """The header that the user means, in any case and spacing."""
        if wanted in self.header:
            return wanted
        return next((name for name in self.header if header_key(name) == header_key(wanted) != ""), None)


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def header_key(name: str) -> str:
    """ "Fixed cost (€)" and "FIXED_COST" as "fixedcost"."""
    plain = unicodedata.normalize("NFKD", name).casefold()
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\S)\s*[(\[].*[)\]]\s*$", "", plain))


def known_headers(cells: Sequence[Value]) -> int:
    return sum(header_key(cell) in KNOWN_HEADERS for cell in cells[:200] if isinstance(cell, str))


def filled_width(cells: Sequence[Value]) -> int:
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell != ""), 0)


def table_from(name: str, rows: Sequence[Row], decimal: str | None, notes: Sequence[str] = ()) -> Table:
    """Find the header among a sheet's rows, passing over titles and empty rows."""
    rows = [row for row in rows if filled_width(row.cells)]
    if not rows:
        raise InputError(f"{name} is empty.")
    at = _header_place(rows[:HEADER_SEARCH_ROWS])
    top, body = rows[at], rows[at + 1 :]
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
    return Table(name, distinct_names(top.cells[:width]), tuple(padded), decimal, tuple(notes), tuple(faults))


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
