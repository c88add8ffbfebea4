"""A zone's demand at a price, and the prices that follow from it in closed form."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.scenario import Zone


class Demand(NamedTuple):
    """A curve. Clients see the price plus the haul from the plant, spread over the zone's largest possible demand."""

    zone: Zone
    haul: float
    unit_cost: float = 0.0

    @property
    def markup(self) -> float:
        return self.haul / self.zone.curve[0]

    def at(self, price: float | Floats) -> Floats:
        (scale, slope), delivered = self.zone.curve, np.add(price, self.markup)
        if self.zone.demand == "exponential":
            return scale * np.exp(-slope * delivered)
        return np.maximum(scale - slope * delivered ** (2 if self.zone.demand == "quadratic" else 1), 0.0)

    def earnings(self, price: float | Floats) -> Floats:
        """Revenue less the cost of the goods."""
        return (price - self.unit_cost) * self.at(price)

    def best_price(self) -> float:
        """Where earnings peak. If no price covers the unit cost, one at which nothing is sold."""
        (scale, slope), markup, cost = self.zone.curve, self.markup, self.unit_cost
        if self.zone.demand == "exponential":
            return 1 / slope + cost
        if self.zone.demand == "linear":
            return max((scale / slope - markup + cost) / 2, 0.0)
        return max((math.sqrt((markup + cost) ** 2 + 3 * scale / slope) - 2 * markup + cost) / 3, 0.0)

    def price_for(self, demand: float) -> float:
        """The lowest price at which no more than this is wanted."""
        scale, slope = self.zone.curve
        if self.zone.demand == "exponential":
            delivered = math.log(scale / demand) / slope
        else:
            delivered = (max(scale - demand, 0) / slope) ** (0.5 if self.zone.demand == "quadratic" else 1)
        return max(delivered - self.markup, 0.0)

    def highest_price(self) -> float:
        """Where demand ends, or for the exponential all but ends."""
        return 5 / self.zone.curve[1] + self.unit_cost if self.zone.demand == "exponential" else self.price_for(0.0)


class FixedDemand(NamedTuple):
    """The clients' weights, at the zone's given price."""

    zone: Zone
    haul: float
    unit_cost: float
    quantity: float

    def at(self, _price: float) -> float:
        return self.quantity

    def earnings(self, price: float) -> float:
        return (price - self.unit_cost) * self.quantity

    def best_price(self) -> float:
        return self.zone.price
