"""The classical plan that ignores the rival: least total distance to the clients (the p-median), by local search.

The follower then answers it like any other plan, which shows the price of ignoring the rival. Standing rivals
are ignored too. Our standing stores shorten trips like the new ones, and those least needed for that close.
"""

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.geometry.distance import distances_between
from engine.models.centroid.game import Placement
from engine.models.centroid.opening import glance
from engine.models.centroid.options import RestartOptions
from engine.models.centroid.plane import Plane
from engine.models.centroid.problem import CentroidProblem
from engine.models.centroid.sites import Sites
from engine.search import Search

MOST_STEPS = 200
# The rest of the time limit is left for the follower's answer.
SEARCH_SHARE = 0.6


def run(problem: CentroidProblem, search: Search[Placement], options: RestartOptions) -> None:
    space, lane = problem.space, search.lane(options.restarts)
    best, least = space.draw(lane.rng), np.inf
    for _ in lane:
        leader = space.draw(lane.rng)
        if isinstance(space, Sites):
            swap_sites(space, leader, lane.halt)
            trips = space.trips[leader].min(axis=0)
        else:
            assert isinstance(space, Plane)
            _weiszfeld(space, leader, lane.halt)
            while _exchange_store(space, leader) and not lane.halt[0]:
                _weiszfeld(space, leader, lane.halt)
            trips = space.nearest(leader)
        if (travel := space.weight @ trips) < least:
            best, least = leader, travel
        if not search.reproducible and lane.spent > SEARCH_SHARE:
            break
    placement = space.place(best, problem.r, search.halt)
    if search.halt[0]:
        glance(problem, search, best)
    else:
        lane.offer(placement.kept, placement, "The plan with the least travel, and the follower's answer")


def _weiszfeld(plane: Plane, leader: Floats, halt: Ints) -> None:
    """Each new facility steps toward its clients' median, and settles on a client that outweighs the rest's pull."""
    xy, weight, count = plane.xy, plane.weight, len(leader)
    new = np.arange(count) >= plane.staying
    for _ in range(MOST_STEPS):
        distance = distances_between(leader, xy)
        group, before = distance.argmin(axis=0), leader.copy()
        pull = weight / np.maximum(distance.min(axis=0), 1e-4 * plane.extent or 1)
        mass = np.bincount(group, pull, count)
        for axis in range(2):
            np.divide(np.bincount(group, pull * xy[:, axis], count), mass, out=leader[:, axis], where=new & (mass > 0))
        if np.abs(leader - before).max() <= 1e-6 * plane.extent or halt[0]:
            break
    for facility, client in enumerate(distance[new].argmin(axis=1), start=plane.staying):
        trial = distances_between(np.array([leader[facility], xy[client]]), xy[group == facility])
        if np.diff(trial @ weight[group == facility]) <= 0:
            leader[facility] = xy[client]


def _exchange_store(plane: Plane, leader: Floats) -> bool:
    """Reopen a closed store in place of one that stays, if that shortens travel."""
    closed, now = plane.closed_stores(leader), plane.nearest(leader) @ plane.weight
    for slot in range(plane.locked, plane.staying):
        travel = np.minimum(plane.distances(closed), plane.nearest(np.delete(leader, slot, axis=0))) @ plane.weight
        if travel.min() < now * (1 - 1e-12):
            leader[slot] = closed[travel.argmin()]
            return True
    return False


def swap_sites(sites: Sites, leader: Ints, halt: Ints) -> None:
    """Teitz and Bart: give each slot in turn the site that shortens travel most."""
    siting, improved = sites.siting, True
    while improved and not halt[0]:
        improved = False
        for slot in range(len(siting.fixed), len(leader)):
            others = np.delete(leader, slot)
            travel = np.minimum(sites.trips, sites.trips[others].min(axis=0, initial=np.inf)) @ sites.weight
            choices = np.setdiff1d(siting.closable if slot < siting.first_new else siting.free, others)
            if travel[best := choices[travel[choices].argmin()]] < travel[leader[slot]] * (1 - 1e-12):
                leader[slot], improved = best, True
            if halt[0]:
                return
