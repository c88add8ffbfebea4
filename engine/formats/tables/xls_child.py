"""A script that reads a workbook from its input and prints JSON lines: the sheets, or the rows of the one numbered.

It imports nothing of the engine's, so that it starts at once.
"""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

MEMORY_BYTES = 2_000_000_000
OUTPUT_BYTES = 500_000_000


def lines(data: bytes, sheet: int | None) -> Iterator[Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if sheet is None:
        for at, about in enumerate(book.sheets_metadata):
            shown = about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
            yield about.name, shown and book.get_sheet_by_index(at).start is not None
    else:
        for number, row in enumerate(book.get_sheet_by_index(sheet).to_python(skip_empty_area=False), start=1):
            if row.count("") < len(row):
                yield number, [_value(cell) for cell in row]


def _value(cell: Any) -> str | float:
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int | float) else str(cell).strip().removesuffix(" 00:00:00")


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    written = 0
    for line in lines(sys.stdin.buffer.read(), int(sys.argv[1]) if sys.argv[1:] else None):
        written += sys.stdout.write(json.dumps(line) + "\n")
        if written > OUTPUT_BYTES:
            sys.exit(1)


if __name__ == "__main__":
    main()
