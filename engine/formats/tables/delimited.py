"""CSV and its relatives. The content decides the separator, not the file's name."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from engine.basics import limits
from engine.errors import InputError
from engine.formats.files import File
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, known_headers, table_from
from engine.formats.text import decode

SEPARATORS = ",;\t|"

_LINE = re.compile(r"([^\r\n]*+)(?:\r{0,3}\n|\r|\Z)")
_END = "\0"  # which no text holds


def read_delimited(file: File, options: ReadOptions) -> Table:
    content, note = decode(file, options.encoding)
    limits.require_at_most(limits.MATRIX_CELLS, content.count("\n") or content.count("\r"), "lines", file.name)
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))  # one cell may hold a coastline as WKT
    declared = re.match(r'"?sep=([^\r\n"])"?[^\r\n]*[\r\n]', content, re.IGNORECASE)
    separator = declared[1] if declared else max(SEPARATORS, key=lambda mark: _fit(content, mark))
    rows = options.gather(file.name, islice(_rows(content, separator, file.name), bool(declared), None))
    decimal = "." if separator == "," else None
    return table_from(file.name, rows, decimal, [note] if note else [], header=options.header)


def _lines(content: str) -> Iterator[str]:
    """One at a time, so that a file that is refused is never copied whole."""
    return (line[1] + "\n" for line in _LINE.finditer(content))


def _rows(content: str, separator: str, name: str) -> Iterator[Row]:
    # Strict reading would refuse a space after a closing quote, so look for the one fault that loses rows.
    reader = csv.reader(chain(_lines(content), [_END]), delimiter=separator, skipinitialspace=separator != " ")
    for number, cells in enumerate(reader, start=1):
        if cells == [_END]:
            return
        if cells and cells[-1].endswith(_END):
            raise InputError(f"{name}, row {number}: a quotation mark is never closed.")
        yield Row(number, [cell.strip() for cell in cells])


def _fit(content: str, separator: str) -> tuple[int, int, int]:
    """How well a separator explains the first rows: known headers, then rows of one width, then that width."""
    reader = csv.reader(_lines(content[:5_000_000]), delimiter=separator, skipinitialspace=True)
    try:
        rows = [row for row in islice(reader, HEADER_SEARCH_ROWS) if len(row) > 1]
    except csv.Error:
        rows = []
    if not rows:
        return 0, 0, 0
    width, count = Counter(map(len, rows)).most_common(1)[0]
    headers = max(map(known_headers, rows))
    return headers if headers >= 2 else 0, count, width
