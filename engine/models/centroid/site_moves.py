"""Simulated annealing for the leader on candidate sites."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.cover import Demand, Effort, best_cover
from engine.models.centroid.recall import new_recall, refutes, remember
from engine.models.centroid.sites import reach_from, sets_within
from engine.search.kernels import halted, kernel, pick

REMEMBERED_REPLIES = 48


class Board(NamedTuple):
    """`alike[site]` lists those of the `free` sites that are most like it."""

    distance: Floats
    demand: Demand
    free: Ints
    alike: Ints
    fixed: int


@kernel
def anneal(board: Board, leader: Ints, r: int, moves: int, temperature: float, effort: Effort) -> tuple[Ints, float]:
    """Move `leader` about in place, but for its first `fixed` sites. Returns the best met and its loss."""
    weight, choices = board.demand.weight, board.alike.shape[1]
    toll = weight / 2
    recall = new_recall(REMEMBERED_REPLIES, len(weight))
    best, least, taken = leader.copy(), np.inf, np.inf
    for move in range(moves + 1):
        slot = min(board.fixed + pick(len(leader) - board.fixed), len(leader) - 1)
        old = leader[slot]
        if move:
            if board.fixed == len(leader) or halted(effort.halt):
                break
            site = board.alike[old, int(np.random.random() ** 2 * choices)]
            if np.random.random() < 0.3:
                site = board.free[pick(len(board.free))]
            if site in leader:
                continue
            leader[slot] = site
        enough = taken - temperature * math.log(1 - np.random.random())
        reach, after = reach_from(board.distance, leader), np.inf
        if not refutes(recall, weight, reach, enough):
            cover = best_cover(sets_within(board.distance, reach), board.demand, r, enough, toll, effort)
            after = cover.at_most
            remember(recall, reach_from(board.distance, cover.chosen))
        if after > enough:
            leader[slot] = old
            continue
        taken = after
        if taken < least:
            best, least = leader.copy(), taken
    return best, least
