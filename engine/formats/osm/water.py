"""The sea, lakes and rivers around the streets, simplified for drawing."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.basics.road_map import Water
from engine.formats.osm.source import Source

DETAIL = 1 / 8000  # of the frame's width; smaller bends are dropped, and so are ponds a few times that size
_AREAS = (("natural", "water"), ("waterway", "riverbank"), ("landuse", "reservoir"))
_LINES = (("natural", "coastline"), ("waterway", "river"), ("waterway", "canal"))


def read_water(source: Source, box: Floats) -> Iterator[tuple[Water, Floats]]:
    """Lines and rings within the box. The source's nodes have been read."""
    from osmium.filter import TagFilter

    frame = shapely.box(*box.ravel())
    areas, rivers, coasts = list(_lakes_in_pieces(source)), [], []
    for way in source.ways(TagFilter(*_AREAS, *_LINES)):
        if (line := _line(source, way)) is None or not line.envelope.intersects(frame):
            continue
        if way.tags.get("natural") == "coastline":
            coasts.append(line)
        elif way.tags.get("waterway") not in ("river", "canal"):
            areas.append(shapely.build_area(shapely.node(line)))
        elif "tunnel" not in way.tags:
            rivers.append(line)
    tolerance = DETAIL * float(np.ptp(box, axis=0).max())
    clipped = shapely.intersection(shapely.make_valid([*areas, *_sea(coasts, frame), *rivers, frame])[:-1], frame)
    for shape in shapely.get_parts(shapely.simplify(clipped, tolerance)):
        if isinstance(shape, shapely.LineString) and shape.length:
            yield Water.RIVER, shapely.get_coordinates(shape)
        elif isinstance(shape, shapely.Polygon) and shape.area > (4 * tolerance) ** 2:
            yield Water.SHORE, shapely.get_coordinates(shape.exterior)
            yield from ((Water.ISLAND, shapely.get_coordinates(ring)) for ring in shape.interiors)


def _line(source: Source, way: Any) -> Any:
    course = source.course(way)
    course = course[~np.isnan(course[:, 0])]
    return shapely.LineString(course) if len(course) > 1 else None


def _lakes_in_pieces(source: Source) -> Iterator[Any]:
    """A large lake's shore is a relation of several ways."""
    from osmium.filter import IdFilter, TagFilter

    lakes = [
        [member.ref for member in relation.members if member.type == "w" and member.ref > 0]
        for relation in source.objects("RELATION", TagFilter(*_AREAS))
    ]
    if wanted := {way for lake in lakes for way in lake}:
        lines = {way.id: _line(source, way) for way in source.ways(IdFilter(wanted))}
        for lake in lakes:
            if shores := [lines[way] for way in lake if lines.get(way)]:
                yield shapely.build_area(shapely.union_all(shores))


def _sea(coasts: list[Any], frame: Any) -> list[Any]:
    """Coasts cut the frame into faces, and have the sea on their right. A face that is also on their left is land."""
    if not coasts:
        return []
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all([*coasts, frame.exterior])]))
    courses = [shapely.get_coordinates(coast) for coast in coasts]
    middles = np.vstack([(course[1:] + course[:-1]) / 2 for course in courses])
    right = np.vstack([np.diff(course, axis=0) for course in courses])[:, ::-1] * [1e-3, -1e-3]
    shapely.prepare(faces)

    def beside(face: Any, side: Floats) -> int:
        return int(shapely.contains_xy(face, *(middles + side).T).sum())

    return [face for face in faces if beside(face, right) > 10 * beside(face, -right)]
