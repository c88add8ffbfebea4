"""The graph that trips are searched on. Its nodes are *states*: about to travel an arc, with what matters of the past.

State n is plain arc n, where trips begin. An arc has further states where a ban runs over several links, and where
through traffic is barred.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints, starts_of
from engine.basics.road_map import CLOSED, RoadArrays, Rule
from engine.market.roads.turns import Turns

LARGE_PART = 2000  # states; a part of this size is a town of its own, not a yard behind a gate


class Graph(NamedTuple):
    """An edge's time is that of its tail's arc and of the turn after it."""

    arcs: Ints  # of each state
    tails: Ints
    heads: Ints
    times: Floats


def graph_of(arrays: RoadArrays, turns: Turns) -> tuple[Graph, Bools]:
    """The graph, and the links that can be both reached and left."""
    times = arrays.times.ravel()
    plain = Graph(np.arange(len(times)), turns.before, turns.after, times[turns.before] + turns.times)
    runs = np.split(arrays.ban_arcs, starts_of(arrays.ban_sizes)[1:])[:-1]
    graph = _with_bans(plain, {tuple(run.tolist()) for run in runs})
    parts = parts_of(len(graph.arcs), graph.tails, graph.heads)
    sizes = np.bincount(parts)
    connected = np.zeros(len(arrays.rules), dtype=bool)
    connected[graph.arcs[sizes[parts] >= min(LARGE_PART, sizes.max() / 2)] // 2] = True
    if (arrays.rules & Rule.NO_THROUGH).any():
        graph = _without_through_traffic(graph, ~_public_core(arrays)[graph.arcs // 2])
    return graph, connected


def sparse(size: int, tails: Ints, heads: Ints, times: Floats) -> Any:
    """Built row by row, since scipy would otherwise add up two edges between the same nodes."""
    from scipy.sparse import csr_array

    order, rows = np.argsort(tails, kind="stable"), starts_of(np.bincount(tails, minlength=size))
    return csr_array((times[order], heads[order].astype(np.int32), rows.astype(np.int32)), shape=(size, size))


def parts_of(size: int, tails: Ints, heads: Ints, connection: str = "strong") -> Ints:
    """The number of each node's connected part."""
    from scipy.sparse.csgraph import connected_components

    edges = sparse(size, tails, heads, np.ones(len(tails)))
    edges.sum_duplicates()
    return connected_components(edges, connection=connection)[1]


def _with_bans(graph: Graph, bans: set[tuple[int, ...]]) -> Graph:
    """A state remembers the longest run of its last arcs with which some ban begins."""
    count = len(graph.arcs)
    pasts = sorted({ban[:length] for ban in bans for length in range(2, len(ban))})
    states = {past: count + number for number, past in enumerate(pasts)}
    firsts = sorted({ban[0] for ban in bans})
    starts = starts_of(np.bincount(graph.tails, minlength=count))
    edges = []
    for past, state in ({(arc,): arc for arc in firsts} | states).items():
        for edge in range(starts[past[-1]], starts[past[-1] + 1]):
            run = (*past, int(graph.heads[edge]))
            endings = [run[first:] for first in range(len(past))]
            if bans.isdisjoint(endings):
                edges.append((state, next((states[own] for own in endings if own in states), run[-1]), edge))
    tails, heads, copied = np.array(edges, dtype=int).reshape(-1, 3).T
    kept = ~np.isin(graph.tails, firsts)
    return Graph(
        np.concatenate([graph.arcs, np.array([past[-1] for past in pasts], dtype=int)]),
        np.concatenate([graph.tails[kept], tails]),
        np.concatenate([graph.heads[kept], heads]),
        np.concatenate([graph.times[kept], graph.times[copied]]),
    )


def _public_core(arrays: RoadArrays) -> Bools:
    """The links of the largest part within which public streets lead everywhere."""
    public = arrays.rules & Rule.NO_THROUGH == 0
    used = ((arrays.times != CLOSED) & public[:, None]).ravel()
    tails, heads = arrays.junctions.ravel(), arrays.junctions[:, ::-1].ravel()
    parts = parts_of(int(tails.max()) + 1, tails[used], heads[used])
    return public & (parts[arrays.junctions] == np.bincount(parts).argmax()).all(axis=1)


def _without_through_traffic(graph: Graph, outside: Bools) -> Graph:
    """A trip that leaves the public core goes on in a copy of what is `outside` it, from which no edge leads back."""
    copy = np.where(outside, len(graph.arcs) + np.cumsum(outside) - 1, np.arange(len(outside)))
    within = outside[graph.tails] & outside[graph.heads]
    heads = np.where(outside[graph.tails], graph.heads, copy[graph.heads])
    return Graph(
        np.concatenate([graph.arcs, graph.arcs[outside]]),
        np.concatenate([graph.tails, copy[graph.tails[within]]]),
        np.concatenate([heads, copy[graph.heads[within]]]),
        np.concatenate([graph.times, graph.times[within]]),
    )
