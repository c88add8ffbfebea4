"""Excel's binary workbooks (xls and xlsb), through calamine in a process of its own.

calamine lays a sheet out whole, and ends its process when a damaged file asks for more memory than there is.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.formats.files import File
from engine.formats.tables.table import Row

_SECONDS = 300


class Xls:
    def __init__(self, file: File) -> None:
        self._file = file
        listed = list(self._ask())
        self.sheets, self.filled = [name for name, _ in listed], [name for name, filled in listed if filled]

    def rows(self, sheet: str) -> Iterator[Row]:
        return (Row(number, cells) for number, cells in self._ask(str(self.sheets.index(sheet))))

    def _ask(self, *arguments: str) -> Iterator[Any]:
        command = [sys.executable, "-P", str(Path(__file__).with_name("xls_child.py")), *arguments]
        try:
            answer = subprocess.run(command, input=self._file.data, capture_output=True, timeout=_SECONDS, check=True)
        except subprocess.SubprocessError:
            raise InputError(
                f"{self._file.name} is an old or password-protected Office file that cannot be read. "
                "Save it as plain .xlsx or CSV."
            ) from None
        return map(json.loads, answer.stdout.splitlines())
