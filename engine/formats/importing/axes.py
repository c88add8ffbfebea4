"""Which columns hold the positions. Where one cell holds both coordinates, x and y are the same column."""

import re
from collections import defaultdict

from engine.formats.importing.angles import parse_angle, parse_pair
from engine.formats.importing.columns import MOST_SEARCHED, Guess, is_number, sample, unused
from engine.formats.importing.request import Columns
from engine.formats.tables.roles import LATITUDE, LONGITUDE
from engine.formats.tables.table import Table, Value, header_key

WKT = re.compile(r"(?:SRID=(\d{1,6});\s*)?((?:MULTI)?(?:POINT|POLYGON|LINESTRING))\s*(?:ZM?|M)?\s*(?:\(|EMPTY)", re.I)
WKB = re.compile(r"(?:010[1346]0000[02]0)(?:[0-9A-F]{2}){16,}", re.I)  # as PostGIS prints it

_ENDING = r"(?=(?:dd|deg|degrees|dec|dms|wgs(?:84)?|gps)?\d*$)"
_DEGREES = {"x": re.compile(rf"longitude|(?:long?|lng){_ENDING}"), "y": re.compile(rf"latitude|lat{_ENDING}")}
_WORDS = {
    "x": {*LONGITUDE, "x", "east", "easting", "eastings", "rechtswert"},
    "y": {*LATITUDE, "y", "north", "northing", "northings", "hochwert"},
}
_BOTH = re.compile("coord|koord|lat.*l[on]|l[on].*lat|location|position|point|gps|geo|^xy$")


def with_axes(table: Table, guess: Guess, chosen: Columns) -> Guess:
    """Where the usual headers are lacking, look for others such as store_lat, and then into the cells."""
    columns, ties = dict(guess.columns), dict(guess.ties)
    said = [axis for axis in "xy" if axis in chosen]
    whole = next((name for axis in said if (name := columns[axis]) and holds_both(table, name, named=True)), None)
    if whole or any(chosen[axis] is None for axis in said):
        return Guess(columns | dict.fromkeys("xy", whole), {role: ties[role] for role in ties.keys() - {"x", "y"}})
    lacking = [axis for axis in "xy" if columns[axis] is None and axis not in ties]
    if not lacking:
        return guess
    free = unused(table, columns)[:MOST_SEARCHED]
    for axis, names in _by_header(table, free, lacking).items():
        if len(names) == 1:
            columns[axis] = names[0]
        elif names:
            ties[axis] = names
    if not any(columns[axis] or axis in ties for axis in "xy"):
        both = [name for name in free if holds_both(table, name, named=bool(_BOTH.search(header_key(name))))]
        columns |= dict.fromkeys("xy", both[0] if len(both) == 1 else None)
        ties |= {"x": both} if len(both) > 1 else {}
    return Guess(columns, ties)


def names_degrees(columns: Columns) -> bool:
    """Whether the coordinate columns are called longitude and latitude, in either order."""

    def is_named(name: str) -> bool:
        named = {header_key(name), *_words(name)} & {*LONGITUDE, *LATITUDE}
        return bool(named) or any(pattern.search(header_key(name)) for pattern in _DEGREES.values())

    return all(is_named(columns.get(axis) or "") for axis in "xy")


def is_shape(cell: Value) -> bool:
    return isinstance(cell, str) and bool(WKT.match(cell) or WKB.fullmatch(cell))


def holds_both(table: Table, name: str, *, named: bool) -> bool:
    """Unless the column is `named` as a position, whole numbers such as "3, 4" are taken for something else."""

    def is_pair(cell: Value) -> bool:
        pair = parse_pair(cell) if isinstance(cell, str) and not is_number(cell) and not _is_sexagesimal(cell) else None
        return pair is not None and (named or any(half.axis for half in pair) or all(half.degrees % 1 for half in pair))

    cells = sample(table, name)
    return 2 * sum(is_shape(cell) or is_pair(cell) for cell in cells) > len(cells)


def _is_sexagesimal(cell: str) -> bool:
    """ "50 6.5" is degrees and minutes, and no pair."""
    return parse_angle(cell) is not None


def _by_header(table: Table, names: list[str], axes: list[str]) -> dict[str, list[str]]:
    """Headers that differ only in the word for the axis, as do INTPTLAT and INTPTLONG. Degrees come first."""
    stems: dict[str, dict[str, str]] = defaultdict(dict)
    for name in names:
        for axis in axes:
            if (stem := _stem(name, axis)) is not None and _holds_coordinates(table, name):
                stems[stem][axis] = name
    pairs = [pair for pair in stems.values() if len(pair) == len(axes)]
    pairs = [pair for pair in pairs if names_degrees(pair)] or pairs
    return {axis: [pair[axis] for pair in pairs] for axis in axes}


def _stem(name: str, axis: str) -> str | None:
    words = _words(name)
    if named := [word for word in words if word in _WORDS[axis]]:
        kind = "°" if named[0] in LONGITUDE + LATITUDE else ""
        return kind + "".join(word for word in words if word != named[0])
    stem, count = _DEGREES[axis].subn("", header_key(name), count=1)
    return f"°{stem}" if count else None


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).casefold())


def _holds_coordinates(table: Table, name: str) -> bool:
    cells = sample(table, name)
    return 2 * sum(is_number(cell) or parse_angle(str(cell)) is not None for cell in cells) > len(cells)
