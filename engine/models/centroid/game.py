"""What the game needs from its space, be that the plane or a list of sites."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.cover import RELATIVE_SLACK, Effort
from engine.models.centroid.hold import Hold
from engine.result import Facility
from engine.search.kernels import never

# Facilities' places: rows of x and y on the plane, or sites' row numbers.
Positions = NDArray[Any]

# Effort is counted in visits, not seconds, so that a plan scores the same on every machine.
FULL_EFFORT = 6e8
SEARCH_EFFORT = 2e7
# With more ways to close stores than this, the leader's answer closes them one by one.
MOST_CLOSINGS = 60


class Reply(NamedTuple):
    """The follower's facilities, and the most weight that any reply can leave the leader without."""

    follower: Positions
    at_most: float


class Placement(NamedTuple):
    """The leader's facilities, the reply to them, and the weight kept by a plain recount."""

    leader: Positions
    reply: Reply
    kept: float


class Space(ABC):
    """Where the players may build, for clients of the given weights.

    `stores` are ours that stand today, of which `staying` remain open. `rival_distance` is rivals by clients, and has
    no rows unless they count. A search may change a leader's facilities from slot `locked` on.
    """

    weight: Floats
    hold: Hold
    rival_distance: Floats
    stores: Positions
    staying: int
    locked: int

    @abstractmethod
    def distances(self, positions: Positions) -> Floats:
        """Facilities by clients."""

    @abstractmethod
    def reply(self, leader: Positions, count: int, effort: Effort) -> Reply:
        """The best `count` facilities against the leader's."""

    @abstractmethod
    def capture(self, stores: Positions, follower: Positions, effort: Effort, *, ties: bool = True) -> Positions:
        """These stores, and the new ones that add most if the follower stayed put. It may need fewer than p.

        Without `ties`, the new ones count only on the clients to which they are strictly nearer.
        """

    @abstractmethod
    def most_captured(self, stores: Positions, effort: Effort) -> float:
        """A bound on what these stores and p new ones hold against the standing rivals. Not valid after a halt."""

    @abstractmethod
    def read(self, facilities: Sequence[Facility]) -> Positions:
        """The leader's facilities in a plan. Raises InputError if they break a rule."""

    @abstractmethod
    def usable(self, facilities: Sequence[Facility]) -> Positions:
        """Those of the facilities that stand in this space."""

    @abstractmethod
    def complete(self, positions: Positions, rng: np.random.Generator) -> Positions:
        """A feasible choice for the leader that keeps what it can of `positions`."""

    @abstractmethod
    def write(self, positions: Positions) -> list[Facility]: ...

    def write_leader(self, leader: Positions) -> list[Facility]:
        return self.write(leader)

    @abstractmethod
    def coarse(self, size: int, rng: np.random.Generator) -> Self:
        """The same space with at most `size` clients that stand in for all of them."""

    def settle(self, positions: Positions) -> Positions:
        """The positions as they will be when a saved plan is read back."""
        return positions

    @property
    def nowhere(self) -> Positions:
        return self.stores[:0]

    def draw(self, rng: np.random.Generator) -> Positions:
        return self.complete(self.usable([]), rng)

    def nearest(self, positions: Positions) -> Floats:
        """Each client's distance to the nearest of these."""
        return self.distances(positions).min(axis=0, initial=np.inf)

    def kept(self, leader: Positions, follower: Positions) -> float:
        return float(self.weight[self.hold.keeps(self.nearest(leader), self.nearest(follower))].sum())

    @property
    def few_closings(self) -> bool:
        return math.comb(len(self.stores), self.staying) <= MOST_CLOSINGS

    def closings(self) -> Iterator[Positions]:
        """Each way to close stores, as those that stay."""
        return (self.stores[list(rows)] for rows in combinations(range(len(self.stores)), self.staying))

    def likely_closings(self, follower: Positions) -> Iterator[Positions]:
        """All of them if they are few. Otherwise one: again and again, the store that is least missed closes."""
        if self.few_closings:
            return self.closings()
        stores, serves = self.stores, self.hold.keeps(self.distances(self.stores), self.nearest(follower))
        while len(stores) > self.staying:
            least = (serves @ (self.weight * (serves.sum(axis=0) == 1))).argmin()
            stores, serves = np.delete(stores, least, axis=0), np.delete(serves, least, axis=0)
        return iter([stores])

    def counter(self, follower: Positions, effort: Effort) -> Positions:
        """The leader's best answer if the follower stayed put. It may need fewer than p new facilities."""
        answers = (self.capture(stores, follower, effort) for stores in self.likely_closings(follower))
        return max(answers, key=lambda leader: self.kept(leader, follower))

    def allowed(self, leader: Positions, follower: Positions) -> Positions:
        """Those of the follower's facilities that may open beside the leader's."""
        return follower

    def place(self, leader: Positions, count: int, halt: Ints | None = None) -> Placement:
        """Let the follower answer in earnest. After a halt the answer is not to be trusted."""
        leader = self.settle(leader)
        follower, at_most = self.reply(leader, count, Effort(FULL_EFFORT, never() if halt is None else halt))
        follower = self.settle(follower)
        return Placement(leader, Reply(follower, at_most), self.kept(leader, follower))

    def is_proved(self, placement: Placement) -> bool:
        total = float(self.weight.sum())
        return placement.reply.at_most <= total - placement.kept + RELATIVE_SLACK * total / 10
