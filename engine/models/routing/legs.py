"""How long it is from one of a zone's nodes to another. The nodes are its clients, then its depots, then the plant."""

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.market import Market


class StraightLegs:
    """The same in both directions, and measured when asked for, so a zone may be of any size."""

    def __init__(self, market: Market, points: Floats) -> None:
        self._market, self._points = market, points

    def between(self, origins: Ints, destinations: Ints) -> Floats:
        return self._market.measure(self._points[origins], self._points[destinations])

    def along(self, path: Ints) -> Floats:
        length = np.sqrt((np.diff(self._points[path], axis=0) ** 2).sum(axis=1))
        return np.floor(length + 0.5) if self._market.scenario.metric == "rounded" else length

    def among(self, nodes: Ints) -> "StraightLegs":
        return StraightLegs(self._market, self._points[nodes])


class DirectedLegs:
    """From a table of origins by destinations. A call on the way may shorten a trip, as where it lets a van turn."""

    def __init__(self, table: Floats) -> None:
        self._table = table

    def between(self, origins: Ints, destinations: Ints) -> Floats:
        return self._table[np.ix_(origins, destinations)]

    def along(self, path: Ints) -> Floats:
        return self._table[path[:-1], path[1:]]

    def among(self, nodes: Ints) -> "DirectedLegs":
        return DirectedLegs(self.between(nodes, nodes))


Legs = StraightLegs | DirectedLegs
