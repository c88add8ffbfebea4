"""The optimum of a small zone whose vehicles have a capacity, by dynamic programming over its sets of clients.

A set is a number with a bit for each client.
"""

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.routing.district import LOAD_TOLERANCE, Delivery, District
from engine.search.kernels import kernel

# The work triples with each client.
MOST_AT_ONCE, MOST_IN_A_PROOF = 7, 12


@kernel
def _shortest_paths(inner: Floats, reach: Floats) -> Floats:
    """Sets by clients: the shortest path from the depot through the set that ends at that client (Held and Karp)."""
    size = len(reach)
    path = np.full((1 << size, size), np.inf)
    for last in range(size):
        path[1 << last, last] = reach[last]
    for visited in range(1, 1 << size):
        for last in range(size):
            for following in range(size):
                if visited >> last & 1 and not visited >> following & 1:
                    more = visited | 1 << following
                    path[more, following] = min(path[more, following], path[visited, last] + inner[last, following])
    return path


@kernel
def _cheapest_partitions(cost: Floats) -> tuple[float, Ints]:
    """The least cost of serving all, given each set's cost as one route; and for each set, one route of its best."""
    least, route = np.full(len(cost), np.inf), np.zeros(len(cost), np.int64)
    least[0] = 0.0
    for clients in range(1, len(cost)):
        lowest, part = clients & -clients, clients
        while part:
            if part & lowest and cost[part] + least[clients ^ part] < least[clients]:
                least[clients], route[clients] = cost[part] + least[clients ^ part], part
            part = (part - 1) & clients
    return least[-1], route


def best_of_all_partitions(district: District, best: Delivery, halt: Ints) -> Delivery:
    """The optimum, or `best` if that is as good. Once halted, only the best so far."""
    size = len(district.clients)
    share = (np.arange(1 << size)[:, None] >> np.arange(size) & 1) @ district.share
    inner, reach, home = district.inner(), district.outward(), district.homeward()
    profit = district.profit(best)
    for depot in np.argsort(-district.margin, kind="stable").tolist():
        if halt[0] or district.margin[depot] <= profit:
            break
        path = _shortest_paths(inner.T.copy(), home[depot])  # backwards, so that a path ends at a route's first stop
        cost = np.r_[0, district.rate * (path[1:] + reach[depot]).min(axis=1, initial=np.inf) + district.vehicle_cost]
        at_best_price = district.room(depot, district.demands[depot].best_price()) * (1 + LOAD_TOLERANCE / 2)
        # The fullest route sets a curve's price. So find the cheapest routes, then the cheapest that are less full.
        limit = at_best_price if district.zone.fixed else np.inf
        while not halt[0]:
            least, route = _cheapest_partitions(np.where(share < limit, cost, np.inf))
            if district.margin[depot] - least <= profit:
                break
            parts = _parts(route)
            found = district.priced(depot, tuple(_order(part, path, inner, reach[depot]) for part in parts))
            best = max(best, found, key=district.profit)
            profit, limit = district.profit(best), share[parts].max(initial=0)
            if limit < at_best_price:
                break
    return best


def _parts(route: Ints) -> list[int]:
    parts, left = [], len(route) - 1
    while left:
        parts.append(int(route[left]))
        left ^= parts[-1]
    return parts


def _order(clients: int, path: Floats, inner: Floats, reach: Floats) -> Ints:
    stops: list[int] = []
    while clients:
        stops.append(int((path[clients] + (inner[stops[-1]] if stops else reach)).argmin()))
        clients ^= 1 << stops[-1]
    return np.array(stops, dtype=np.int64)
