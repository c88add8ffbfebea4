"""Each row's position as the table writes it: two numbers, degrees and minutes, one "lat, lon" cell, or a shape."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from engine.formats.gis.crs import is_lonlat
from engine.formats.gis.features import located
from engine.formats.importing.angles import Angle, parse_angle, parse_pair
from engine.formats.importing.axes import WKT, is_shape
from engine.formats.importing.columns import sample
from engine.formats.tables.numbers import parse_number, why_not_a_number
from engine.formats.tables.table import Fault, Table, Value, as_text, header_key

_SIDES = {"x": {"E", "W", "EAST", "WEST"}, "y": {"N", "S", "NORTH", "SOUTH"}}
_LONGITUDE_FIRST = re.compile("(lon|lng).*lat|xy")


@dataclass
class Positions:
    """By row number. `degrees` says that the way of writing shows them to be so, and `crs` is one that cells state."""

    points: dict[int, tuple[float, float]] = field(default_factory=dict)
    outlines: dict[int, Any] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    degrees: bool = False
    crs: str | None = None


def read_positions(table: Table, x: str, y: str, marks: Mapping[str, str], *, flat: bool) -> Positions:
    """`flat` says that the user has declared a plane."""
    if x != y:
        return _from_two_columns(table, x, y, marks)
    if any(map(is_shape, sample(table, x))):
        return _from_shapes(table, x, flat=flat)
    return _from_pairs(table, x, flat=flat)


def _cells(table: Table, *columns: str) -> Iterator[tuple[int, list[Value]]]:
    misshapen, places = {fault.row for fault in table.faults}, [table.header.index(name) for name in columns]
    return ((row, [cells[at] for at in places]) for row, cells in table.rows if row not in misshapen)


def _from_two_columns(table: Table, x: str, y: str, marks: Mapping[str, str]) -> Positions:
    found = Positions(outlines=dict(table.outlines))
    sides, crossed = [_hemispheres(table, name, axis) for name, axis in ((x, "x"), (y, "y"))], 0
    for row, cells in _cells(table, x, y):
        angles = []
        for cell, column, side in zip(cells, (x, y), sides, strict=True):
            number = None if row in side else parse_number(cell, marks[column])
            angle = Angle(number) if number is not None else _as_angle(cell, side.get(row, ""))
            if angle is None:
                found.faults.append(Fault(table.name, row, column, why_not_a_number(cell)))
                continue
            angles.append(angle)
            found.degrees |= bool(angle.axis) or "°" in str(cell)
        if len(angles) == 2 and angles[0].axis == angles[1].axis != "":
            found.faults.append(Fault(table.name, row, y, f"“{cells[0]}” and “{cells[1]}” are on the same axis."))
        elif len(angles) == 2:
            turned = angles[0].axis == "y" or angles[1].axis == "x"
            found.points[row], crossed = (angles[turned].degrees, angles[not turned].degrees), crossed + turned
    if crossed:
        found.notes.append(
            f"{table.name}: in {crossed:,} of the rows, the hemispheres show that {x} holds the latitude."
        )
    return found


def _as_angle(cell: Value, side: str) -> Angle | None:
    text = as_text(cell)
    if side:
        return parse_angle(f"{text.removeprefix('-') if side in 'SW' else text} {side}")
    # With no sign of an angle, "1 200" or "3-4" is a mistyped number.
    return parse_angle(text) if re.search(r"[°º˚:dNSEWnsew]|^-?\d+ \d\d? \d\d?(\.\d+)?$", text) else None


def _hemispheres(table: Table, column: str, axis: str) -> dict[int, str]:
    """By row, where the next column holds nothing but the hemisphere."""
    beside = table.header[table.header.index(column) + 1 :][:1]
    if not beside or not re.search("hem|dir|ref|^(ns|ew|)$", header_key(beside[0])):
        return {}
    sides = {row: as_text(cell).upper() for row, (cell,) in _cells(table, *beside) if cell != ""}
    return {row: side[0] for row, side in sides.items()} if set(sides.values()) <= _SIDES[axis] else {}


def _from_pairs(table: Table, column: str, *, flat: bool) -> Positions:
    found, pairs = Positions(degrees=not flat), {}
    for row, (cell,) in _cells(table, column):
        if pair := parse_pair(as_text(cell)):
            pairs[row] = pair
        else:
            found.faults.append(Fault(table.name, row, column, _why_no_position(cell)))
    bare = [pair for pair in pairs.values() if not pair[0].axis]
    beyond_the_poles = 2 * sum(abs(first.degrees) > 90 for first, _ in bare) > len(bare)
    x_first = flat or beyond_the_poles or bool(_LONGITUDE_FIRST.search(column.casefold()))
    for row, (first, second) in pairs.items():
        in_order = first.axis == "x" if first.axis else x_first
        found.points[row] = (first.degrees, second.degrees) if in_order else (second.degrees, first.degrees)
    if bare and not flat:
        order = "longitude, latitude" if x_first else "latitude, longitude"
        found.notes.append(f"{table.name}: {column} was read as {order}.")
    return found


def _from_shapes(table: Table, column: str, *, flat: bool) -> Positions:
    found, shapes, systems = Positions(), {}, Counter[int]()
    for row, (cell,) in _cells(table, column):
        shapes[row], system = _shape(as_text(cell))
        systems[system] += 1
        if shapes[row] is None:
            found.faults.append(Fault(table.name, row, column, _why_no_position(cell)))
            del shapes[row]
    stated = [f"EPSG:{system}" for system, _ in systems.most_common() if system > 0]
    corners = np.abs(shapely.get_coordinates(np.array([*shapes.values()], dtype=object)))
    found.crs = stated[0] if stated and not is_lonlat(stated[0]) else None
    fits = len(corners) > 0 and (corners.max(axis=1) <= 180).mean() > 0.5
    found.degrees = not flat and not found.crs and bool(fits and (stated or (corners != np.floor(corners)).any()))
    if found.degrees and not stated:
        found.notes.append(f"{table.name}: {column} fits longitude and latitude, and was read so (--coordinates).")
    for row, shape in shapes.items():
        try:
            if len(stated) > 1 and f"EPSG:{shapely.get_srid(shape)}" != stated[0]:
                raise ValueError(f"it is not in {stated[0]}, as the other rows are.")
            found.points[row], found.outlines[row] = located(shape, degrees=found.degrees)
        except ValueError as wrong:
            found.faults.append(Fault(table.name, row, column, str(wrong)))
    return found


def _shape(text: str) -> tuple[Any, int]:
    """The shape or None, and the code of its coordinate system or 0. Collections, which may nest, are not read."""
    if not is_shape(text):
        return None, 0
    with np.errstate(all="ignore"):
        if written := WKT.match(text):
            shape = shapely.from_wkt(text[written.start(2) :].replace("\0", "?"), on_invalid="ignore")
            shape = shapely.set_srid(shape, int(written[1] or 0))
        else:
            shape = shapely.from_wkb(text, on_invalid="ignore") if len(text) % 2 == 0 else None
    if shape is None:
        return None, 0
    system = int(shapely.get_srid(shape))
    return shapely.set_srid(shapely.force_2d(shape), system), system


def _why_no_position(cell: Value) -> str:
    return "it is blank." if cell == "" else f"“{cell!s:.40}” is not a usable position."
