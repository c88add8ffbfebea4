"""Travel time over the ground: a grid whose cells each take the minutes of the street nearest to them.

Territories, shares and bands on roads are all read from it. Ground away from any street, or under water, is left out.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
import shapely

from engine.basics.arrays import Bools, Floats, Ints
from engine.geometry.contours import above
from engine.geometry.distance import distances_between
from engine.geometry.regions import MARGIN
from engine.market.points import Market, coordinates_of
from engine.market.roads import Network, network_of
from engine.market.roads.network import NEAR_METRES
from engine.market.roads.shapes import Flat
from engine.result import Facility
from engine.scenario import Place, Scenario

Stores = Sequence[Place | Facility]
Measure = Callable[[Stores], Floats]  # the distances of stores (rows) from some points (columns)

CELLS = 260  # along the longer side
NARROWEST_METRES = 500.0
NOBODY = -1
STORES_AT_ONCE, MOST_REMEMBERED = 50, 1000
# Rounds the cells' corners off. The middle is heavy enough for an area of one cell to survive.
SMOOTHING = np.array([1, 5, 1]) / 7


class TravelGrid:
    """Cells that share a nearest street share a *spot*. Values are worked out for spots, then spread over the cells."""

    def __init__(self, network: Network, low: Floats, high: Floats) -> None:
        """`low` and `high` are its corners, in metres on the network's plane."""
        from scipy.spatial import KDTree

        self._network, self._flat = network, Flat(network.box)
        self._cell = float((high - low).max()) / CELLS
        self._x, self._y = (np.arange(low[axis], high[axis] + 2 * self._cell, self._cell) for axis in range(2))
        self.longitudes, self.latitudes = (
            metres / self._flat.scale[axis] + self._flat.middle[axis] for axis, metres in enumerate((self._x, self._y))
        )
        streets = KDTree(self._flat.forward(network.minutes_to(np.empty((0, 2))).points))
        cells = np.stack(np.meshgrid(self._x, self._y), axis=-1)
        gaps, nearest = streets.query(cells, distance_upper_bound=max(NEAR_METRES, 2 * self._cell))
        self._covered = np.isfinite(gaps) & ~self._under_water()
        self._samples, self._spot = np.unique(nearest[self._covered], return_inverse=True)
        self._known: dict[tuple[float, float], Floats] = {}

    def minutes(self, stores: Stores) -> Floats:
        """Stores by spots, infinite beyond the scenario's cut-off."""
        minutes = self.minutes_without_cutoff(stores)
        minutes[minutes > (self._network.roads.cutoff or np.inf)] = np.inf
        return minutes

    def minutes_without_cutoff(self, stores: Stores) -> Floats:
        # Most stores stand where they did before the last edit.
        places: list[tuple[float, float]] = list(map(tuple, coordinates_of(stores).tolist()))
        known = self._known if len(self._known) < MOST_REMEMBERED else {}
        new = list(dict.fromkeys(place for place in places if place not in known))
        for start in range(0, len(new), STORES_AT_ONCE):
            some = new[start : start + STORES_AT_ONCE]
            minutes = self._network.minutes_to(np.array(some), cutoff=False).minutes[self._samples]
            known.update(zip(some, minutes.T.astype(np.float32), strict=True))
        self._known = known
        return np.array([known[place] for place in places], dtype=float).reshape(len(places), len(self._samples))

    def reached(self, stores: Stores) -> Bools:
        """Whether each spot has any of the stores in reach."""
        return self.minutes(stores).min(axis=0, initial=np.inf) < np.inf

    def spread(self, values: Floats | Ints, elsewhere: float = np.nan) -> Floats:
        """The spots' values, by latitude and longitude."""
        cells = np.full(self._covered.shape, elsewhere, dtype=float)
        cells[self._covered] = values[self._spot]
        return cells

    def areas(self, owners: Ints, count: int) -> list[shapely.Geometry]:
        """For each of `count` owners, the ground of its spots, in longitude and latitude. No two overlap."""
        from scipy import ndimage

        def area(label: int, rows: slice, columns: slice) -> shapely.Geometry:
            height = np.pad(labels[rows, columns] == label, 1).astype(float)
            for axis in range(2):
                height = ndimage.convolve1d(height, SMOOTHING, axis, mode="constant")
            x = self._x[0] + self._cell * np.arange(columns.start - 1, columns.stop + 1)
            y = self._y[0] + self._cell * np.arange(rows.start - 1, rows.stop + 1)
            return shapely.transform(above(x, y, height, 0.5), self._flat.inverse)

        labels = self.spread(owners, NOBODY).astype(int) + 1
        boxes = ndimage.find_objects(labels, count)[:count]
        return [area(label, *box) if box else shapely.Polygon() for label, box in enumerate(boxes, start=1)]

    def _under_water(self) -> Bools:
        wet = np.zeros((len(self._y), len(self._x)), dtype=bool)
        for water in self._network.water.areas:
            west, south, east, north = water.bounds
            rows, columns = (
                slice(*self.latitudes.searchsorted([south, north])),
                slice(*self.longitudes.searchsorted([west, east])),
            )
            wet[rows, columns] |= shapely.contains_xy(water, self.longitudes[columns], self.latitudes[rows, None])
        return wet


def straight_to(market: Market, points: Floats) -> Measure:
    """What stands in for a grid's minutes where there are no roads. `points` are on the market's plane."""
    return lambda stores: distances_between(market.on_plane(stores), points)


def market_grid(scenario: Scenario) -> TravelGrid:
    """Over the market, as far as its streets were read. Its corners move in steps, so most edits keep it."""
    network = network_of(scenario)
    flat = Flat(network.box)
    points = flat.forward(coordinates_of([*scenario.clients, *scenario.sites, *scenario.rivals]))
    points = points.clip(*flat.forward(network.box))
    low, high = points.min(axis=0), points.max(axis=0)
    width = max(*(high - low), NARROWEST_METRES)
    step = 2 ** np.floor(np.log2(width / 8))
    return _grid(
        network, *np.floor((low - MARGIN * width) / step) * step, *np.ceil((high + MARGIN * width) / step) * step
    )


def territories(scenario: Scenario, owners: Ints, count: int) -> list[shapely.Geometry]:
    """The areas of the market grid's owners, within the market: its points' convex hull with a margin."""
    flat = Flat(network_of(scenario).box)
    points = flat.forward(coordinates_of([*scenario.clients, *scenario.sites, *scenario.rivals]))
    width = max(*np.ptp(points, axis=0), NARROWEST_METRES)
    market = shapely.transform(shapely.multipoints(points).convex_hull.buffer(MARGIN * width), flat.inverse)
    return [shapely.make_valid(area) & market for area in market_grid(scenario).areas(owners, count)]


def least(costs: Floats) -> Ints:
    """For each spot, the first store of least cost, or NOBODY where none is in reach."""
    return np.vstack([np.full(costs.shape[1], np.inf), costs]).argmin(axis=0) - 1


def bands(scenario: Scenario, store: Place | Facility, limits: Sequence[float]) -> list[shapely.Geometry]:
    """The ground from which the store is within each of the rising `limits`, and not within the one before."""
    network = network_of(scenario)
    grid = _grid(network, *Flat(network.box).forward(network.box).ravel())
    band = np.searchsorted(limits, grid.minutes_without_cutoff([store])[0])
    return grid.areas(np.where(band < len(limits), band, NOBODY), len(limits))


@lru_cache(maxsize=6)
def _grid(network: Network, left: float, bottom: float, right: float, top: float) -> TravelGrid:
    return TravelGrid(network, np.array([left, bottom]), np.array([right, top]))
