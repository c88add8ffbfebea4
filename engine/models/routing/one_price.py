"""The best single price for all zones with a demand curve, against which zone prices are compared."""

from collections.abc import Sequence

import numpy as np

from engine.models.routing.demand import Demand


def best_common_price(demands: Sequence[Demand], lowest: float = 0.0) -> tuple[float, float]:
    """The price and its earnings. The sum can peak more than once, so a grid is narrowed round its best point."""
    peaks = [max(demand.best_price(), lowest) for demand in demands]
    # The best lies between the zones' own best prices, which may be orders of magnitude apart.
    marks = np.unique(peaks)
    prices = np.interp(np.linspace(0, len(marks) - 1, 200 * (len(marks) - 1) + 1), np.arange(len(marks)), marks)
    for _ in range(6):
        earnings = np.sum([demand.earnings(prices) for demand in demands], axis=0)
        at = int(earnings.argmax())
        best = float(prices[at]), float(earnings[at])
        prices = np.linspace(prices[max(at - 1, 0)], prices[min(at + 1, len(prices) - 1)], 41)
    return best
