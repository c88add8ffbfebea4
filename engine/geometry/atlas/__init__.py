"""The world's coasts, borders, lakes and towns, which ship with the program. All points are longitude and latitude."""

from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.geometry.projection import unwrap

FILE = Path(__file__).with_name("world.npz")
STEP = 0.002  # degrees: about as fine as the sources are

Feature = Literal["land", "borders", "lakes"]


class Window(NamedTuple):
    """Its longitudes may run on past 180."""

    west: float
    south: float
    east: float
    north: float


def lines(feature: Feature, window: Window) -> list[Floats]:
    """The whole rings or lines that come near the window, at its longitudes."""
    points, ends, low, high = _lines(feature)
    found = []
    for turn in range(int(window.west // 360) - 1, int(window.east // 360) + 3):
        shift = np.array([360.0 * turn, 0])
        near = ((low + shift <= window[2:]) & (high + shift >= window[:2])).all(axis=1)
        found += [points[ends[row] : ends[row + 1]] + shift for row in np.flatnonzero(near)]
    return found


def towns(window: Window, most: int) -> dict[int, tuple[str, float, float]]:
    """The largest towns in the window, by their rank in the world."""
    (lon, lat), names, ends = _towns()
    lon = unwrap(lon, (window.west + window.east) / 2)
    inside = (window.west <= lon) & (lon <= window.east) & (window.south <= lat) & (lat <= window.north)
    return {
        row: (names[ends[row] + 1 : ends[row + 1]].decode(), lon[row], lat[row])
        for row in np.flatnonzero(inside)[:most].tolist()
    }


@cache
def _lines(feature: Feature) -> tuple[Floats, list[int], Floats, Floats]:
    with np.load(FILE) as packed:
        points, sizes = packed[feature].cumsum(axis=1).T * STEP, packed[f"{feature}_sizes"]
    ends = [0, *sizes.cumsum().tolist()]
    return points, ends, np.minimum.reduceat(points, ends[:-1]), np.maximum.reduceat(points, ends[:-1])


@cache
def _towns() -> tuple[Floats, bytes, list[int]]:
    with np.load(FILE) as packed:
        places, names = packed["towns"] * STEP, packed["names"]
    return places, names.tobytes(), [-1, *np.flatnonzero(names == ord("\n")).tolist(), len(names)]
