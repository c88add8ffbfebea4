"""OpenDocument spreadsheets (ods), row by row. One cell may stand for millions, so no sheet is ever laid out whole."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from engine.basics import limits
from engine.errors import InputError
from engine.formats.archive import Archive
from engine.formats.markup import records
from engine.formats.tables.table import UNSAVED, Row, Value


class Ods:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        hidden_styles: set[str | None] = set()
        shown: dict[str, bool] = {}
        for element, within in records(archive.chunks("content.xml"), ("table-properties", "table-row"), archive.name):
            if element.get("display") == "false" and within:
                hidden_styles.add(within[-1].get("name"))
            elif (sheet := _sheet_of(within)) is not None and not shown.get(name := sheet.get("name", "")):
                shown[name] = sheet.get("style-name") not in hidden_styles and bool(self._cells(element))
        self.sheets, self.filled = list(shown), [name for name in shown if shown[name]]

    def rows(self, sheet: str) -> Iterator[Row]:
        number, size, name = 0, 0, self._archive.name
        for element, within in records(self._archive.chunks("content.xml"), ("table-row",), name):
            if (own := _sheet_of(within)) is not None and own.get("name", "") == sheet:
                cells, times = self._cells(element), self._times(element, "number-rows-repeated")
                for again in range(times if cells else 0):
                    size += sum(len(cell) for cell in cells if isinstance(cell, str))
                    limits.require_at_most(limits.UNPACKED_BYTES, size, "bytes or more when unpacked", name)
                    yield Row(number + again + 1, cells)
                number += times

    def _cells(self, row: Element) -> list[Value]:
        cells: list[Value] = []
        width = 0
        for cell in row:
            times = self._times(cell, "number-columns-repeated")
            if (value := _value(cell)) != "":
                limits.require_at_most(limits.COLUMNS, width + times, "columns", self._archive.name)
                cells += [""] * (width - len(cells))
                cells += [value] * times
            width += times
        return cells

    def _times(self, element: Element, attribute: str) -> int:
        if not re.fullmatch(r"[1-9][0-9]{0,8}", times := element.get(attribute, "1")):
            raise InputError(f"{self._archive.name} is damaged: it repeats a cell “{times:.20}” times.")
        return int(times)


def _sheet_of(within: tuple[Element, ...]) -> Element | None:
    return next((element for element in within if element.tag == "table"), None)


def _value(cell: Element) -> Value:
    shown, kind = "\n".join(map(_text, cell.iterfind("p"))).strip(), cell.get("value-type")
    if kind in ("float", "currency", "percentage"):
        try:
            number = float(cell.get("value", ""))
        except ValueError:
            return shown
        return shown if re.fullmatch("0[0-9]+", shown) and float(shown) == number else number  # as shown: 007
    if "formula" in cell.attrib and not kind and cell.find("p") is None:
        return UNSAVED
    date = cell.get("date-value", "").replace("T", " ").removesuffix(" 00:00:00")
    return date or cell.get("boolean-value", "").upper() or shown or cell.get("string-value", "").strip()


def _text(element: Element) -> str:
    own = {"s": " ", "tab": "\t", "line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
