"""A proof, zone by zone: our own search for a good plan, then a linear model with cuts added as needed."""

import itertools
from collections.abc import Callable

import numpy as np

from engine.basics.arrays import Ints
from engine.models.routing.cuts import Cuts
from engine.models.routing.directed_bounds import routes_cost_at_least
from engine.models.routing.district import Delivery, District
from engine.models.routing.ledger import Ledger
from engine.models.routing.one_trees import tour_at_least
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.models.routing.subsets import MOST_IN_A_PROOF, best_of_all_partitions
from engine.models.routing.tour_search import SMALLEST_KICKED
from engine.models.routing.touring import best_of_all_orders
from engine.search import Search, meets
from engine.search.milp import reconciled
from engine.search.proving import HOPELESS, LIKELY, POSSIBLE, Proof

OPENING_ITERATIONS = 31
# A larger zone gets the first bound only.
MOST_MODELLED_CLIENTS, MOST_MODELLED_WITH_CAPACITY = 600, 120
# What `auto` tries to prove: in a zone, in a zone of fixed quantities and vans, and in all zones together.
MOST_TRIED_CLIENTS, MOST_TRIED_WITH_CAPACITY, MOST_TRIED_IN_ALL = 100, 25, 300


def _run(problem: RoutingProblem, search: Search[Deliveries], open_well: Callable[[], None]) -> None:
    bounds = [float(district.margin.max()) for district in problem.districts]
    search.tighten(sum(bounds))
    open_well()
    ledger = Ledger(problem, search)

    def tighten(zone: int, bound: float) -> None:
        bounds[zone] = min(bounds[zone], reconciled(bound, ledger.profits[zone], problem.districts[zone].money_unit))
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
    # An iteration limit counts HiGHS's nodes. A trial must be short, so there it counts the rounds of cuts too.
    rounds = iter(search.lane()) if search.is_trial else itertools.count()
    for zone, district in smallest_first:
        modelled = 1 < len(district.clients) <= most
        if modelled and not meets(bounds[zone], ledger.profits[zone]) and not search.halt[0]:
            Cuts(district, search).close_gap(ledger, zone, tighten, rounds)


def _first_bound(district: District, best: Delivery, halt: Ints) -> float:
    """From a length that the routes cannot go below."""
    if district.directed:
        return float(district.margin.max()) - routes_cost_at_least(district)
    if not district.capacity:
        known = district.length(best.depot, best.routes[0])
        # A detour by the depot cannot shorten the clients' tour, except by 1 where distances are rounded.
        least = tour_at_least(district.xy, known, halt, rounded=district.rounded) - district.rounded
        return float(district.margin.max() - district.rate * max(least, 0))
    # Each vehicle goes to its furthest client and back. Rounding takes at most 1/2 off a leg, and off a reach.
    reach = district.outward()
    trips = district.weight / district.capacity * district.zone.fixed
    length = 2 * np.maximum(reach @ trips, reach.max(axis=1)) - 2 * len(trips) * district.rounded
    vehicles = district.vehicle_cost * district.vehicles_for(district.weight.sum())
    return float((district.margin - district.rate * length.clip(min=0)).max() - vehicles)


def _chance(problem: RoutingProblem) -> float:
    def most(district: District) -> int:
        if not district.capacity:
            return MOST_TRIED_CLIENTS
        return MOST_TRIED_WITH_CAPACITY if district.zone.fixed else MOST_IN_A_PROOF

    clients = len(problem.scenario.clients)
    if clients > MOST_TRIED_IN_ALL or any(len(district.clients) > most(district) for district in problem.districts):
        return HOPELESS
    return LIKELY if clients <= MOST_TRIED_CLIENTS else POSSIBLE


PROOF = Proof(_run, OPENING_ITERATIONS, _chance, pace=0.4)
