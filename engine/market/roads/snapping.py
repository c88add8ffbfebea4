"""Where points join the streets."""

from typing import NamedTuple, Self

import numpy as np
import shapely

from engine.basics.arrays import Bools, Floats, Ints
from engine.market.roads.shapes import Shapes


class Spots(NamedTuple):
    """For each point: its link, the share of the link that lies before it, and how many metres away it is."""

    links: Ints
    shares: Floats
    gaps: Floats

    def take(self, rows: Ints | slice) -> Self:
        return type(self)(self.links[rows], self.shares[rows], self.gaps[rows])

    @property
    def arcs(self) -> Ints:
        """Two for each point."""
        return np.column_stack([2 * self.links, 2 * self.links + 1]).ravel()

    def times_before(self, link_times: Ints) -> Floats:
        """From the start of each of `arcs` to the point."""
        return np.rint(link_times[self.links] * np.column_stack([self.shares, 1 - self.shares])).ravel()


class Snapper:
    """Finds the nearest spot on the chosen `lines`, which are in metres."""

    def __init__(self, lines: Shapes, chosen: Bools) -> None:
        self._lines, self.links = lines, np.flatnonzero(chosen)
        self._tree = shapely.STRtree(lines[self.links])

    def spots(self, points: Floats) -> Spots:
        shapes = shapely.points(points)
        (_, nearest), gaps = self._tree.query_nearest(shapes, return_distance=True, all_matches=False)
        lines = self._lines[self.links[nearest]]
        shares = shapely.line_locate_point(lines, shapes) / shapely.length(lines).clip(min=1e-9)
        return Spots(self.links[nearest], shares.clip(0, 1), gaps)
