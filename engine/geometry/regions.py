"""Areas of the map, as shapely geometry."""

from typing import Literal, NamedTuple

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.geometry.distance import extent_of
from engine.geometry.projection import Azimuthal, Projection, unwrap

MARGIN = 0.07


class Region(NamedTuple):
    """An area in the scenario's coordinates. `facility` counts from 0 in that side's list."""

    side: Literal["ours", "follower", "rival", "zone"]
    facility: int | None
    label: str
    shape: shapely.Geometry


class Frame:
    """The ground that regions divide: the points' convex hull with a margin.

    Shapes are built around the origin at unit size, because GEOS loses cells of points that lie far
    from the origin compared with their distance from each other.
    """

    def __init__(self, points: Floats, projection: Projection) -> None:
        self._projection = projection
        self._origin = (points.min(axis=0) + points.max(axis=0)) / 2
        self.scale = extent_of(points) or 1.0
        self.shape = shapely.multipoints(self.to_unit(points)).convex_hull.buffer(MARGIN, quad_segs=12)

    def to_unit(self, points: Floats) -> Floats:
        return (points - self._origin) / self.scale

    def from_unit(self, points: Floats) -> Floats:
        return points * self.scale + self._origin

    def to_scenario(self, shape: shapely.Geometry) -> shapely.Geometry:
        """A unit shape in the scenario's coordinates. Longitudes run on past 180 rather than jump."""
        projection = self._projection
        if not isinstance(projection, Azimuthal):
            return _mended(shapely.transform(shape, self.from_unit))

        def to_lonlat(points: Floats) -> Floats:
            lon, lat = projection.inverse(self.from_unit(points)).T
            return np.column_stack([unwrap(lon, projection.centre[0]), lat])

        return _mended(shapely.transform(shapely.segmentize(shape, 0.03), to_lonlat))

    def nearest_cells(self, points: Floats) -> list[shapely.Geometry]:
        """For each point of the plane, the unit shape nearest to it. Of equal points the first takes all."""
        outline = shapely.get_coordinates(self.shape)[:-1]
        return [self._cell(row, points, outline) for row in range(len(points))]

    def _cell(self, row: int, points: Floats, corners: Floats) -> shapely.Geometry:
        offsets = (points - points[row]) / self.scale
        gaps = np.hypot(*offsets.T)
        if (gaps[:row] == 0).any():
            return shapely.Polygon()
        centre = self.to_unit(points[row])
        for other in np.argsort(gaps):
            if len(corners) < 3 or gaps[other] / 2 > np.hypot(*(corners - centre).T).max():
                break
            if gaps[other] > 0:
                toward = offsets[other] / gaps[other]
                corners = clip(corners, toward, centre @ toward + gaps[other] / 2)
        return shapely.multipoints(corners).convex_hull if len(corners) >= 3 else shapely.Polygon()


def _mended(shape: shapely.Geometry) -> shapely.Geometry:
    """Rounding to the scenario's coordinates can make the sides of a thin part cross."""
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


def clip(corners: Floats, normal: Floats, limit: float) -> Floats:
    """The part of a convex polygon where `point @ normal <= limit`."""
    excess = corners @ normal - limit
    following, next_excess = np.roll(corners, -1, axis=0), np.roll(excess, -1)
    crosses = (excess <= 0) != (next_excess <= 0)
    along = np.divide(excess, excess - next_excess, out=np.zeros(len(corners)), where=crosses)
    crossings = corners + along[:, None] * (following - corners)
    return np.stack([corners, crossings], axis=1)[np.column_stack([excess <= 0, crosses])]


def polygons_of(shape: shapely.Geometry) -> list[shapely.Polygon]:
    """The parts of a shape that have an area."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]
