"""Tables as CSV files, for programs. Text stays text: a name such as =1+1 must never become a formula."""

import csv
import io
import re
import zipfile

from engine.exports.tables import result_tables
from engine.formats.document import Answer
from engine.formats.tables.numbers import parse_number
from engine.models.summary import Cell, Rows, column_names

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")


def guarded(cell: Cell) -> Cell:
    """CSV has no types, so text that a spreadsheet would calculate gets an apostrophe in front."""
    risky = isinstance(cell, str) and _FORMULA_START.match(cell) and parse_number(cell, ".") is None
    return f"'{cell}" if risky else cell


def as_csv(rows: Rows) -> bytes:
    stream, names = io.StringIO(), column_names(rows)
    csv.writer(stream).writerows([map(guarded, names), *([guarded(row.get(name)) for name in names] for row in rows)])
    return stream.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def csv_archive(answer: Answer) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in result_tables(answer).items():
            archive.writestr(f"{name}.csv", as_csv(rows))
    return stream.getvalue()
