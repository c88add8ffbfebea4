"""A proof, zone by zone: our own search for a good plan, then a linear model with cuts added as needed."""

import numpy as np

from engine.basics.arrays import Ints
from engine.models.model import NoOptions
from engine.models.routing.auto import improve
from engine.models.routing.cuts import Cuts
from engine.models.routing.district import Delivery, District
from engine.models.routing.ledger import Ledger
from engine.models.routing.loads import require_loads_that_fit
from engine.models.routing.one_trees import tour_at_least
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.models.routing.subsets import MOST_IN_A_PROOF, best_of_all_partitions
from engine.models.routing.tour_search import SMALLEST_KICKED
from engine.models.routing.touring import best_of_all_orders
from engine.search import Search, meets
from engine.search.milp import reconciled

WARM_UP_ITERATIONS = 31
# A larger zone gets the first bound only.
MOST_MODELLED_CLIENTS, MOST_MODELLED_WITH_CAPACITY = 600, 120


def run(problem: RoutingProblem, search: Search[Deliveries], _options: NoOptions) -> None:
    require_loads_that_fit(problem.districts)
    bounds = [float(district.margin.max()) for district in problem.districts]
    search.tighten(sum(bounds))
    improve(problem, search, WARM_UP_ITERATIONS)
    ledger = Ledger(problem, search)

    def tighten(zone: int, bound: float) -> None:
        bounds[zone] = reconciled(min(bounds[zone], bound), ledger.profits[zone])
        search.tighten(sum(bounds))

    smallest_first = sorted(enumerate(problem.districts), key=lambda pair: len(pair[1].clients))
    for zone, district in smallest_first:
        if district.capacity and len(district.clients) <= MOST_IN_A_PROOF:
            profit = ledger.enter(zone, best_of_all_partitions(district, ledger.deliveries[zone], search.halt))
            tighten(zone, bounds[zone] if search.halt[0] else profit)
        elif len(district.clients) + 1 < SMALLEST_KICKED:
            tighten(zone, ledger.enter(zone, best_of_all_orders(district)))
        else:
            tighten(zone, _first_bound(district, ledger.deliveries[zone], search.halt))
    most = MOST_MODELLED_WITH_CAPACITY if problem.capacity else MOST_MODELLED_CLIENTS
    for zone, district in smallest_first:
        if 1 < len(district.clients) <= most and not meets(bounds[zone], ledger.profits[zone]):
            Cuts(district, search).close_gap(ledger, zone, tighten)
    if not search.proved and not search.reproducible:
        improve(problem, search)


def _first_bound(district: District, best: Delivery, halt: Ints) -> float:
    """From a length that the routes cannot go below."""
    if not district.capacity:
        known = district.length(best.depot, best.routes[0])
        # A detour by the depot cannot shorten the clients' tour, except by 1 where distances are rounded.
        least = tour_at_least(district.xy, known, halt, rounded=district.rounded) - district.rounded
        return float(district.margin.max() - district.rate * max(least, 0))
    # Each vehicle goes to its furthest client and back. Rounding takes at most 1/2 off a leg, and off a reach.
    reach = district.market.measure(district.depots, district.xy)
    trips = district.weight / district.capacity * district.zone.fixed
    length = 2 * np.maximum(reach @ trips, reach.max(axis=1)) - 2 * len(trips) * district.rounded
    vehicles = district.vehicle_cost * district.vehicles_for(district.weight.sum())
    return float((district.margin - district.rate * length.clip(min=0)).max() - vehicles)
