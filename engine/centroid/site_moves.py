"""Simulated annealing for the leader on candidate sites."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Ints
from engine.centroid.cover import Demand, Effort, best_cover
from engine.centroid.sites import reach_from, sets_within
from engine.kernels import copy_into, halted, kernel, kernel_leaf, kernel_sum, pick

REMEMBERED_REPLIES = 48


class Board(NamedTuple):
    """`alike[site]` lists the sites that the leader is free to open, the most similar first."""

    distance: Floats
    demand: Demand
    alike: Ints
    fixed: int


@kernel_sum
def weight_nearer(weight: Floats, theirs: Floats, ours: Floats) -> float:
    total = 0.0
    for client in range(len(weight)):
        total += weight[client] * (theirs[client] < ours[client])
    return total


@kernel_leaf
def _refuted(weight: Floats, replies: Floats, reach: Floats, enough: float) -> bool:
    for reply in replies:  # noqa: SIM110 (numba has no generators)
        if weight_nearer(weight, reply, reach) > enough:
            return True
    return False


@kernel
def anneal(board: Board, leader: Ints, r: int, moves: int, temperature: float, effort: Effort) -> tuple[Ints, float]:
    """Move `leader` about in place, but for its first `fixed` sites. Returns the best met and its loss."""
    weight, choices = board.demand.weight, board.alike.shape[1]
    toll = weight / 2
    replies, remembered = np.full((REMEMBERED_REPLIES, len(weight)), np.inf), 0
    best, least, taken = leader.copy(), np.inf, np.inf
    for move in range(moves + 1):
        slot = min(board.fixed + pick(len(leader) - board.fixed), len(leader) - 1)
        old = leader[slot]
        if move:
            if board.fixed == len(leader) or halted(effort.halt):
                break
            site = board.alike[old, int(np.random.random() ** 3 * choices)]
            if site in leader:
                continue
            leader[slot] = site
        enough = taken - temperature * math.log(1 - np.random.random())
        reach, after = reach_from(board.distance, leader), np.inf
        if not _refuted(weight, replies[:remembered], reach, enough):
            cover = best_cover(sets_within(board.distance, reach), board.demand, r, enough, toll, effort)
            after = cover.at_most
            copy_into(
                replies[remembered % REMEMBERED_REPLIES],
                reach_from(board.distance, cover.chosen),
                len(weight),
            )
            remembered += 1
        if after > enough:
            leader[slot] = old
            continue
        taken = after
        if taken < least:
            best, least = leader.copy(), taken
    return best, least
