"""What lies behind a market in longitude and latitude: the sea, lakes, borders and towns around it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from dashboard.figures.ground import Sheet, as_lines, fill, sheet, stroke
from dashboard.figures.screen import Screen, from_mercator, mercator
from dashboard.figures.style import NEUTRAL, WATER, label, tint
from engine.basics.arrays import Floats
from engine.geometry import atlas
from engine.geometry.atlas import Window

CREDIT = "Natural Earth · GeoNames (CC BY 4.0)"
REACH = 2.0  # from the market's centre to the backdrop's edge, in widths of the market
DETAIL = 1 / 1200  # of the market's width
NARROWEST = 0.05  # degrees
TOWNS = 120  # in the whole backdrop, and as many again in the market itself
# Degrees to a pixel. Any closer, these outlines are so coarse that they would put clients in the water.
FINEST_COAST, FINEST_LAKES = 1.2e-4, 1.2e-3
FINEST_BESIDE_STREETS = 8e-4

Town = tuple[str, float, float]  # its name, and its place on the map


class Backdrop(NamedTuple):
    sheets: tuple[Sheet | None, ...] = ()
    towns: tuple[Town, ...] = ()  # the largest first


def backdrop(screen: Screen, *, streets: bool = False) -> Backdrop:
    """With `streets`, the coarse outlines give way sooner."""
    if not screen.geographic or not len(screen.points):
        return Backdrop()
    low, high = screen.points.min(axis=0), screen.points.max(axis=0)
    # In coarse steps, so that an edit seldom calls for a new one.
    width = float(2 ** (np.ceil(2 * np.log2(max(*(high - low), NARROWEST))) / 2))
    x, y = (np.round((low + high) / 2 / width * 8) * width / 8).tolist()
    return _around(x, y, width, FINEST_BESIDE_STREETS if streets else FINEST_COAST)


@lru_cache(maxsize=16)
def _around(x: float, y: float, width: float, finest: float) -> Backdrop:
    box = _box(x, y, REACH * width)
    window = _window(box)

    def rings(feature: atlas.Feature) -> list[Floats]:
        # Pressing a ring into the box keeps what it encloses there, and unlike cutting it cannot fail.
        return [_thinned(mercator(ring).clip(*box), DETAIL * width) for ring in atlas.lines(feature, window)]

    def simple(lines: object) -> list[shapely.Geometry]:
        return shapely.simplify(lines, DETAIL * width, preserve_topology=False)

    edge = shapely.get_coordinates(shapely.box(*box.ravel()))
    borders = shapely.clip_by_rect(as_lines(list(map(mercator, atlas.lines("borders", window)))), *box.ravel())
    water = fill(tint(WATER, 0.2))
    sheets = (
        sheet(simple(as_lines([edge, *rings("land")])), water, finest=finest),
        sheet(simple(as_lines(rings("lakes"))), water, finest=FINEST_LAKES),
        sheet(simple(shapely.get_parts(borders)), stroke(tint(NEUTRAL, 0.75), 1.2), finest=finest),
    )
    found = atlas.towns(window, TOWNS) | atlas.towns(_window(_box(x, y, 0.6 * width)), TOWNS)
    towns = [found[rank] for rank in sorted(found)]
    places = mercator(np.array([town[1:] for town in towns]).reshape(-1, 2)).round(4).tolist()
    return Backdrop(sheets, tuple((label(name), x, y) for (name, _, _), (x, y) in zip(towns, places, strict=True)))


def _box(x: float, y: float, reach: float) -> Floats:
    """The lower and the upper corner, no further than the world goes."""
    reach = min(reach, 360)
    return np.array([[x - reach, max(y - reach, -270)], [x + reach, min(y + reach, 270)]])


def _window(box: Floats) -> Window:
    return Window(*from_mercator(box).ravel().tolist())


def _thinned(ring: Floats, detail: float) -> Floats:
    """Without the points that stay in one cell of a grid. This is far quicker than simplifying them away."""
    cells = np.floor(ring / detail)
    return ring[np.r_[True, (cells[1:-1] != cells[:-2]).any(axis=1), True]]
