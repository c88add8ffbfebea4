"""The follower on the plane, as a search meets it: thousands of times a second."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Hashes, Ints
from engine.models.centroid.cover import Demand, Effort, best_cover
from engine.models.centroid.disks import Regions, deepest_point, maximal_regions, reach_of
from engine.models.centroid.hold import Hold, expose
from engine.models.centroid.recall import Recall, new_recall, refutes, remember
from engine.search.kernels import kernel, kernel_glue

REMEMBERED_REPLIES = 64
# Steps toward the middle of a region, for a point that is only remembered.
ROUGH_STEPS = 20


class Ground(NamedTuple):
    """The distinct places that have demand. `key` holds a random name for each, for hashing sets."""

    xy: Floats
    demand: Demand
    key: Hashes
    margin: float
    hold: Hold


class Follower(NamedTuple):
    """Tolls and replies carry over between the leader's moves."""

    r: int
    toll: Floats
    recall: Recall
    effort: Effort


def follower_on(ground: Ground, r: int, effort: Effort) -> Follower:
    return Follower(r, ground.demand.weight / 2, new_recall(REMEMBERED_REPLIES, len(ground.xy)), effort)


@kernel
def radii_within(reach: Floats, margin: float) -> Floats:
    radius = np.empty_like(reach)
    for client in range(len(radius)):
        # However short the reach, a facility on the client itself is within it.
        radius[client] = max(reach[client] - margin, reach[client] / 1024)
    return radius


@kernel_glue
def regions_within(ground: Ground, reach: Floats, halt: Ints) -> Regions:
    return maximal_regions(ground.xy, radii_within(reach, ground.margin), ground.key, halt)


@kernel
def taken_from(ground: Ground, leader: Floats, follower: Follower, enough: float) -> float:
    """The most that the leader may be left without, or infinity if that is more than `enough`."""
    xy, full_reach = ground.xy, reach_of(ground.xy, leader)
    forfeited = expose(ground.hold, ground.demand.weight, full_reach)
    if forfeited > enough:
        return np.inf
    if not follower.r:
        return forfeited
    reach, spare = np.empty_like(full_reach), enough - forfeited
    for client in range(len(reach)):
        reach[client] = full_reach[client] - ground.margin
    if refutes(follower.recall, ground.demand.weight, reach, spare):
        return np.inf
    sets, spot = regions_within(ground, full_reach, follower.effort.halt)
    chosen, _, at_most = best_cover(sets, ground.demand, follower.r, spare, follower.toll, follower.effort)
    # Points well inside their regions stay good against more of the leader's next moves.
    points, won_xy, won_reach = np.full((follower.r, 2), np.inf), np.empty_like(xy), np.empty_like(reach)
    for slot, region in enumerate(chosen):
        if region >= 0:
            won = sets.member[sets.start[region] : sets.start[region + 1]]
            for at, client in enumerate(won):
                won_xy[at, 0], won_xy[at, 1], won_reach[at] = xy[client, 0], xy[client, 1], reach[client]
            x, y = deepest_point(won_xy, won_reach[: len(won)], spot[region, 0], spot[region, 1], ROUGH_STEPS)
            points[slot, 0], points[slot, 1] = x, y
    remember(follower.recall, reach_of(xy, points))
    return forfeited + at_most if at_most <= spare else np.inf
