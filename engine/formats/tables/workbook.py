"""Excel workbooks (xlsx) as tables."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from engine.basics import limits
from engine.errors import InputError, some_of
from engine.formats.files import File
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.table import Row, Table, Value, table_from

MOST_ROWS = 1_048_576  # Excel's own limit


def is_workbook(file: File) -> bool:
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file.name} is an old or password-protected Excel file. Save it as plain .xlsx or CSV.")
    return file.data.startswith(b"PK\x03\x04")


def sheet_names(file: File) -> list[str]:
    """The visible sheets that hold anything."""
    with _opened(file) as book:
        return _filled_sheets(book)


def read_sheet(file: File, options: ReadOptions) -> Table:
    """With no `sheet`, the only one, or the one named after the `role` that the table plays."""
    sheet, role = options.sheet, options.role
    with _opened(file) as book:
        names = _filled_sheets(book)
        wanted = [
            name for name in (book.sheetnames if sheet else names) if name.strip().lower() == (sheet or role).lower()
        ]
        if not wanted and (sheet or len(names) != 1):
            problem = f"has no sheet {sheet}" if sheet else f"has {len(names)} sheets with data"
            raise InputError(f"{file.name} {problem}. Choose one of: {some_of(names, 20)} (--sheet {role}=NAME).")
        page, rows, cells = book[(wanted or names)[0]], [], 0
        page.reset_dimensions()  # files often misstate their size
        for number, row in enumerate(page.iter_rows(), start=1):
            cells += len(row)
            limits.require_at_most(2 * limits.MATRIX_CELLS, cells, "cells or more", file.name)
            limits.require_at_most(MOST_ROWS, number, "rows or more", file.name)
            rows.append(Row(number, [_value(cell) for cell in row]))
        return table_from(
            f"{file.name} (sheet {page.title})" if len(names) > 1 else file.name, rows, None, header=options.header
        )


@contextmanager
def _opened(file: File) -> Iterator[Any]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.require_at_most(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file.name)
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which we do not read
        yield load_workbook(io.BytesIO(file.data), read_only=True, data_only=True, keep_links=False)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(f"{file.name} is not an Excel workbook that can be read ({type(error).__name__}).") from None


def _filled_sheets(book: Any) -> list[str]:
    def filled(page: Any) -> bool:
        page.reset_dimensions()
        return any(cell is not None for row in page.iter_rows(max_row=200, values_only=True) for cell in row)

    return [page.title for page in book.worksheets if page.sheet_state == "visible" and filled(page)]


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
