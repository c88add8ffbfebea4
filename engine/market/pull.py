"""How hard a store pulls on a client: attractiveness^gamma × a decay with distance.

Pulls are kept as logarithms, so that a large beta cannot underflow to 0/0.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.settings import Decay


class Pull(NamedTuple):
    """The decay is (d + 1)^-beta for `power`, and exp(-beta d) for `exponential`."""

    decay: Decay = "power"
    beta: float = 1.0
    gamma: float = 1.0

    @classmethod
    def of(cls, settings: Any) -> "Pull":
        return cls(settings.decay, settings.beta, settings.gamma)

    def remoteness(self, distance: Floats) -> Floats:
        """What beta multiplies."""
        return np.log1p(distance) if self.decay == "power" else distance

    def log_decay(self, distance: Floats) -> Floats:
        """In a new array. An unreachable pair has no pull, even where distance does not matter."""
        return -self.beta * self.remoteness(distance) if self.beta else np.where(np.isinf(distance), -np.inf, 0.0)

    def log_size(self, attractiveness: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return self.gamma * np.log(attractiveness) if self.gamma else np.zeros(np.shape(attractiveness))

    def log(self, attractiveness: Floats, distance: Floats) -> Floats:
        """Stores by clients."""
        return self.log_size(attractiveness)[:, None] + self.log_decay(distance)

    def halving_at(self, distance: float) -> "Pull":
        return self._replace(beta=math.log(2) / float(self.remoteness(np.array(distance))))

    @property
    def half_distance(self) -> float:
        """Where a store pulls half as hard as at its door."""
        remoteness = math.log(2) / self.beta if self.beta else math.inf
        return (math.expm1(remoteness) if remoteness < 700 else math.inf) if self.decay == "power" else remoteness
