"""A proof, zone by zone: our own search for a good plan, then a linear model with subtour cuts added as needed."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, depth_first_order

from engine.basics.arrays import Floats, Ints
from engine.models.model import NoOptions
from engine.models.routing.auto import improve
from engine.models.routing.district import Delivery, District
from engine.models.routing.ledger import Ledger
from engine.models.routing.one_trees import tour_at_least
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.models.routing.tour_search import SMALLEST_KICKED
from engine.models.routing.touring import best_of_all_orders
from engine.search import Search, meets
from engine.search.milp import Program, reconciled

WARM_UP_ITERATIONS = 31
# A larger zone gets Held and Karp's bound only.
MOST_MODELLED_CLIENTS = 600


def run(problem: RoutingProblem, search: Search[Deliveries], _options: NoOptions) -> None:
    bounds = [float(district.margin.max()) for district in problem.districts]
    search.tighten(sum(bounds))
    improve(problem, search, WARM_UP_ITERATIONS)
    ledger = Ledger(problem, search)

    def tighten(zone: int, bound: float) -> None:
        bounds[zone] = reconciled(min(bounds[zone], bound), ledger.profits[zone])
        search.tighten(sum(bounds))

    smallest_first = sorted(enumerate(problem.districts), key=lambda pair: len(pair[1].clients))
    for zone, district in smallest_first:
        if len(district.clients) + 1 < SMALLEST_KICKED:
            tighten(zone, ledger.enter(zone, best_of_all_orders(district)))
        else:
            known = district.length(ledger.deliveries[zone].depot, ledger.deliveries[zone].routes[0])
            # A detour by the depot cannot shorten the clients' tour, except by 1 where distances are rounded.
            least = tour_at_least(district.xy, known, search.halt, rounded=district.rounded) - district.rounded
            tighten(zone, district.margin.max() - district.rate * max(least, 0))
    for zone, district in smallest_first:
        if len(district.clients) <= MOST_MODELLED_CLIENTS and not meets(bounds[zone], ledger.profits[zone]):
            _Cuts(district, search).close_gap(ledger, zone, tighten)
    if not search.proved and not search.reproducible:
        improve(problem, search)


class _Cuts:
    """Links between clients, and between a client and a depot. Each client has two, as has the chosen depot."""

    def __init__(self, district: District, search: Search[Deliveries]) -> None:
        self._district, self._search, self._program = district, search, Program()
        size, depots = len(district.clients), np.arange(len(district.depots))
        first, second = np.triu_indices(size, 1)
        self._first = np.r_[first, np.tile(np.arange(size), len(depots))]
        self._second = np.r_[second, size + np.repeat(depots, size)]
        nodes, program = np.vstack([district.xy, district.depots]), self._program
        length = district.market.measure(district.xy, nodes)[self._first, self._second]
        # HiGHS's tolerances are absolute, so a typical link is made to cost about 100.
        self._unit = district.rate * length.mean() / 100 or 1.0
        self._link = program.variables(len(length), gain=-district.rate * length / self._unit)
        self._chosen = program.variables(len(depots), gain=(district.margin - district.margin.max()) / self._unit)
        program.constrain((0, self._chosen, 1), low=1, high=1)
        degree = np.r_[np.full(size, 2), np.zeros(len(depots))]
        ends = (self._first, self._link, 1), (self._second, self._link, 1), (size + depots, self._chosen, -2)
        program.constrain(*ends, low=degree, high=degree)
        spokes = np.arange(size * len(depots))
        program.constrain((spokes, self._link[len(first) :], 1), (spokes, self._chosen[spokes // size], -1), high=0)

    def close_gap(self, ledger: Ledger, zone: int, tighten: Callable[[int, float], None]) -> None:
        """Cut the relaxation until no subtour shows, then do the same with whole numbers."""
        program, offset = self._program, float(self._district.margin.max())
        while True:
            solved = program.solve(self._search)
            tighten(zone, offset + solved.bound * self._unit)
            if not solved.optimal or solved.values is None:
                return
            subtours = list(self._subtours(solved.values[self._link]))
            if program.integers and not subtours:
                ledger.enter(zone, self._delivery(solved.values), "found while proving")
                tighten(zone, offset + solved.bound * self._unit)
                return
            slack = solved.bound - (ledger.profits[zone] - offset) / self._unit
            if slack <= 0:
                return
            for inside in subtours:
                program.constrain((0, self._link[self._within(inside)], 1), high=len(inside) - 1)
            if not subtours:
                program.drop_unpromising(slack)
                program.make_whole(np.r_[self._link, self._chosen])

    def _within(self, clients: Ints) -> Ints:
        return np.flatnonzero(np.isin(self._first, clients) & np.isin(self._second, clients))

    def _subtours(self, used: Floats) -> Iterator[Ints]:
        """Groups of clients with more links among them than a path has, among the well-connected groups."""
        size, seen = len(self._district.clients), set()
        inner = np.flatnonzero((self._second < size) & (used > 1e-6))
        first, second, used = self._first[inner], self._second[inner], used[inner]
        for threshold in (0, 0.34, 0.51, 0.67, 0.99):
            strong = used > threshold
            graph = sparse.coo_array((used[strong], (first[strong], second[strong])), shape=(size, size))
            count, group = connected_components(graph, directed=False)
            held = np.bincount(group[first], used * (group[first] == group[second]), count)
            for number in np.flatnonzero(held > np.bincount(group) - 1 + 1e-4):
                if (key := (group == number).tobytes()) not in seen:
                    seen.add(key)
                    yield np.flatnonzero(group == number)

    def _delivery(self, values: Floats) -> Delivery:
        size, used = len(self._district.clients), values[self._link] > 0.5
        depot, first, second = int(values[self._chosen].argmax()), self._first[used], self._second[used]
        graph = sparse.csr_array((np.ones(len(first)), (first, second.clip(max=size))), shape=(size + 1, size + 1))
        return self._district.toured(depot, depth_first_order(graph, size, directed=False)[0])
