"""The paper's four operators (Table 1). Each makes the best move of its kind, if that shortens the cycle."""

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import kernel, kernel_leaf

MOVE, EXCHANGE_ONE, EXCHANGE_TWO, TWO_OPT = range(4)
NAMES = ("1-1 Move", "1-Exchange", "2-Exchange", "2-Opt")


@kernel_leaf
def _change(distance: Floats, cycle: Ints, operator: int, i: int, j: int) -> float:
    """How much longer the cycle gets when the operator is applied at places i and j."""
    size = len(cycle)
    before, a, b, after = cycle[i - 1], cycle[i], cycle[j], cycle[(j + 1) % size]
    following = cycle[(i + 1) % size]
    if operator == MOVE:
        if j == i or after == a:
            return 0.0
        lifted = distance[before, following] - distance[before, a] - distance[a, following]
        return lifted + distance[b, a] + distance[a, after] - distance[b, after]
    if operator == TWO_OPT:
        return (
            distance[a, b] + distance[following, after] - distance[a, following] - distance[b, after] if i < j else 0.0
        )
    width = 1 if operator == EXCHANGE_ONE else 2
    if j < i + width or j + width > size or j + width - i >= size:
        return 0.0
    a_end, b_end, after = cycle[i + width - 1], cycle[j + width - 1], cycle[(j + width) % size]
    outer = distance[before, b] + distance[a_end, after] - distance[before, a] - distance[b_end, after]
    if j == i + width:
        return outer + distance[b_end, a] - distance[a_end, b]
    first, last = cycle[i + width], cycle[j - 1]
    return outer + distance[b_end, first] + distance[last, a] - distance[a_end, first] - distance[last, b]


@kernel
def _best_places(distance: Floats, cycle: Ints, operator: int) -> tuple[float, int, int]:
    least, best_i, best_j = 0.0, 0, 0
    for i in range(len(cycle)):
        for j in range(len(cycle)):
            change = _change(distance, cycle, operator, i, j)
            if change < least:
                least, best_i, best_j = change, i, j
    return least, best_i, best_j


def applied(cycle: Ints, operator: int, i: int, j: int) -> Ints:
    if operator == MOVE:
        return np.insert(np.delete(cycle, i), j + (j < i), cycle[i])
    if operator == TWO_OPT:
        return np.r_[cycle[: i + 1], cycle[j:i:-1], cycle[j + 1 :]]
    width = 1 if operator == EXCHANGE_ONE else 2
    return np.r_[cycle[:i], cycle[j : j + width], cycle[i + width : j], cycle[i : i + width], cycle[j + width :]]


def improved(distance: Floats, cycle: Ints, operator: int) -> Ints:
    change, i, j = _best_places(distance, cycle, operator)
    return applied(cycle, operator, i, j) if change < 0 else cycle
