"""A workbook's sheet as a table, whichever program saved it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from engine.basics.wording import counted
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.table import UNSAVED, Row, Table, table_from


class Workbook(Protocol):
    @property
    def filled(self) -> Sequence[str]:
        """The visible sheets that hold anything."""

    @property
    def sheets(self) -> Sequence[str]: ...

    def rows(self, sheet: str) -> Iterator[Row]: ...


def read_sheet(name: str, book: Workbook, options: ReadOptions) -> Table:
    sheet = options.choose(name, book.filled, "sheet", book.sheets)
    rows = options.gather(name, book.rows(sheet))
    table = table_from(f"{name} (sheet {sheet})" if len(book.filled) > 1 else name, rows, None, header=options.header)
    if unsaved := [row for row in rows if UNSAVED in row.cells]:
        count = sum(row.cells.count(UNSAVED) for row in unsaved)
        note = (
            f"{table.name} has {counted(count, 'formula')} with no saved value, first in row {unsaved[0].number}. "
            "Open the file in a spreadsheet program and save it."
        )
        return replace(table, notes=(note,))
    return table
