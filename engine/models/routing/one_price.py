"""The best single price for all zones, against which zone prices are compared."""

from collections.abc import Sequence

import numpy as np

from engine.models.routing.demand import Demand


def best_common_price(demands: Sequence[Demand]) -> tuple[float, float]:
    """The price and its revenue. The sum can peak more than once, so a grid is narrowed round its best point."""
    peaks = [demand.best_price() for demand in demands]
    # The best lies between the zones' own best prices, which may be orders of magnitude apart.
    marks = np.unique(peaks)
    prices = np.interp(np.linspace(0, len(marks) - 1, 200 * (len(marks) - 1) + 1), np.arange(len(marks)), marks)
    for _ in range(6):
        revenue = np.sum([demand.earnings(prices) for demand in demands], axis=0)
        at = int(revenue.argmax())
        best = float(prices[at]), float(revenue[at])
        prices = np.linspace(prices[max(at - 1, 0)], prices[min(at + 1, len(prices) - 1)], 41)
    return best
