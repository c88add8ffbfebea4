"""What the game needs from its space, be that the plane or a list of sites."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.cover import RELATIVE_SLACK, Effort
from engine.result import Facility
from engine.search.kernels import never

# Facilities' places: rows of x and y on the plane, or sites' row numbers.
Positions = NDArray[Any]

# Effort is counted in visits, not seconds, so that a plan scores the same on every machine.
FULL_EFFORT = 6e8
SEARCH_EFFORT = 2e7


class Reply(NamedTuple):
    """The follower's facilities, and the most weight that any reply can take."""

    follower: Positions
    at_most: float


class Placement(NamedTuple):
    """The leader's facilities, the reply to them, and the weight kept by a plain recount."""

    leader: Positions
    reply: Reply
    kept: float


class Space(ABC):
    """Where the players may build, for clients of the given weights."""

    weight: Floats

    @abstractmethod
    def distances(self, positions: Positions) -> Floats:
        """Facilities by clients."""

    @abstractmethod
    def reply(self, leader: Positions, count: int, effort: Effort) -> Reply:
        """The best `count` facilities against the leader's."""

    @abstractmethod
    def counter(self, follower: Positions, effort: Effort) -> Positions:
        """The leader's best answer if the follower stayed put. It may need fewer than p facilities."""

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

    @abstractmethod
    def coarse(self, size: int, rng: np.random.Generator) -> Self:
        """The same space with at most `size` clients that stand in for all of them."""

    def settle(self, positions: Positions) -> Positions:
        """The positions as they will be when a saved plan is read back."""
        return positions

    def draw(self, rng: np.random.Generator) -> Positions:
        return self.complete(self.usable([]), rng)

    def kept(self, leader: Positions, follower: Positions) -> float:
        """A tie goes to the leader."""
        theirs = self.distances(follower).min(axis=0, initial=np.inf)
        return float(self.weight[self.distances(leader).min(axis=0) <= theirs].sum())

    def place(self, leader: Positions, count: int, halt: Ints | None = None) -> Placement:
        """Let the follower answer in earnest. After a halt the answer is not to be trusted."""
        leader = self.settle(leader)
        follower, at_most = self.reply(leader, count, Effort(FULL_EFFORT, never() if halt is None else halt))
        follower = self.settle(follower)
        return Placement(leader, Reply(follower, at_most), self.kept(leader, follower))

    def is_proved(self, placement: Placement) -> bool:
        total = float(self.weight.sum())
        return placement.reply.at_most <= total - placement.kept + RELATIVE_SLACK * total / 10
