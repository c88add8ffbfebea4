"""A tour as an array, changed by reversals that are logged so that they can be undone."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.geometry.distance import extent_of
from engine.search.kernels import kernel_leaf, runtime_int

NEAREST = 5
MOST_NEIGHBOURS = 8


class Roads(NamedTuple):
    """`near[a]` lists the nodes worth linking to a, the closest first; `near_length[a]` their distances."""

    xy: Floats
    rounded: bool
    near: Ints
    near_length: Floats


class Tour(NamedTuple):
    """`order[place[a]] == a`. `log[:logged[0]]` holds the exchanges made since the log was cleared."""

    order: Ints
    place: Ints
    log: Ints
    logged: Ints


def roads_between(xy: Floats, *, rounded: bool) -> Roads:
    """Neighbours are each node's nearest few and its Delaunay neighbours, which also bridge clusters."""
    from scipy.spatial import Delaunay, KDTree

    count, width = len(xy), min(MOST_NEIGHBOURS, len(xy) - 1)
    # The jitter parts coincident and collinear points, which have no triangulation.
    unit = (xy - xy.mean(axis=0)) / (extent_of(xy) or 1) + np.random.default_rng(0).normal(0, 1e-7, xy.shape)
    closest = KDTree(unit).query(unit, range(2, width + 2))[1]
    pairs = np.arange(count)[:, None] * count + closest
    wanted = pairs[:, :NEAREST].ravel()
    if count > MOST_NEIGHBOURS + 1:
        starts, ends = Delaunay(unit, qhull_options="QJ").vertex_neighbor_vertices
        wanted = np.r_[wanted, np.repeat(np.arange(count), np.diff(starts)) * count + ends]
    # Each node's wanted pairs come first; its other close ones only fill the row.
    every, first_seen = np.unique(np.r_[wanted, pairs.ravel()], return_index=True)
    node, other = np.divmod(every, count)
    ranked = np.lexsort((np.hypot(*(unit[node] - unit[other]).T), first_seen >= len(wanted), node))
    near = other[ranked][np.searchsorted(node, np.arange(count))[:, None] + np.arange(width)]
    length = np.sqrt(((xy[near] - xy[:, None]) ** 2).sum(axis=2))
    by_length = length.argsort(axis=1, kind="stable")
    near, length = np.take_along_axis(near, by_length, 1), np.take_along_axis(length, by_length, 1)
    return Roads(
        np.ascontiguousarray(xy), rounded, near.astype(np.int64), np.floor(length + 0.5) if rounded else length
    )


def tour_through(cycle: Ints) -> Tour:
    order = cycle.astype(np.int32)
    return Tour(order, np.argsort(order).astype(np.int32), np.empty((4096, 4), np.int64), np.zeros(1, np.int64))


@kernel_leaf
def distance(roads: Roads, a: int, b: int) -> float:
    dx, dy = roads.xy[a, 0] - roads.xy[b, 0], roads.xy[a, 1] - roads.xy[b, 1]
    length = math.sqrt(dx * dx + dy * dy)
    return np.floor(length + 0.5) if roads.rounded else length


@kernel_leaf
def step(tour: Tour, node: int, way: int) -> int:
    """The next node (way 1) or the one before (way -1)."""
    at = tour.place[node] + way
    return runtime_int(tour.order[0 if at == len(tour.order) else at])


@kernel_leaf
def between(tour: Tour, a: int, b: int, c: int, way: int) -> bool:
    """Whether b is met on the way from a to c, ends included."""
    first, middle, last = way * tour.place[a], way * tour.place[b], way * tour.place[c]
    return first <= middle <= last if first <= last else middle >= first or middle <= last


@kernel_leaf
def _reverse(tour: Tour, a: int, b: int, d: int) -> None:
    """Reverse the path from b to d, which leads away from a."""
    order, place, size = tour.order, tour.place, len(tour.order)
    if step(tour, a, runtime_int(1)) != b:
        b, d = d, b
    left, right = runtime_int(place[b]), runtime_int(place[d])
    span = (right - left) % size + 1
    if 2 * span > size:  # reversing the rest instead gives the same cycle
        left, right, span = (right + 1) % size, (left - 1) % size, size - span
    for _ in range(span // 2):
        order[left], order[right] = order[right], order[left]
        place[order[left]], place[order[right]] = left, right
        left = left + 1 if left + 1 < size else 0
        right = right - 1 if right else size - 1


@kernel_leaf
def exchange(tour: Tour, a: int, b: int, c: int, d: int) -> None:
    """Where the tour runs a, b ... d, c in either direction, make it run a, d ... b, c."""
    _reverse(tour, a, b, d)
    entry = tour.logged[0]
    tour.log[entry, 0], tour.log[entry, 1], tour.log[entry, 2], tour.log[entry, 3] = a, b, c, d
    tour.logged[0] += 1


@kernel_leaf
def undo(tour: Tour, back_to: int) -> None:
    while tour.logged[0] > back_to:
        tour.logged[0] -= 1
        entry = tour.log[tour.logged[0]]
        _reverse(tour, entry[0], entry[3], entry[1])
