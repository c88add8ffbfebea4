"""The game on candidate sites.

A site's status binds the leader only. The follower may use any site, which is the cautious reading.
"""

import copy
from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.market import Market
from engine.models.centroid.cover import Demand, Effort, Sets, best_cover, demand_of
from engine.models.centroid.game import Reply, Space
from engine.models.siting import Siting
from engine.result import Facility
from engine.search.kernels import kernel


@kernel
def reach_from(distance: Floats, sites: Ints) -> Floats:
    """Each client's distance to the nearest of the sites. Slots that hold -1 are passed over."""
    reach = np.full(distance.shape[1], np.inf)
    for site in sites:
        if site >= 0:
            for client in range(len(reach)):
                reach[client] = min(reach[client], distance[site, client])
    return reach


@kernel
def sets_within(distance: Floats, reach: Floats) -> Sets:
    """For each site, the clients that it is strictly nearer to than their reach."""
    start, member = np.full(len(distance) + 1, 0), np.empty(distance.size + 1, np.uint32)
    count = 0
    for site in range(len(distance)):
        for client in range(len(reach)):
            member[count] = client
            count += distance[site, client] < reach[client]
        start[site + 1] = count
    return Sets(start, member)


class Sites(Space):
    def __init__(self, market: Market, count: int) -> None:
        self.market = market
        self.siting = Siting(market.scenario, "centroid")
        self.distance, self.weight = market.site_distances(), market.weight

    @cached_property
    def demand(self) -> Demand:
        return demand_of(self.weight)

    @cached_property
    def alike(self) -> Ints:
        return self.siting.alike(self.distance)

    @cached_property
    def _by_nearest_site(self) -> Ints:
        return np.argsort(self.distance.argmin(axis=0), kind="stable")

    def distances(self, positions: Ints) -> Floats:
        return self.distance[positions]

    def reply(self, leader: Ints, count: int, effort: Effort) -> Reply:
        reach = reach_from(self.distance, leader)
        cover = best_cover(sets_within(self.distance, reach), self.demand, count, np.inf, self.weight / 2, effort)
        exposed = float(self.weight[self.distance.min(axis=0) < reach].sum())
        return Reply(np.unique(cover.chosen[cover.chosen >= 0]), min(cover.at_most, exposed))

    def counter(self, follower: Ints, effort: Effort) -> Ints:
        fixed, free = self.siting.fixed, self.siting.free
        more = (self.siting.count or 0) - len(fixed)
        if not more:
            return fixed
        theirs = reach_from(self.distance, follower)
        reach = np.where(reach_from(self.distance, fixed) <= theirs, 0, np.nextafter(theirs, np.inf))  # a tie is ours
        sets = sets_within(self.distance[free], reach)
        chosen = best_cover(sets, self.demand, more, np.inf, self.weight / 2, effort).chosen
        return free[chosen[chosen >= 0]]

    def read(self, facilities: Sequence[Facility]) -> Ints:
        return self.siting.read(facilities)

    def usable(self, facilities: Sequence[Facility]) -> Ints:
        index = self.siting.index
        return np.array([index[place.site] for place in facilities if place.site in index], dtype=np.int64)

    def complete(self, positions: Ints, rng: np.random.Generator) -> Ints:
        return self.siting.complete([*positions[self.siting.allowed[positions]], *rng.permutation(self.siting.free)])

    def write(self, positions: Ints) -> list[Facility]:
        return [self.market.facility_at(site) for site in positions]

    def coarse(self, size: int, rng: np.random.Generator) -> Self:
        total = self.weight.sum()
        if len(self.weight) <= size or not total:
            return self
        # Evenly spaced draws from clients ordered by their nearest site cover the map more evenly than dice.
        order = self._by_nearest_site
        marks = (np.arange(size) + rng.random()) * total / size
        drawn = order[np.searchsorted(np.cumsum(self.weight[order]), marks).clip(max=len(order) - 1)]
        clients, draws = np.unique(drawn, return_counts=True)
        other = copy.copy(self)
        other.alike = self.alike
        other.distance = np.ascontiguousarray(self.distance[:, clients])
        other.weight = draws * total / size
        other.demand = Demand(other.weight, 0.999 * total / size)
        return other
