"""The game on the plane, where either player may build anywhere."""

import copy
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Floats, Hashes, Ints
from engine.centroid.cover import Demand, Effort, best_cover, demand_of
from engine.centroid.disks import Regions, deepest_point, maximal_regions, reach_of
from engine.centroid.game import Reply, Space
from engine.errors import InputError
from engine.geometry.clusters import coarsen, spread_sample
from engine.geometry.distance import distances_between, extent_of
from engine.kernels import kernel
from engine.market import Market, coordinates_of
from engine.result import Facility
from engine.siting import require_count

# Disks shrink by this share of the market's extent, so that circles which only touch do not seem to
# overlap. A coarser margin would let the leader's search profit from regions that the follower misses.
MARGIN = 1e-11
# Listing the regions takes time and memory that grow with the square of the clients.
MOST_LISTED_CLIENTS = 3000
COARSE_REPLY_CLIENTS = 1000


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


@kernel
def taken_from(ground: Ground, leader: Floats, r: int, enough: float, toll: Floats, effort: Effort) -> float:
    """The most that the follower may take, or infinity if that is more than `enough`."""
    sets = regions_against(ground, leader, effort.halt).sets
    at_most = best_cover(sets, ground.demand, r, enough, toll, effort).at_most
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
        margin = max(MARGIN * self.extent, 4 * self._resolution)
        return Ground(places[weight > 0], demand_of(weight[weight > 0]), key, margin)

    def distances(self, positions: Floats) -> Floats:
        return distances_between(positions, self.xy)

    def reply(self, leader: Floats, count: int, effort: Effort) -> Reply:
        ground = self.ground
        reach = reach_of(ground.xy, leader)
        exposed = float(ground.demand.weight[reach > 0].sum())
        if len(reach) > MOST_LISTED_CLIENTS:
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

    @staticmethod
    def _well_inside(clients: Floats, reach: Floats, spot: Floats) -> tuple[float, float]:
        tightest = int(reach.argmin())
        if (reach - np.hypot(*(clients - clients[tightest]).T)).min() >= reach[tightest]:
            return tuple(clients[tightest])
        return deepest_point(clients, reach, spot[0], spot[1])

    def read(self, facilities: Sequence[Facility]) -> Floats:
        require_count(len(facilities), self.count)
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
