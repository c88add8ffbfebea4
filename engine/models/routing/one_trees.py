"""Held and Karp's lower bound on a tour, for zones of any size."""

import math

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import halted, kernel

MOST_ROUNDS = 400


@kernel
def _one_tree(xy: Floats, rounded: bool, penalty: Floats, degree: Ints, halt: Ints) -> float:
    """A spanning tree of all nodes but the first, plus that one's two best links. Every tour is such a graph."""
    size = len(xy)
    outside, nearest, via = np.arange(size), np.full(size, np.inf), np.full(size, 0)
    degree[:] = 0
    total = -2 * penalty.sum()
    for done in range(size - 1):
        if halted(halt):
            return -np.inf
        node, best = outside[done], done + 1
        for at in range(done + 1, size):
            other = outside[at]
            length = math.sqrt((xy[node, 0] - xy[other, 0]) ** 2 + (xy[node, 1] - xy[other, 1]) ** 2)
            length = (np.floor(length + 0.5) if rounded else length) + penalty[node] + penalty[other]
            if length < nearest[other]:
                nearest[other], via[other] = length, node
            if nearest[other] < nearest[outside[best]]:
                best = at
        outside[done + 1], outside[best] = outside[best], outside[done + 1]
        joined = outside[done + 1]
        total += nearest[joined]
        degree[joined] += 1
        degree[via[joined]] += 1
        if done == 0:
            nearest[joined] = np.inf
            second = nearest.argmin()
            total += nearest[second]
            degree[0] += 1
            degree[second] += 1
            nearest[:] = np.inf
    return total


def tour_at_least(xy: Floats, known: float, halt: Ints, *, rounded: bool) -> float:
    """Penalise nodes whose degree is not two, by subgradient steps toward the length of a `known` tour."""
    penalty, drift, degree = np.zeros(len(xy)), np.zeros(len(xy)), np.zeros(len(xy), dtype=np.int64)
    best = 0.0
    for step in range(MOST_ROUNDS):
        bound = _one_tree(xy, rounded, penalty, degree, halt)
        best, drift = max(best, bound), degree - 2 + 0.5 * drift
        if halt[0] or bound >= known or (degree == 2).all():
            break
        penalty += 0.985**step * (known - bound) / (drift @ drift) * drift
    return best
