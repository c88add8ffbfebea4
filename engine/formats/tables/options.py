"""What the user has said about a file, and how much of it may be read."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.basics import limits
from engine.errors import InputError, some_of
from engine.formats.tables.table import HEADER_SEARCH_ROWS, Row
from engine.scenario import LAYERS


class ReadOptions(NamedTuple):
    """The arguments of `read_table`, which says what they mean."""

    role: str
    sheet: str | None = None
    encoding: str | None = None
    crs: str | None = None
    header: bool = True

    @property
    def most_rows(self) -> int:
        """Distances and visits have a row for each pair of points."""
        return limits.POINTS if self.role in LAYERS else limits.MATRIX_CELLS

    def require_room(self, name: str, rows: int, cells: int = 0) -> None:
        """Refuse a table as soon as it is plainly too large. Titles and a header may be among the rows so far."""
        if rows > self.most_rows + HEADER_SEARCH_ROWS:
            raise InputError(
                f"{name} has more than {self.most_rows:,} rows of {self.role}; the limit is {self.most_rows:,}. "
                "Keep only the area that you plan for, or merge points that lie close together."
            )
        limits.require_at_most(2 * limits.MATRIX_CELLS, cells, "cells or more", name)

    def gather(self, name: str, rows: Iterable[Row]) -> list[Row]:
        """The rows that hold anything. Reading stops at the limit."""
        kept: list[Row] = []
        cells = 0
        for row in rows:
            cells += len(row.cells)
            if row.cells.count("") < len(row.cells):
                kept.append(row)
            self.require_room(name, len(kept), cells)
        return kept

    def choose(self, name: str, parts: Sequence[str], kind: str, hidden: Sequence[str] = ()) -> str:
        """Of a file's sheets or layers: the one asked for, or the only one, or the one named after the role."""
        if not parts and not (self.sheet and hidden):
            raise InputError(f"{name} has no {kind} with data.")
        offered, wanted = ([*parts, *hidden] if self.sheet else parts), (self.sheet or self.role)
        if wanted in offered:
            return wanted
        if alike := [part for part in offered if part.strip().lower() == wanted.strip().lower()]:
            return alike[0]
        if len(parts) == 1 and not (self.sheet and kind == "sheet"):  # one --sheet may be meant for another file
            return parts[0]
        problem = f"has no {kind} {self.sheet}" if self.sheet else f"has {len(parts)} {kind}s with data"
        raise InputError(f"{name} {problem}. Choose one of: {some_of(parts, 20)} (--sheet {self.role}=NAME).")
