"""GeoJSON's features."""

import json
from typing import Any

import numpy as np
import shapely

from engine.basics import limits
from engine.errors import InputError
from engine.formats.gis.crs import LONLAT
from engine.formats.gis.features import Features
from engine.formats.tables.records import columns_of


def is_geojson(data: Any) -> bool:
    first = data[0] if isinstance(data, list) and data else data
    return isinstance(first, dict) and first.get("type") in ("Feature", "FeatureCollection")


def read_geojson(data: Any, name: str) -> Features:
    """A collection, a list of features, or one feature."""
    collection = data if isinstance(data, dict) else {"features": data}
    features = [data] if collection.get("type") == "Feature" else collection.get("features")
    if not isinstance(features, list) or not features or not all(isinstance(feature, dict) for feature in features):
        raise InputError(f"{name} is JSON, but not a GeoJSON collection of features.")
    limits.require_at_most(limits.POINTS, len(features), "features", name)
    shapes = [_shape(feature.get("geometry")) for feature in features]
    names, attributes = columns_of([_properties(feature) for feature in features], name)
    return Features(names, attributes, shapes, _system(collection.get("crs"), shapes))


def _system(crs: Any, shapes: list[Any]) -> str | None:
    """The standard says degrees, but programs write metres too and do not always say so."""
    if not crs:
        beyond = np.abs(shapely.get_coordinates(shapes)).max(axis=1) > 360
        return None if 2 * beyond.sum() > len(beyond) else LONLAT
    said = crs.get("properties", crs) if isinstance(crs, dict) else crs
    if isinstance(said, dict):
        said = said.get("name") or said.get("code") or said.get("href") or json.dumps(said)
    return LONLAT if str(said).endswith(("CRS84", ":4326")) else str(said)


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    own = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
    if "id" in feature and not any(name.lower() == "id" for name in own):
        return {"id": feature["id"]} | own
    return own


def _shape(geometry: Any) -> Any:
    try:
        return shapely.from_geojson(json.dumps(geometry, allow_nan=False))
    except (shapely.errors.ShapelyError, ValueError):
        return None
