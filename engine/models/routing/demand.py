"""A zone's demand at a price, and the prices that follow from it in closed form."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.scenario import Zone


class Demand(NamedTuple):
    """Clients see the price plus the haul from the plant, spread over the zone's largest possible demand."""

    zone: Zone
    haul: float

    @property
    def markup(self) -> float:
        return self.haul / self.zone.scale

    def at(self, price: float | Floats) -> Floats:
        zone, delivered = self.zone, np.add(price, self.markup)
        if zone.demand == "exponential":
            return zone.scale * np.exp(-zone.slope * delivered)
        return np.maximum(zone.scale - zone.slope * delivered ** (2 if zone.demand == "quadratic" else 1), 0.0)

    def revenue(self, price: float | Floats) -> Floats:
        return price * self.at(price)

    def best_price(self) -> float:
        """Where revenue peaks."""
        zone, markup = self.zone, self.markup
        if zone.demand == "exponential":
            return 1 / zone.slope
        if zone.demand == "linear":
            return max((zone.scale / zone.slope - markup) / 2, 0.0)
        return max((math.sqrt(markup**2 + 3 * zone.scale / zone.slope) - 2 * markup) / 3, 0.0)

    def price_for(self, demand: float) -> float:
        """The lowest price at which no more than this is wanted."""
        zone = self.zone
        if zone.demand == "exponential":
            delivered = math.log(zone.scale / demand) / zone.slope
        else:
            delivered = (max(zone.scale - demand, 0) / zone.slope) ** (0.5 if zone.demand == "quadratic" else 1)
        return max(delivered - self.markup, 0.0)

    def highest_price(self) -> float:
        """Where demand ends, or for the exponential all but ends."""
        return 5 / self.zone.slope if self.zone.demand == "exponential" else self.price_for(0.0)
