"""Latitudes and longitudes as people write them: 50°06'00"N, N 50 6.5, 10.1 W, or both in one cell."""

import re
from typing import NamedTuple

LONGEST = 80
_PART = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[+-])?(?P<degrees>{_PART})"
    rf"(?:(?: ?[°d] ?|[ :-])(?P<minutes>{_PART})(?:(?: ?['m] ?|[ :-])(?P<seconds>{_PART}) ?[\"s]?| ?['m])?| ?°)?"
    r" ?(?P<after>[NSEW])?"
)
_PACKED = re.compile(r"([0-9]{2,3})([0-9]{2})([0-9]{2}(?:\.[0-9]+)?)([NSEW])")  # 500600N, as in aviation
_PLAIN = str.maketrans("º˚′’‘´″”“−", "°°''''\"\"\"-")  # noqa: RUF001
_DIVIDERS = tuple(map(re.compile, (" ?[;/|] ?", ", ", ",", "(?<=[NSEW]) ?", " (?=[NSEW])", " ")))


class Angle(NamedTuple):
    """`axis` is x or y where a hemisphere says so."""

    degrees: float
    axis: str = ""


def parse_angle(text: str) -> Angle | None:
    if len(text) > LONGEST:
        return None
    text = re.sub("(?<![0-9])[nsew]$|^[nsew]", lambda found: found[0].upper(), _plain(text))
    found = _ANGLE.fullmatch(" ".join(packed.groups()) if (packed := _PACKED.fullmatch(text)) else text)
    if not found or sum(bool(found[name]) for name in ("before", "sign", "after")) > 1:
        return None
    parts = [float(found[name].replace(",", ".")) for name in ("degrees", "minutes", "seconds") if found[name]]
    if any(part % 1 for part in parts[:-1]) or any(part >= 60 for part in parts[1:]):
        return None
    side = found["before"] or found["after"] or ""
    degrees = sum(part / 60**rank for rank, part in enumerate(parts))
    axis = "" if not side else "y" if side in "NS" else "x"
    return Angle(-degrees if found["sign"] == "-" or side in ("S", "W") else degrees, axis)


def parse_pair(text: str) -> tuple[Angle, Angle] | None:
    """Two angles, in the order written. None also where the text can be divided in more than one way."""
    if len(text) > 2 * LONGEST:
        return None
    text = _plain(text).removeprefix("geo:").strip("()[] ")
    for divider in _DIVIDERS:
        halves = ((parse_angle(text[: cut.start()]), parse_angle(text[cut.end() :])) for cut in divider.finditer(text))
        pairs = {(one, other) for one, other in halves if one and other and {one.axis, other.axis} in ({""}, {*"xy"})}
        if len(pairs) == 1:
            return pairs.pop()
    return None


def _plain(text: str) -> str:
    return " ".join(text.translate(_PLAIN).replace("''", '"').split())
