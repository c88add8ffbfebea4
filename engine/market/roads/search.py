"""Quickest trips between spots on the streets, by scipy's Dijkstra. Times are in the stored unit."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints, members_of, starts_of
from engine.basics.road_map import CLOSED, PER_MINUTE
from engine.market.roads.graph import Graph, sparse
from engine.market.roads.snapping import Spots

BATCH_CELLS = 4_000_000  # a search gives a time for every node, so only so many are made at once
WIDENING = (2 * PER_MINUTE, 8 * PER_MINUTE, np.inf)  # most legs of a route are short, and so are searched for nearby


class Route(NamedTuple):
    """From one spot to another. `arcs` follow the first one's link and include the second's; none if it is the same."""

    start: int
    arcs: Ints
    end: int


class Searcher:
    """Each search adds a node for every origin, and then for every destination, after the graph's states."""

    def __init__(self, graph: Graph, link_times: Ints) -> None:
        self._link_times, self._arcs, self._states = link_times, graph.arcs, len(graph.arcs)
        self._edges = sparse(self._states, graph.tails, graph.heads, graph.times)
        self._tails = np.repeat(np.arange(self._states), np.diff(self._edges.indptr))
        self._by_arc = np.argsort(graph.arcs, kind="stable")
        self._arc_starts = starts_of(np.bincount(graph.arcs))

    def times(self, origins: Spots, destinations: Spots, limit: float, on_share: Callable[[float], object]) -> Floats:
        """Origins by destinations, searching from whichever are fewer. Trips over `limit` may be given as infinite."""
        from scipy.sparse.csgraph import dijkstra

        edges, sources, targets = self._joined(origins, destinations)
        times = view = np.empty((len(sources), len(targets)))
        if len(targets) < len(sources):
            edges, sources, targets, view = edges.T.tocsr(), targets, sources, times.T
        step = max(1, BATCH_CELLS // edges.shape[0])
        for first in range(0, len(sources), step):
            on_share(first / len(sources))
            view[first : first + step] = dijkstra(edges, indices=sources[first : first + step], limit=limit)[:, targets]
        rows, columns, direct = self._along_one_link(origins, destinations)
        np.minimum.at(times, (origins.owners[rows], destinations.owners[columns]), direct)
        return times

    def routes(self, stops: Spots) -> Iterator[Route | None]:
        """From each stop to the next; None where there is no way."""
        from scipy.sparse.csgraph import dijkstra

        spots = stops.apart()
        edges, sources, targets = self._joined(spots, spots)
        rows, columns, direct = self._along_one_link(spots, spots)
        for here, there in pairwise(np.split(spots.owners, stops.firsts[1:])):
            along = np.flatnonzero(np.isin(rows, here) & np.isin(columns, there) & (direct < np.inf))
            for limit in WIDENING:
                times, previous, source = dijkstra(
                    edges, indices=sources[here], min_only=True, return_predecessors=True, limit=limit
                )
                end = there[times[targets[there]].argmin()]
                if direct[along].min(initial=times[targets[end]]) <= limit:
                    break
            if len(along) and direct[pair := along[direct[along].argmin()]] <= times[targets[end]]:
                yield Route(rows[pair], np.empty(0, dtype=int), columns[pair])
            elif times[targets[end]] == np.inf:
                yield None
            else:
                states = [previous[targets[end]]]
                while previous[states[-1]] < self._states:
                    states.append(previous[states[-1]])
                yield Route(source[targets[end]] - self._states, self._arcs[states[::-1]], end)

    def _joined(self, origins: Spots, destinations: Spots) -> tuple[Any, Ints, Ints]:
        sources = self._states + np.arange(len(origins.gaps))
        targets = self._states + len(sources) + np.arange(len(destinations.gaps))
        leaver, edge = members_of(self._edges.indptr, origins.arcs)
        comer, place = members_of(self._arc_starts, destinations.arcs)
        passable = self._link_times.ravel()[destinations.arcs[comer]] != CLOSED
        comer, place = comer[passable], place[passable]
        leaving = self._edges.data[edge] - origins.times_before(self._link_times)[leaver]
        edges = sparse(
            self._states + len(sources) + len(targets),
            np.concatenate([self._tails, self._by_arc[place], sources[origins.owners[leaver // 2]]]),
            np.concatenate([self._edges.indices, targets[destinations.owners[comer // 2]], self._edges.indices[edge]]),
            np.concatenate([self._edges.data, destinations.times_before(self._link_times)[comer], leaving]),
        )
        return edges, sources, targets

    def _along_one_link(self, origins: Spots, destinations: Spots) -> tuple[Ints, Ints, Floats]:
        """The pairs of spots that share a link, and the time between them without leaving it."""
        starts = starts_of(np.bincount(destinations.links, minlength=len(self._link_times)))
        rows, place = members_of(starts, origins.links)
        columns = np.argsort(destinations.links, kind="stable")[place]
        ahead = destinations.shares[columns] - origins.shares[rows]
        whole = self._link_times[origins.links[rows], (ahead < 0).astype(int)]
        return rows, columns, np.where((whole == CLOSED) & (ahead != 0), np.inf, np.rint(np.abs(ahead * whole)))
