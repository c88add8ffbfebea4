"""CSV and its relatives. The content decides the separator, not the file's name."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from engine.basics import limits
from engine.errors import InputError
from engine.formats.files import File
from engine.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, known_headers, table_from
from engine.formats.text import decode

SEPARATORS = ",;\t|"


def read_delimited(file: File, encoding: str | None = None) -> Table:
    content, note = decode(file, encoding)
    content = re.sub(r"\r+\n|\r", "\n", content)
    limits.require_at_most(limits.MATRIX_CELLS, content.count("\n"), "lines", file.name)
    declared = re.match(r'"?sep=([^\n"])"?[^\n]*\n', content, re.IGNORECASE)
    separator = declared[1] if declared else max(SEPARATORS, key=lambda mark: _fit(content, mark))
    # Strict reading would refuse a space after a closing quote, so look for the one fault that loses rows.
    reader = csv.reader(io.StringIO(content + "\n\0"), delimiter=separator, skipinitialspace=separator != " ")
    rows: list[Row] = []
    try:
        for cells in reader:
            rows.append(Row(len(rows) + 1, [cell.strip() for cell in cells]))
    except (csv.Error, ValueError):
        rows.append(Row(len(rows) + 1, []))
    if rows[-1].cells != ["\0"]:
        raise InputError(f"{file.name}, row {len(rows)}: a quotation mark is never closed, or a cell is enormous.")
    decimal = None if separator == ";" else "."
    return table_from(file.name, rows[bool(declared) : -1], decimal, [note] if note else [])


def _fit(content: str, separator: str) -> tuple[int, int, int]:
    """How well a separator explains the first rows: known headers, then rows of one width, then that width."""
    reader = csv.reader(io.StringIO(content[:5_000_000]), delimiter=separator, skipinitialspace=True)
    try:
        rows = [row for row in islice(reader, HEADER_SEARCH_ROWS) if len(row) > 1]
    except csv.Error:
        rows = []
    if not rows:
        return 0, 0, 0
    width, count = Counter(map(len, rows)).most_common(1)[0]
    headers = max(map(known_headers, rows))
    return headers if headers >= 2 else 0, count, width
