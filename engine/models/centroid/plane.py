"""The game on the plane, where either player may build anywhere."""

import copy
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from engine.basics.arrays import Floats, Hashes, Ints
from engine.errors import InputError
from engine.geometry.clusters import coarsen, spread_sample
from engine.geometry.distance import distances_between, extent_of
from engine.market import Market, coordinates_of
from engine.models.centroid.cover import Demand, Effort, best_cover, demand_of
from engine.models.centroid.depth import ON_THE_LINE, heaviest_half_plane
from engine.models.centroid.disks import Regions, deepest_point, maximal_regions, reach_of
from engine.models.centroid.game import Reply, Space
from engine.models.centroid.recall import Recall, new_recall, refutes, remember
from engine.models.siting import check_plan
from engine.result import Facility
from engine.search.kernels import kernel

# Disks shrink by this share of the market's extent, so that circles which only touch do not seem to
# overlap. A coarser margin would let the leader's search profit from regions that the follower misses.
MARGIN = 1e-11
# Listing the regions takes time and memory that grow with the square of the clients.
MOST_LISTED_CLIENTS = 3000
COARSE_REPLY_CLIENTS = 1000
REMEMBERED_REPLIES = 64
# Steps toward the middle of a region, for a point that is only remembered and for one that is shown.
ROUGH_STEPS, FINE_STEPS = 20, 100


class Ground(NamedTuple):
    """The distinct places that have demand. `key` holds a random name for each, for hashing sets."""

    xy: Floats
    demand: Demand
    key: Hashes
    margin: float


@kernel
def regions_against(ground: Ground, leader: Floats, halt: Ints) -> Regions:
    radius = reach_of(ground.xy, leader)
    for client in range(len(radius)):
        # However close the leader stands, a follower on the client itself is closer.
        radius[client] = max(radius[client] - ground.margin, radius[client] / 1024)
    return maximal_regions(ground.xy, radius, ground.key, halt)


class Follower(NamedTuple):
    """The follower as a search meets it again and again: with tolls and replies that carry over between moves."""

    r: int
    toll: Floats
    recall: Recall
    effort: Effort


def follower_on(ground: Ground, r: int, effort: Effort) -> Follower:
    return Follower(r, ground.demand.weight / 2, new_recall(REMEMBERED_REPLIES, len(ground.xy)), effort)


@kernel
def taken_from(ground: Ground, leader: Floats, follower: Follower, enough: float) -> float:
    """The most that the follower may take, or infinity if that is more than `enough`."""
    xy, reach = ground.xy, reach_of(ground.xy, leader)
    for client in range(len(reach)):
        reach[client] -= ground.margin
    if refutes(follower.recall, ground.demand.weight, reach, enough):
        return np.inf
    sets, spot = regions_against(ground, leader, follower.effort.halt)
    chosen, _, at_most = best_cover(sets, ground.demand, follower.r, enough, follower.toll, follower.effort)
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
    return at_most if at_most <= enough else np.inf


