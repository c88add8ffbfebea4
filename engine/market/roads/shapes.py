"""A network's geometry: its streets and water as shapes, and the flat plane on which points are matched to them."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.basics.arrays import Floats, Ints, starts_of
from engine.basics.road_map import PER_DEGREE, RoadArrays, Water
from engine.geometry.projection import EARTH_RADIUS_KM, unwrap

Shapes = NDArray[Any]
METRES_PER_DEGREE = EARTH_RADIUS_KM * 1000 * np.pi / 180


class Streets(NamedTuple):
    """A shapely line for each link, in longitude and latitude, and its `Street` class."""

    lines: Shapes
    classes: Ints


class Waters(NamedTuple):
    """Shapely polygons for the sea, lakes and wide rivers, and lines for other rivers, in longitude and latitude."""

    areas: list[Any]
    rivers: list[Any]


class Flat:
    """Metres east and north of a network's middle. Only short lengths are taken on it."""

    def __init__(self, lonlat: Floats) -> None:
        self.middle = (lonlat.min(axis=0) + lonlat.max(axis=0)) / 2
        self.scale = METRES_PER_DEGREE * np.array([np.cos(np.radians(self.middle[1])), 1])

    def forward(self, lonlat: Floats) -> Floats:
        return (np.column_stack([unwrap(lonlat[:, 0], self.middle[0]), lonlat[:, 1]]) - self.middle) * self.scale

    def inverse(self, points: Floats) -> Floats:
        return points / self.scale + self.middle


def lines_of(points: Floats, sizes: Ints) -> Shapes:
    return shapely.linestrings(points, indices=np.repeat(np.arange(len(sizes)), sizes))


def waters_of(arrays: RoadArrays) -> Waters:
    outlines: list[list[Floats]] = []
    rivers = []
    runs = np.split(arrays.water_points / PER_DEGREE, starts_of(arrays.water_sizes)[1:])[:-1]
    for kind, points in zip(arrays.water_kinds.tolist(), runs, strict=True):
        if kind == Water.RIVER:
            rivers.append(shapely.LineString(points))
        elif kind == Water.SHORE:
            outlines.append([points])
        elif outlines:
            outlines[-1].append(points)
    return Waters([shapely.Polygon(shore, islands) for shore, *islands in outlines], rivers)
