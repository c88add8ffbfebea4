"""What a fit found."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.market.pull import Pull
from engine.settings import Decay

# A deviance that is smaller by this many times the scatter makes the data about 20 times as likely.
CLEARLY = 6


class Estimate(NamedTuple):
    """`error` is one standard error, and `margin` half the width of the 95% interval."""

    value: float
    error: float
    margin: float


class Comparison(NamedTuple):
    """Observed against predicted. `stores` and `clients` name each point; sales have no clients."""

    stores: list[str]
    clients: list[str]
    observed: Floats
    predicted: Floats

    @property
    def r_squared(self) -> float | None:
        """The part of the variance that is explained. None if there is no variance."""
        spread = float(np.square(self.observed - self.observed.mean()).sum())
        return 1 - float(np.square(self.observed - self.predicted).sum()) / spread if np.ptp(self.observed) else None


@dataclass(frozen=True)
class Fit:
    """`gamma` is None where the data cannot tell it.

    `usable` holds the settings to apply, none of them below 0, and is empty if there are none. `deviance` is the misfit
    and `scatter` its size for each degree of freedom. `quality` holds the figures that only this source has.
    """

    source: Literal["visits", "sales"]
    decay: Decay
    beta: Estimate
    gamma: Estimate | None
    usable: Mapping[str, Any]
    points: Comparison
    by_store: Comparison
    deviance: float
    scatter: float
    quality: Mapping[str, float]
    caveats: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    left_out: Floats | None = None  # each store's sales, as a fit to the others predicts them
    better_decay: Decay | None = None

    def half_distance(self, margins: int = 0) -> float | None:
        """At the estimate of beta, or so many margins from it. None if pull never halves."""
        beta = self.beta.value + margins * self.beta.margin
        half = Pull(self.decay, beta).half_distance if beta > 0 else np.inf
        return half if half < 1e15 else None

    def clearly_beats(self, other: "Fit") -> bool:
        return self.beta.value > 0 and other.deviance - self.deviance > CLEARLY * self.scatter

    def as_data(self) -> dict[str, Any]:
        stores = [
            {"store": name, "observed": float(observed), "predicted": float(predicted)}
            for name, observed, predicted in zip(
                self.by_store.stores, self.by_store.observed, self.by_store.predicted, strict=True
            )
        ]
        if self.left_out is not None:
            stores = [own | {"left_out": float(value)} for own, value in zip(stores, self.left_out, strict=True)]
        return {
            "source": self.source,
            "decay": self.decay,
            "beta": self.beta.value,
            "beta_error": self.beta.error,
            "gamma": self.gamma.value if self.gamma else None,
            "gamma_error": self.gamma.error if self.gamma else None,
            "half_distance": self.half_distance(),
            "r_squared": self.points.r_squared,
            **self.quality,
            "better_decay": self.better_decay,
            "stores": stores,
        }
