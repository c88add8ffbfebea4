"""Simulated annealing for the leader on the plane.

Good positions are degenerate: on a client, on the segment between two clients (their disks then only
touch), or where two such segments cross. Random points never hit those, so most moves aim for them.
A standing rival's own place is another such position, since a tie with it goes to the leader.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.ground import Follower, Ground, taken_from
from engine.search.kernels import halted, kernel, kernel_leaf, pick


class Landmarks(NamedTuple):
    """What moves aim for. A leader's slots from `locked` to `first_new` may hold any of the standing `stores`."""

    neighbours: Ints
    rivals: Floats
    stores: Floats
    locked: int
    first_new: int


@kernel_leaf
def _nearest_client(xy: Floats, x: float, y: float) -> int:
    nearest, least = 0, np.inf
    for client in range(len(xy)):
        square = (xy[client, 0] - x) ** 2 + (xy[client, 1] - y) ** 2
        if square < least:
            nearest, least = client, square
    return nearest


@kernel_leaf
def _near(neighbours: Ints) -> int:
    """A random neighbour, more often a close one."""
    return neighbours[int(np.random.random() ** 1.5 * len(neighbours))]


@kernel_leaf
def _propose(xy: Floats, neighbours: Ints, x: float, y: float) -> tuple[float, float]:
    """A new position for a facility at (x, y), among the clients in `neighbours`."""
    kind = np.random.random()
    a, b = _near(neighbours), _near(neighbours)
    run, rise = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
    if kind < 0.12 or a == b:
        return xy[a, 0], xy[a, 1]
    if kind < 0.37:
        scale = math.hypot(run, rise) * 0.4 * 0.05 ** np.random.random()
        return x + scale * np.random.normal(), y + scale * np.random.normal()
    along = ((x - xy[a, 0]) * run + (y - xy[a, 1]) * rise) / (run * run + rise * rise)
    along += 0.15 * np.random.normal()
    if kind > 0.65:
        for _ in range(8):
            c, d = _near(neighbours), _near(neighbours)
            other_run, other_rise = xy[d, 0] - xy[c, 0], xy[d, 1] - xy[c, 1]
            gap_x, gap_y = xy[c, 0] - xy[a, 0], xy[c, 1] - xy[a, 1]
            turn = run * other_rise - rise * other_run
            here, there = (gap_x * other_rise - gap_y * other_run) / turn, (gap_x * rise - gap_y * run) / turn
            if 1e-6 < here < 1 - 1e-6 and 1e-6 < there < 1 - 1e-6:
                along = here
                break
    if not 0 < along < 1:
        along = np.random.random()
    return xy[a, 0] + along * run, xy[a, 1] + along * rise


@kernel_leaf
def _next_place(xy: Floats, marks: Landmarks, leader: Floats, facility: int) -> tuple[float, float]:
    x, y = leader[facility, 0], leader[facility, 1]
    if facility < marks.first_new:
        store = pick(len(marks.stores))
        for slot in range(marks.first_new):
            if leader[slot, 0] == marks.stores[store, 0] and leader[slot, 1] == marks.stores[store, 1]:
                return x, y
        return marks.stores[store, 0], marks.stores[store, 1]
    if len(marks.rivals) and np.random.random() < 0.08:
        rival = pick(len(marks.rivals))
        return marks.rivals[rival, 0], marks.rivals[rival, 1]
    if np.random.random() < 0.15:
        anchor = pick(len(xy))
        return _propose(xy, marks.neighbours[anchor], xy[anchor, 0], xy[anchor, 1])
    return _propose(xy, marks.neighbours[_nearest_client(xy, x, y)], x, y)


@kernel
def anneal(
    ground: Ground, marks: Landmarks, leader: Floats, follower: Follower, moves: int, temperature: float
) -> tuple[Floats, float]:
    """Move `leader` about in place. Returns the best position met, and what it is left without."""
    taken = taken_from(ground, leader, follower, np.inf)
    best, least = leader.copy(), taken
    for _ in range(moves if marks.locked < len(leader) else 0):
        facility = marks.locked + pick(len(leader) - marks.locked)
        old_x, old_y = leader[facility, 0], leader[facility, 1]
        x, y = _next_place(ground.xy, marks, leader, facility)
        if x == old_x and y == old_y:
            continue
        leader[facility, 0], leader[facility, 1] = x, y
        # Drawing the threshold first lets a quick reply that exceeds it reject the move.
        enough = taken - temperature * math.log(1 - np.random.random())
        after = taken_from(ground, leader, follower, enough)
        if halted(follower.effort.halt):
            break
        if after > enough:
            leader[facility, 0], leader[facility, 1] = old_x, old_y
            continue
        taken = after
        if taken < least:
            best, least = leader.copy(), taken
    return best, least
