"""Numbers and counts as people read them."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection, Sequence

import numpy as np

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def number(value: float) -> str:
    """A number for reading: about four significant digits, with no exponent at ordinary sizes."""
    if value and not 1e-4 <= abs(value) < 1e15:
        return f"{value:.3g}"
    decimals = max(0, 3 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def round_number(value: float) -> float:
    """The value to two significant digits, for defaults that a person will read and change."""
    return float(f"{value:.2g}")


def percent(part: float, whole: float, decimals: int = 0) -> str:
    """A share, with more decimals where rounding would turn it into none or all."""
    share = part / whole if whole else 0.0
    while decimals < 3 and 1e-9 < share < 1 - 1e-9 and round(100 * share, decimals) in (0, 100):
        decimals += 1
    return f"{share:.{decimals}%}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(names: Sequence[str]) -> str:
    """Such as "A, B and C"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def legible(text: str) -> str:
    """With a space for each control character. XML allows none, so one would spoil a workbook, a slide or a picture."""
    return _UNPRINTABLE.sub(" ", text)


def span(values: Collection[float], worded: Callable[[float], str] = number) -> str:
    """Such as "45 to 90", or "45" if they are all the same."""
    return " to ".join(dict.fromkeys((worded(min(values)), worded(max(values)))))


class Figures(str):
    """A number that is worded already, and that a table still sets as a number."""


def in_full(value: float, digits: int = 17) -> Figures:
    """A decision to act on, such as a price or a position. By default it reads back as the very same number."""
    return Figures(np.format_float_positional(float(f"{value:.{digits}g}") + 0.0, trim="-"))


def rounded(value: float) -> str:
    """A decision in a short label, marked if that is not all of it."""
    short = number(value)
    return short if math.isclose(float(short.replace(",", "")), value, rel_tol=1e-12) else f"≈{short}"


def with_unit(text: str, unit: str) -> str:
    """Such as "1,200 people", "$15" or "-$3.50"."""
    if is_currency_sign(unit):
        digits = text.lstrip("≈-")
        cents = "0" if re.fullmatch(r"\d\d?\.\d", digits) else ""  # a longer number may have been rounded
        return f"{text.removesuffix(digits)}{unit}{digits}{cents}"
    return f"{text} {unit}".rstrip()


def is_currency_sign(unit: str) -> bool:
    return len(unit) == 1 and unicodedata.category(unit) == "Sc"
