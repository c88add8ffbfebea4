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
from engine.models.centroid.cover import Cover, Demand, Effort, best_cover, demand_of, sets_within
from engine.models.centroid.game import Reply, Space
from engine.models.centroid.hold import expose, hold_against
from engine.models.centroid.rivals import check_measures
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


class Sites(Space):
    def __init__(self, market: Market) -> None:
        settings = market.scenario.settings("centroid")
        self.market = market
        self.siting = Siting(market.scenario, "centroid")
        check_measures(market.scenario)
        self.distance, self.weight = market.site_distances(), market.weight
        self.rival_distance = market.rival_distances() if settings.with_rivals else self.distance[:0]
        self.hold = hold_against(self.rival_distance, settings.loyalty)
        self.stores, self.staying = np.flatnonzero(self.siting.standing), self.siting.kept
        self.locked = len(self.siting.fixed)
        self.required = np.flatnonzero(self.siting.required & ~self.siting.standing)
        self._more = settings.p - len(self.required)
        self._shared = settings.share_sites

    @cached_property
    def demand(self) -> Demand:
        return demand_of(self.weight)

    @cached_property
    def alike(self) -> Ints:
        return self.siting.alike(self.distance)

    @cached_property
    def trips(self) -> Floats:
        """The distances for adding up: an unreachable pair counts as longer than all real trips together."""
        finite = np.isfinite(self.distance)
        return np.where(finite, self.distance, (len(self.weight) + 1) * self.distance.max(where=finite, initial=1))

    @cached_property
    def _by_nearest_site(self) -> Ints:
        return np.argsort(self.distance.argmin(axis=0), kind="stable")

    def distances(self, positions: Ints) -> Floats:
        return self.distance[positions]

    def reply(self, leader: Ints, count: int, effort: Effort) -> Reply:
        reach = reach_from(self.distance, leader)
        forfeited = expose(self.hold, self.weight, reach)
        cover = best_cover(sets_within(self.distance, reach), self.demand, count, np.inf, self.weight / 2, effort)
        exposed = float(self.weight[self.distance.min(axis=0) < reach].sum())
        follower = self.allowed(leader, np.unique(cover.chosen[cover.chosen >= 0]))
        return Reply(follower, forfeited + min(cover.at_most, exposed))

    def allowed(self, leader: Ints, follower: Ints) -> Ints:
        # A tie is ours, so a follower on our own site wins nothing, and barring it there changes no value.
        return follower if self._shared else follower[~np.isin(follower, leader)]

    def capture(self, stores: Ints, follower: Ints, effort: Effort, *, ties: bool = True) -> Ints:
        opened = np.r_[stores, self.required]
        if not self._more:
            return opened
        chosen = self._best_additions(opened, follower, effort, ties=ties).chosen
        return np.r_[opened, self.siting.free[chosen[chosen >= 0]]]

    def most_captured(self, stores: Ints, effort: Effort) -> float:
        opened = np.r_[stores, self.required]
        return self.kept(opened, self.nowhere) + self._best_additions(opened, self.nowhere, effort, ties=True).at_most

    def _best_additions(self, opened: Ints, follower: Ints, effort: Effort, *, ties: bool) -> Cover:
        furthest = self.hold.furthest(self.nearest(follower))
        reach = np.where(self.nearest(opened) <= furthest, 0, np.nextafter(furthest, np.inf) if ties else furthest)
        sets = sets_within(self.distance[self.siting.free], reach)
        return best_cover(sets, self.demand, self._more, np.inf, self.weight / 2, effort)

    def read(self, facilities: Sequence[Facility]) -> Ints:
        return self.siting.read(facilities)

    def usable(self, facilities: Sequence[Facility]) -> Ints:
        index = self.siting.index
        return np.array([index[place.site] for place in facilities if place.site in index], dtype=np.int64)

    def complete(self, positions: Ints, rng: np.random.Generator) -> Ints:
        siting = self.siting
        others = [*rng.permutation(siting.free), *rng.permutation(siting.closable)]
        return siting.complete([*positions[siting.allowed[positions]], *others])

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
        other.rival_distance = self.rival_distance[:, clients]
        other.hold = self.hold._replace(limit=self.hold.limit[clients])
        other.weight = draws * total / size
        other.demand = Demand(other.weight, 0.999 * total / size)
        return other
