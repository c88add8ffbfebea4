"""Features from any GIS format as a table: a longitude and latitude for each, then their attributes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.errors import InputError
from engine.formats.gis.crs import LONLAT, is_lonlat, is_on_earth, is_projected, system_name, to_lonlat
from engine.formats.tables.table import Fault, Row, Table, Value, distinct_names
from engine.geometry.distance import extent_of
from engine.geometry.projection import unwrap
from engine.geometry.regions import polygons_of

# Outlines are only a backdrop, so they keep no detail finer than this share of their own size.
OUTLINE_DETAIL = 0.004

Ring = list[list[float]]


class Features(NamedTuple):
    """A shape is None where it is missing or broken. `crs` is the system that the file states, if any."""

    names: Sequence[str]
    attributes: Sequence[Sequence[Value]]
    shapes: Sequence[Any]
    crs: str | None
    notes: Sequence[str] = ()


def feature_table(name: str, features: Features, crs: str | None) -> Table:
    """A feature's row is its place in the file. A polygon stands for a point inside it."""
    if not len(features.shapes):
        raise InputError(f"{name} has no features.")
    shapes = shapely.force_2d(np.array(features.shapes, dtype=object))
    system, notes = _system_of(name, shapes, features.crs, crs)
    if system and system != LONLAT:
        shapes = shapely.transform(shapes, lambda xy: _converted(xy, system))
    rows, faults, outlines = [], [], {}
    for number, (shape, cells) in enumerate(zip(shapes, features.attributes, strict=True), start=1):
        try:
            point, outlines[number] = located(shape, degrees=system is not None)
        except ValueError as wrong:
            point = (0.0, 0.0)
            faults.append(Fault(name, number, "geometry", str(wrong)))
        rows.append(Row(number, [*point, *cells]))
    axes = ("longitude", "latitude") if system else ("x", "y")
    return Table(
        name,
        distinct_names([*axes, *features.names]),
        tuple(rows),
        notes=(*features.notes, *notes),
        faults=tuple(faults),
        outlines=outlines,
        geometry=axes,
        unknown_crs=system is None,
    )


def located(shape: Any, *, degrees: bool) -> tuple[tuple[float, float], list[Ring]]:
    """A point for the shape, and its outlines. Raises ValueError with the reason why it has none."""
    corners = shapely.get_coordinates(shape)
    if not len(corners):
        raise ValueError("it is missing or is not a valid shape.")
    if not (np.abs(corners) < 1e15).all():
        raise ValueError("its coordinates are no place on Earth.")
    if len(corners) == 1:
        return (float(corners[0, 0]), float(corners[0, 1])), []
    if not polygons_of(shape):
        raise ValueError(f"this {shape.geom_type} is neither one point nor an area.")
    if degrees:
        if np.abs(corners).max() > 360:
            raise ValueError(f"this {shape.geom_type} is not in longitude and latitude.")
        shape = shapely.transform(shape, lambda xy: np.column_stack([unwrap(xy[:, 0], corners[0, 0]), xy[:, 1]]))
    try:
        parts = polygons_of(shapely.make_valid(shape))
    except shapely.errors.ShapelyError:
        parts = []
    if not parts:
        raise ValueError("this polygon has no area.")
    inside = max(parts, key=lambda part: part.area).representative_point()
    detail = OUTLINE_DETAIL * extent_of(shapely.get_coordinates(shape))
    rings = [shapely.get_coordinates(part.exterior.simplify(detail)).round(6).tolist() for part in parts]
    return (float(unwrap(np.array(inside.x), 0.0)) if degrees else inside.x, inside.y), rings


def _system_of(name: str, shapes: Any, stated: str | None, given: str | None) -> tuple[str | None, list[str]]:
    """The system to read the shapes in, None if it is unknown, and what the user should be told."""
    if stated == LONLAT:
        return LONLAT, []
    try:
        stated = stated if stated and is_on_earth(stated) else None
    except InputError as error:
        if not given:
            raise InputError(f"{name} states a system that cannot be used (--crs names another). {error}") from None
        stated = None
    corners = np.abs(shapely.get_coordinates(shapes))
    could_be_degrees = not ((corners[:, 0] > 180) | (corners[:, 1] > 90)).any()
    # A system given for all files is not meant for one that is plainly in degrees, unless it is in degrees too.
    if system := stated or (given if given and not (could_be_degrees and is_projected(given)) else None):
        if is_lonlat(system):
            return LONLAT, []
        return system, [f"{name} was converted from {system_name(system)} to longitude and latitude."]
    if could_be_degrees:
        return LONLAT, [f"{name} states no coordinate system. Its numbers fit longitude and latitude, and are read so."]
    return None, []


def _converted(points: Floats, system: str) -> Floats:
    """What has no place becomes infinite, since a ring that starts with NaN is not closed."""
    return np.nan_to_num(np.column_stack(to_lonlat(points[:, 0], points[:, 1], system)), nan=np.inf)
