"""What a zone's routes must cost at least, where legs differ by direction. The triangle inequality is not assumed."""

import numpy as np

from engine.basics.arrays import Floats
from engine.models.routing.district import District


def routes_cost_at_least(district: District) -> float:
    """The driving and the vehicles, as if each leg from or to the depot could use whichever depot is nearest."""
    inner = district.rate * district.inner()
    out, home = (district.rate * legs.min(axis=0) for legs in (district.outward(), district.homeward()))
    vehicles = int(district.vehicles_for(district.weight.sum()))
    least = _assignment(district, inner, out, home, vehicles)
    if district.capacity:
        # Each vehicle goes to its furthest client and back.
        trips = _shortest(out, inner) + _shortest(home, inner.T)
        least = max(least, trips.max(), trips @ district.weight / district.capacity * district.zone.fixed)
    return float(least + vehicles * district.vehicle_cost)


def _assignment(district: District, inner: Floats, out: Floats, home: Floats, vehicles: int) -> float:
    """Routes joined end to end give a successor to each client, and to a copy of the depot for each vehicle needed."""
    from scipy.optimize import linear_sum_assignment

    size = len(inner)
    cost = np.full((size + vehicles, size + vehicles), np.inf)
    by_one_more_vehicle = home[:, None] + out + district.vehicle_cost if district.capacity else np.inf
    cost[:size, :size] = np.minimum(inner, by_one_more_vehicle)
    cost[size:, :size], cost[:size, size:] = out, home[:, None]
    np.fill_diagonal(cost, np.inf)
    return float(cost[linear_sum_assignment(cost)].sum())


def _shortest(direct: Floats, inner: Floats) -> Floats:
    """From the depot to each client, by way of any others (Dijkstra)."""
    least, done = direct.copy(), np.zeros(len(direct), dtype=bool)
    for _ in direct:
        nearest = np.where(done, np.inf, least).argmin()
        done[nearest] = True
        np.minimum(least, least[nearest] + inner[nearest], out=least)
    return least
