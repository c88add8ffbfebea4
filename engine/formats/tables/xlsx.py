"""Excel workbooks (xlsx), through openpyxl, which reads row by row and sees that the id 7 is shown as 007."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

from engine.basics import limits
from engine.errors import InputError
from engine.formats.archive import Archive
from engine.formats.files import File
from engine.formats.tables.table import UNSAVED, Row, Value

MOST_ROWS = 1_048_576  # Excel's own limit

# The end of a formula, then no value, or the 0 that some programs write in place of one.
_NO_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*(?:</c>|<v\s*/>|<v></v>|<v>0</v>)")
_SOME_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*<v>(?:[^0<]|0[^<])")
_TO_CALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


class Xlsx:
    def __init__(self, file: File, archive: Archive) -> None:
        self._file = file
        archive.verify()
        with self._reading():
            self._book = self._load(formulas=False)
            self.sheets = [page.title for page in self._book.worksheets]
            self.filled = [page.title for page in self._book.worksheets if _is_shown_and_filled(page)]
            pages = [member for member in archive.members if "worksheets/" in member]
            self._doubtful = _holds(archive, pages, _NO_VALUE)
            # A program that cannot calculate asks the next one to, and leaves every result at 0.
            self._zeros_are_blanks = (
                self._doubtful
                and _holds(archive, [name for name in archive.members if name == "xl/workbook.xml"], _TO_CALCULATE)
                and not _holds(archive, pages, _SOME_VALUE)
            )

    def rows(self, sheet: str) -> Iterator[Row]:
        with self._reading():
            # openpyxl gives either values or formulas, so a second reading runs alongside where it is needed.
            formulas = _rows(self._load(formulas=True)[sheet]) if self._doubtful else repeat(())
            for number, (row, typed) in enumerate(zip(_rows(self._book[sheet]), formulas, strict=False), start=1):
                limits.require_at_most(MOST_ROWS, number, "rows or more", self._file.name)
                cells = [_value(cell) for cell in row]
                for at, cell in enumerate(typed):
                    if cell.data_type == "f" and self._is_unsaved(row[at]):
                        cells[at] = UNSAVED
                yield Row(number, cells)

    def _is_unsaved(self, cell: Any) -> bool:
        if cell.value is None:
            return bool(cell.data_type == "n")  # a formula whose result is "" is marked as text
        return self._zeros_are_blanks

    def _load(self, *, formulas: bool) -> Any:
        from openpyxl import load_workbook

        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which we do not read
        return load_workbook(io.BytesIO(self._file.data), read_only=True, data_only=not formulas, keep_links=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
            raise InputError(
                f"{self._file.name} is not an Excel workbook that can be read ({type(error).__name__})."
            ) from None


def _holds(archive: Archive, members: list[str], pattern: re.Pattern[bytes]) -> bool:
    for member in members:
        before = b""
        for chunk in archive.chunks(member):
            if pattern.search(before + chunk):
                return True
            before = chunk[-200:]
    return False


def _rows(page: Any, most: int | None = None) -> Iterator[Any]:
    page.reset_dimensions()  # files often misstate their size
    return page.iter_rows(max_row=most)


def _is_shown_and_filled(page: Any) -> bool:
    return page.sheet_state == "visible" and any(cell.value is not None for row in _rows(page, 200) for cell in row)


def _value(cell: Any) -> Value:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) and (abs(value) > 2**53 or re.fullmatch("00+", cell.number_format)):
        return f"{value:0{len(cell.number_format) * (abs(value) <= 2**53)}d}"  # as shown: 007, or a long id
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