class Plane(Space):
    def __init__(self, market: Market, count: int) -> None:
        self.count = count
        self.market = market
        self.xy, self.weight = market.clients, market.weight
        self.extent = extent_of(self.xy)
        self._stated = coordinates_of(market.scenario.clients)
        self._resolution = market.projection.resolution(self.xy)
        self._written: dict[bytes, Floats] = {}

    @cached_property
    def ground(self) -> Ground:
        places, place = np.unique(self.xy, axis=0, return_inverse=True)
        weight = np.bincount(place.ravel(), self.weight).astype(float)
        key = np.random.default_rng(0).integers(2**64, size=np.count_nonzero(weight), dtype=np.uint64)
        margin = max(MARGIN * self.extent, self._resolution)
        return Ground(places[weight > 0], demand_of(weight[weight > 0]), key, margin)

    def distances(self, positions: Floats) -> Floats:
        return distances_between(positions, self.xy)

    def reply(self, leader: Floats, count: int, effort: Effort) -> Reply:
        ground = self.ground
        reach = reach_of(ground.xy, leader)
        exposed = float(ground.demand.weight[reach > 0].sum())
        if len(reach) > MOST_LISTED_CLIENTS:
            if len(leader) == count == 1:
                return self._beside(leader[0])
            stand_in = self.coarse(COARSE_REPLY_CLIENTS, np.random.default_rng(0))
            return Reply(stand_in.reply(leader, count, effort).follower, exposed)
        ground = ground._replace(margin=max(ground.margin, 16 * float(np.spacing(reach.max(initial=0)))))
        sets, spots = regions_against(ground, leader, effort.halt)
        cover = best_cover(sets, ground.demand, count, np.inf, ground.demand.weight / 2, effort)
        follower = []
        for region in cover.chosen[cover.chosen >= 0]:
            won = sets.member[sets.start[region] : sets.start[region + 1]]
            follower.append(self._well_inside(ground.xy[won], reach[won], spots[region]))
        return Reply(np.array(follower).reshape(-1, 2), min(cover.at_most, exposed))

    def _beside(self, leader: Floats) -> Reply:
        """One against one needs no list of regions: the follower takes the heaviest half-plane."""
        offsets = (self.xy - leader) / self.extent
        taken, normal = heaviest_half_plane(offsets, self.weight)
        along = offsets @ normal
        return Reply((leader + normal * self.extent * along.min(where=along > ON_THE_LINE, initial=1))[None], taken)

    def counter(self, follower: Floats, effort: Effort) -> Floats:
        return self.reply(follower, self.count, effort).follower if len(follower) else follower

    @staticmethod
    def _well_inside(clients: Floats, reach: Floats, spot: Floats) -> tuple[float, float]:
        tightest = int(reach.argmin())
        if (reach - np.hypot(*(clients - clients[tightest]).T)).min() >= reach[tightest]:
            return tuple(clients[tightest])
        return deepest_point(clients, reach, spot[0], spot[1], FINE_STEPS)

    def read(self, facilities: Sequence[Facility]) -> Floats:
        check_plan(self.market.scenario, "centroid", facilities)
        for number, facility in enumerate(facilities, start=1):
            if facility.x is None or facility.y is None:
                raise InputError(f"Facility {number} of the plan has no x and y.")
            if self.market.scenario.coordinates == "lonlat" and abs(facility.y) > 90:
                raise InputError(f"Facility {number} of the plan has latitude {facility.y:g}.")
        return self.usable(facilities)

    def usable(self, facilities: Sequence[Facility]) -> Floats:
        stated = coordinates_of(facilities)
        positions = self._project(stated[~np.isnan(stated).any(axis=1)])
        return positions[~np.isnan(positions).any(axis=1)]

    def complete(self, positions: Floats, rng: np.random.Generator) -> Floats:
        extra = spread_sample(self.xy, self.weight, max(self.count - len(positions), 0), rng)
        return np.vstack([positions[: self.count], self.xy[extra]])

    def settle(self, positions: Floats) -> Floats:
        return self._project(self._state(positions))

    def write(self, positions: Floats) -> list[Facility]:
        return [Facility(x=x, y=y) for x, y in self._state(positions)]

    def _project(self, stated: Floats) -> Floats:
        """Project, and remember the source of each point: the way back is not exact to the last bit."""
        positions = self.market.projection.forward(stated)
        if self.market.scenario.coordinates == "lonlat":
            self._written.update(zip((position.tobytes() for position in positions), stated, strict=True))
        return positions

    def _state(self, positions: Floats) -> Floats:
        """The scenario's coordinates. A facility on a client gets that client's, exactly."""
        stated = self.market.projection.inverse(positions)
        for row, gaps in enumerate(distances_between(positions, self.market.clients)):
            if (known := self._written.get(positions[row].tobytes())) is not None:
                stated[row] = known
            elif gaps.min() == 0:
                stated[row] = self._stated[gaps.argmin()]
        return stated

    def coarse(self, size: int, rng: np.random.Generator) -> Self:
        if len(self.ground.xy) <= size:
            return self
        other = copy.copy(self)
        other.xy, other.weight = coarsen(self.ground.xy, self.ground.demand.weight, size, rng)
        del other.ground
        return other
