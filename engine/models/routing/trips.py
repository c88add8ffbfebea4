"""The minutes and the courses of trips on roads, remembered, so that a moved point is all that is measured again."""

import threading
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np

from engine.basics.arrays import Floats
from engine.market.roads import Network

MOST_TABLES, MOST_CELLS, MOST_COURSES = 1000, 20_000_000, 50_000

Spot = tuple[float, ...]


class TripBook:
    """Points are rows of longitude and latitude. A van goes as far as it must, so the clients' cut-off is ignored."""

    def __init__(self, network: Network) -> None:
        self._network, self._lock = network, threading.Lock()
        self._tables: dict[tuple[Spot, ...], Floats] = {}  # the one used last comes last
        self._courses: dict[tuple[Spot, Spot], Floats] = {}

    def minutes(self, points: Floats) -> Floats:
        """From each point to each, infinite where there is no way. The table is shared, and so read-only."""
        spots = tuple(map(tuple, points.tolist()))
        with self._lock:
            table = self._tables.pop(spots) if spots in self._tables else self._measured(points, spots)
            self._tables[spots] = table
            while len(self._tables) > MOST_TABLES or sum(kept.size for kept in self._tables.values()) > MOST_CELLS:
                del self._tables[next(iter(self._tables))]
        return table

    def _measured(self, points: Floats, spots: tuple[Spot, ...]) -> Floats:
        """Copies what it can from the table that has most of these points."""
        wanted, table = set(spots), np.empty((len(spots), len(spots)))
        likest = max(self._tables, key=lambda own: len(wanted.intersection(own)), default=())
        row_of = {spot: row for row, spot in enumerate(likest)}
        rows = np.array([row_of.get(spot, -1) for spot in spots])
        # A new point takes a search each way, unless all are measured afresh.
        known = (rows >= 0) & (2 * (rows >= 0).sum() > len(spots))
        if known.any():
            table[np.ix_(known, known)] = self._tables[likest][np.ix_(rows[known], rows[known])]
        table[~known] = self._network.minutes(points[~known], points, cutoff=False)
        table[np.ix_(known, ~known)] = self._network.minutes(points[known], points[~known], cutoff=False)
        table.flags.writeable = False
        return table

    def courses(self, stops: Floats) -> list[Floats]:
        """The line along the streets from each stop to the next."""
        legs = list(pairwise(map(tuple, stops.tolist())))
        with self._lock:
            if len(self._courses) > MOST_COURSES:
                self._courses.clear()
            for known, group in groupby(legs, key=self._courses.__contains__):
                if not known:
                    run = list(group)
                    found = self._network.paths(np.array([run[0][0], *(end for _, end in run)]))
                    self._courses.update(zip(run, found, strict=True))
            return [self._courses[leg] for leg in legs]


trips_on = lru_cache(maxsize=2)(TripBook)
