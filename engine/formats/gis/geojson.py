"""GeoJSON features as a table: their properties, with a longitude and latitude for each."""

import json
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from engine.basics import limits
from engine.errors import InputError
from engine.formats.files import File
from engine.formats.tables.table import Fault, Row, Table, Value, distinct_names
from engine.formats.text import parse_json
from engine.geometry.distance import extent_of
from engine.geometry.projection import unwrap
from engine.geometry.regions import polygons_of

# Outlines are only a backdrop, so they keep no detail finer than this share of their own size.
OUTLINE_DETAIL = 0.004
X, Y = "longitude", "latitude"


def read_geojson(file: File) -> Table:
    """A feature's row is its place in the file. A polygon stands for a point inside it."""
    data = parse_json(file)
    features = _features(data, file.name)
    properties = [_properties(feature) for feature in features]
    names = list(dict.fromkeys(name for own in properties for name in own))
    limits.require_at_most(2 * limits.MATRIX_CELLS, len(names) * len(features), "cells", file.name)
    rows, faults, outlines = [], [], {}
    for number, (feature, own) in enumerate(zip(features, properties, strict=True), start=1):
        try:
            point, outlines[number] = _located(feature.get("geometry"))
        except ValueError as wrong:
            point = (0.0, 0.0)
            faults.append(Fault(file.name, number, "geometry", str(wrong)))
        rows.append(Row(number, [*point, *(own.get(name, "") for name in names)]))
    table = Table(file.name, distinct_names([X, Y, *names]), tuple(rows), faults=tuple(faults))
    return replace(table, outlines=outlines, geometry=(X, Y))


def _features(data: Any, name: str) -> list[dict[str, Any]]:
    kind = data.get("type") if isinstance(data, dict) else None
    features = [data] if kind == "Feature" else data.get("features") if kind == "FeatureCollection" else None
    if not isinstance(features, list) or not features or not all(isinstance(feature, dict) for feature in features):
        raise InputError(f"{name} is JSON, but not a GeoJSON collection of features.")
    limits.require_at_most(limits.POINTS, len(features), "features", name)
    system = json.dumps(data.get("crs") or "4326")
    if not any(code in system for code in ("4326", "CRS84", "4269", "4258")):
        raise InputError(f"{name} is not in longitude and latitude: its crs is {system:.90}. Export it as EPSG:4326.")
    return features


def _properties(feature: dict[str, Any]) -> dict[str, Value]:
    def cell(value: Any) -> Value:
        if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= 2**53:
            return float(value)
        return (
            "" if value is None else value.strip() if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        )

    own = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
    if "id" in feature and not any(name.lower() == "id" for name in own):
        own = {"id": feature["id"]} | own
    return {name: cell(value) for name, value in own.items()}


def _located(geometry: Any) -> tuple[tuple[float, float], list[list[list[float]]]]:
    """A point for the geometry, and its outlines."""
    try:
        shape = shapely.force_2d(shapely.from_geojson(json.dumps(geometry, allow_nan=False)))
    except (shapely.errors.ShapelyError, ValueError):
        raise ValueError("it is missing or is not valid GeoJSON.") from None
    corners = shapely.get_coordinates(shape)
    if len(corners) == 1:
        return (float(corners[0, 0]), float(corners[0, 1])), []
    if not polygons_of(shape) or np.abs(corners).max() > 360:
        raise ValueError(f"this {shape.geom_type} is neither one point nor an area in longitude and latitude.")
    whole = shapely.transform(shape, lambda xy: np.column_stack([unwrap(xy[:, 0], corners[0, 0]), xy[:, 1]]))
    parts = polygons_of(shapely.make_valid(whole))
    if not parts:
        raise ValueError("this polygon has no area.")
    inside = max(parts, key=lambda part: part.area).representative_point()
    detail = OUTLINE_DETAIL * extent_of(shapely.get_coordinates(whole))
    rings = [shapely.get_coordinates(part.exterior.simplify(detail)).round(6).tolist() for part in parts]
    return (float(unwrap(np.array(inside.x), 0.0)), inside.y), rings
