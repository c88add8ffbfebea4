"""Numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5. What could be either is never guessed."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from engine.basics.fields import LARGEST
from engine.errors import InputError
from engine.formats.tables.table import Table, Value, header_key

_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}})"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
# The true minus, and the full-width figures of East Asian keyboards.
_TO_ASCII = {0x2212: "-"} | {ord(sign) + 0xFEE0: sign for sign in "0123456789.,-"}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}

_CODES = (
    "AED ARS AUD BAM BDT BGN BHD BOB BRL BWP BYN CAD CHF CLP CNY COP CRC CZK DKK DOP DZD EGP ETB EUR GBP GEL GHS GTQ "
    "HKD HRK HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KRW KWD KZT LBP LKR MAD MDL MKD MUR MXN MYR NAD NGN NOK NPR "
    "NZD OMR PEN PHP PKR PLN PYG QAR RMB RON RSD RUB RWF SAR SEK SGD THB TND TRY TWD TZS UAH UGX USD UYU UZS VES VND "
    "XAF XOF ZAR ZMW"
)
_NAMES = "euros euro sfr fr kr zł kč ft lei лв руб грн rs rp rm ksh tl s/ 円 元 원 đ"  # noqa: RUF001
_SIGN = "[$¢-¥֏؋৳฿៛\u20a0-\u20c0﷼\uff04\uffe0\uffe1\uffe5\uffe6]"
_CURRENCY = rf"[A-Z]{{0,3}}{_SIGN}[A-Z]{{0,2}}|(?i:{'|'.join([*_CODES.split(), *_NAMES.split()])})\.?|R"
_BEFORE, _AFTER = re.compile(rf"(-?)\s*({_CURRENCY})\s*([^A-Za-z]+)"), re.compile(rf"([^A-Za-z]+?)\s*({_CURRENCY})")
_NO_CENTS = re.compile(r"(?<=\d)[.,:][-–—]{1,2}$")
_DASHES = ("-", "–", "—")
_LONGEST_AMOUNT = 60
# Things that are counted have no thousandths.
_COUNTED = re.compile("^pop|population|inhabitants|residents|people|persons|households|customers|einwohner|habitant")


class DoubtfulMarkError(InputError):
    """A cell of this column reads as two numbers."""

    def __init__(self, table: Table, column: str, row: int, text: str) -> None:
        self.column = column
        self.readings = {mark: f"{parse_amount(text, mark):g}" for mark in ".,"}
        self.doubt = (
            f"{table.name}, row {row}, column {column}: “{text}” could be {' or '.join(self.readings.values())}."
        )
        super().__init__(f"{self.doubt} Say which decimal mark the file uses (--decimal).")


def parse_number(value: Value, decimal: str) -> float | None:
    """The finite number that a cell holds, or None."""
    if isinstance(value, str) and decimal == "." and value.isascii() and value.replace(".", "", 1).isdigit():
        value = float(value)  # the usual case, five times as fast
    if isinstance(value, str):
        text = value.translate(_TO_ASCII).strip("$€£¥° \u00a0")
        if not _PATTERNS[decimal].fullmatch(text):
            return None
        value = float(text.translate(_TO_PLAIN[decimal]))
    return value if math.isfinite(value) and abs(value) <= LARGEST else None


def split_currency(text: str) -> tuple[str, str]:
    """The figures and the currency of "R$ 7000" or "9'000.- CHF". In accounts, a currency with a dash is zero."""
    figures, currency = text, ""
    if len(text) <= _LONGEST_AMOUNT:
        if found := _BEFORE.fullmatch(text):
            figures, currency = found[1] + found[3], found[2]
        elif found := _AFTER.fullmatch(text):
            figures, currency = found[1], found[2]
    return "0" if currency and figures in _DASHES else _NO_CENTS.sub("", figures), currency


def parse_amount(value: Value, decimal: str) -> float | None:
    """A number that may have a currency beside it."""
    number = parse_number(value, decimal)
    return parse_number(split_currency(value)[0], decimal) if number is None and isinstance(value, str) else number


def why_not_a_number(value: Value) -> str:
    return "it is blank." if value == "" else f"“{value!s:.40}” is not a usable number."


def decimal_marks(
    table: Table, columns: Iterable[str], stated: str | None, *, degrees: Collection[str] = ()
) -> Mapping[str, str]:
    """Each column's decimal mark: what its cells show, or the stated one, or what the other columns show.

    `degrees` names the columns that cannot reach a thousand. Raises DoubtfulMarkError.
    """
    evidence = {column: _evidence(table.column(column)) for column in columns}
    shown = {own.mark for own in evidence.values() if own.mark}
    usual = next(iter(shown)) if len(shown) == 1 else None
    marks = {}
    for column, (mark, disputed, doubtful) in evidence.items():
        if mark or doubtful is None:
            open_to_doubt = column not in degrees and (disputed or doubtful is not None)
            marks[column] = (stated if open_to_doubt else None) or mark or stated or usual or "."
            continue
        row, text = table.rows[doubtful].number, str(table.column(column)[doubtful])
        written = "," if "," in text else "."
        mark = written if column in degrees else stated or usual or ("." if table.decimal == written == "." else None)
        if mark is None or (mark == written and not stated and column not in degrees and _grouped(table, column, mark)):
            raise DoubtfulMarkError(table, column, row, text)
        marks[column] = mark
    return marks


class _Evidence(NamedTuple):
    """The mark that most telling cells need, whether some need the other, and the first cell that reads two ways."""

    mark: str | None
    disputed: bool
    doubtful: int | None


def _evidence(cells: Iterable[Value]) -> _Evidence:
    votes, doubtful = {".": 0, ",": 0}, None
    for at, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or "." in cell):
            readings = {mark: number for mark in votes if (number := parse_amount(cell, mark)) is not None}
            if len(readings) == 1:
                votes[mark := next(iter(readings))] += 1
                if votes[mark] > 20:
                    break
            elif doubtful is None and len(set(readings.values())) > 1:
                doubtful = at
    return _Evidence(max(votes, key=votes.__getitem__) if any(votes.values()) else None, all(votes.values()), doubtful)


def _grouped(table: Table, column: str, mark: str) -> bool:
    """Whether a column in which three digits follow every mark looks more like thousands than like thousandths."""
    cells = [split_currency(cell) for cell in table.column(column) if isinstance(cell, str)]
    if _COUNTED.search(header_key(column)) or any(currency for _, currency in cells):
        return True
    whole = [int(text) for text, _ in cells if re.fullmatch(r"[1-9][0-9]{0,8}", text)]
    marked = [text for text, _ in cells if re.fullmatch(rf"[0-9]{{1,3}}[{mark}][0-9]{{3}}", text)]
    if not whole or not marked or max(whole) > 999:
        return False
    # A program that writes 800 and not 800.000 would write 1.2 and not 1.200.
    return any(text.endswith("0") for text in marked) or max(whole) > max(99, *(int(text[:-4]) for text in marked))
