"""A result's regions, facilities and routes as GeoJSON, in the scenario's own coordinates."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely

from engine import catalog
from engine.basics.arrays import Floats
from engine.exports.tables import facilities
from engine.formats.document import Answer
from engine.geometry.projection import unwrap
from engine.geometry.regions import polygons_of
from engine.market import coordinates_of
from engine.models.routing.streets import courses, joined
from engine.scenario import Scenario

# GeoJSON that names no system is read as degrees. GDAL, and so QGIS, honours this one.
NOT_ON_EARTH = 'LOCAL_CS["Plane coordinates, not longitude and latitude",UNIT["unknown",1]]'


def feature_collection(answer: Answer) -> bytes:
    geographic = answer.scenario.coordinates == "lonlat"
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": None if shape is None else _geometry(_within_the_globe(shape) if geographic else shape),
        }
        for properties, shape in _shapes(answer)
    ]
    system = {} if geographic else {"crs": {"type": "name", "properties": {"name": NOT_ON_EARTH}}}
    return json.dumps(
        {"type": "FeatureCollection", "name": answer.scenario.name, **system, "features": features}
    ).encode()


def _shapes(answer: Answer) -> Iterator[tuple[Mapping[str, Any], shapely.Geometry | None]]:
    scenario, result = answer
    for region in catalog.model(result.model).regions(*answer):
        if parts := polygons_of(region.shape):
            yield {"kind": "region", "side": region.side, "name": region.label}, shapely.multipolygons(parts)
    for row, facility in zip(facilities(*answer), (*result.facilities, *result.follower), strict=True):
        own = {"kind (yours)" if name == "kind" else name: value for name, value in row.items()}
        yield own | {"kind": "facility"}, None if facility.x is None else shapely.Point(facility.x, facility.y)
    clients, depots = {client.id: client for client in scenario.clients}, {f.zone: f for f in result.facilities}
    for number, route in enumerate(result.routes, start=1):
        stops = coordinates_of([depots[route.zone], *(clients[stop] for stop in route.stops), depots[route.zone]])
        yield (
            {"kind": "route", "zone": route.zone, "route": number, "stops": route.stops, **route.figures},
            _line(scenario, stops),
        )
    if scenario.roads and scenario.plant:
        for depot in (facility for facility in result.facilities if "haul" in facility.figures):
            trunk = {"kind": "trunk", "zone": depot.zone, "site": depot.site, "haul": depot.figures["haul"]}
            yield trunk, _line(scenario, coordinates_of([scenario.plant, depot]))


def _line(scenario: Scenario, stops: Floats) -> shapely.LineString:
    """In the direction driven."""
    path = joined(courses(scenario, stops))
    if scenario.coordinates == "lonlat":
        path[:, 0] = unwrap(path[:, 0], path[0, 0])
    return shapely.LineString(path)


def _within_the_globe(shape: shapely.Geometry) -> shapely.Geometry:
    """Cut at the 180th meridian, as RFC 7946 asks."""
    west, _, east, _ = shape.bounds
    if west >= -180 and east <= 180:
        return shape
    turns = (shapely.transform(shape, lambda xy, shift=shift: xy + np.array([shift, 0])) for shift in (-360, 0, 360))
    parts = shapely.get_parts(
        [shapely.make_valid(turn).intersection(shapely.box(-180, -90, 180, 90)) for turn in turns]
    )
    dimension = int(shapely.get_dimensions(shape))
    kept = [part for part in parts if not part.is_empty and shapely.get_dimensions(part) == dimension]
    return kept[0] if dimension == 0 else (shapely.multilinestrings, shapely.multipolygons)[dimension - 1](kept)


def _geometry(shape: shapely.Geometry) -> Any:
    return json.loads(shapely.to_geojson(shapely.orient_polygons(shape)))
