"""Tables as CSV and xlsx. Text stays text: a name such as =1+1 must never become a formula."""

import csv
import io
import re
import zipfile
from typing import Any

from engine.exports.tables import overview, result_tables
from engine.formats.document import Answer
from engine.formats.tables.numbers import parse_number
from engine.models.summary import Cell, Rows, column_names

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def as_csv(rows: Rows) -> bytes:
    """CSV has no types, so text that a spreadsheet would calculate gets an apostrophe in front."""

    def guarded(cell: Cell) -> Cell:
        risky = isinstance(cell, str) and _FORMULA_START.match(cell) and parse_number(cell, ".") is None
        return f"'{cell}" if risky else cell

    stream, names = io.StringIO(), column_names(rows)
    csv.writer(stream).writerows([map(guarded, names), *([guarded(row.get(name)) for name in names] for row in rows)])
    return stream.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def csv_archive(answer: Answer) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in result_tables(answer).items():
            archive.writestr(f"{name}.csv", as_csv(rows))
    return stream.getvalue()


def workbook(answer: Answer) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)

    def cell(sheet: Any, value: Cell, font: Font | None = None) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
        text.data_type = "s"
        if font:
            text.font = font
        return text

    for title, rows in ({"summary": overview(answer)} | result_tables(answer)).items():
        sheet, names = book.create_sheet(title.title()), column_names(rows)
        sheet.freeze_panes = "A2"
        for place, name in enumerate(names, start=1):
            widest = max(
                len(name), *(len(text) if isinstance(text := row.get(name), str) else 10 for row in rows[:200])
            )
            sheet.column_dimensions[get_column_letter(place)].width = min(widest + 2, 80)
        sheet.append([cell(sheet, name, bold) for name in names])
        for row in rows:
            sheet.append([cell(sheet, row.get(name)) for name in names])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
