"""Where points join the streets."""

from typing import NamedTuple, Self

import numpy as np
import shapely

from engine.basics.arrays import Bools, Floats, Ints
from engine.market.roads.shapes import Shapes

TIE_METRES = 0.25  # the stored lines are not finer than this


class Spots(NamedTuple):
    """A point has one spot, or several where links are equally near, as at a junction. A trip may use any of them.

    Each spot has its point in `owners`, which never fall, a link, and the share of that link that lies before it.
    `gaps` are each point's metres from its spots.
    """

    owners: Ints
    links: Ints
    shares: Floats
    gaps: Floats

    @property
    def firsts(self) -> Ints:
        """Each point's first spot."""
        return np.flatnonzero(np.diff(self.owners, prepend=-1))

    @property
    def arcs(self) -> Ints:
        """Two for each spot."""
        return np.column_stack([2 * self.links, 2 * self.links + 1]).ravel()

    def apart(self) -> Self:
        """With each spot as a point of its own."""
        return self._replace(owners=np.arange(len(self.links)), gaps=self.gaps[self.owners])

    def times_before(self, link_times: Ints) -> Floats:
        """From the start of each of `arcs` to the spot."""
        return np.rint(link_times[self.links] * np.column_stack([self.shares, 1 - self.shares])).ravel()


class Snapper:
    """Finds the nearest spots on the chosen `lines`, which are in metres."""

    def __init__(self, lines: Shapes, chosen: Bools) -> None:
        self._lines, self.links = lines, np.flatnonzero(chosen)
        self._tree = shapely.STRtree(lines[self.links])

    def spots(self, points: Floats) -> Spots:
        shapes = shapely.points(points)
        _, gaps = self._tree.query_nearest(shapes, return_distance=True, all_matches=False)
        owners, near = self._tree.query(shapes, predicate="dwithin", distance=gaps + TIE_METRES)
        lines = self._lines[self.links[near]]
        shares = shapely.line_locate_point(lines, shapes[owners]) / shapely.length(lines).clip(min=1e-9)
        return Spots(owners, self.links[near], shares.clip(0, 1), gaps)
