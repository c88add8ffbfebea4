"""A linear model of a zone's routes, with subtour and capacity cuts added as they are needed.

With a vehicle capacity and a demand curve it leaves the capacity out, so it gives a bound that may not be reached.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, depth_first_order

from engine.basics.arrays import Floats, Ints
from engine.models.routing.district import Delivery, District
from engine.models.routing.ledger import Ledger
from engine.models.routing.necks import necks
from engine.models.routing.problem import Deliveries
from engine.search import Search
from engine.search.milp import Program

MOST_GROWN_CUTS = 30
NEAR_PAIRS_PER_CLIENT = 4
# The cut at a neck has a term for every link across it.
MOST_CLIENTS_FOR_NECKS = 200


class Cuts:
    """Links between clients, and between a client and a depot. Each client has two, and the depot two a van.

    `_link` has a column for each link, and one row of variables, or a row for each direction where these differ.
    """

    def __init__(self, district: District, search: Search[Deliveries]) -> None:
        self._district, self._search, self._program = district, search, Program()
        size, depots = len(district.clients), np.arange(len(district.depots))
        first, second = np.triu_indices(size, 1)
        self._first = np.r_[first, np.tile(np.arange(size), len(depots))]
        self._second = np.r_[second, size + np.repeat(depots, size)]
        nodes, program = np.r_[district.client_nodes, district.depot_nodes], self._program
        ways = [district.legs.between(district.client_nodes, nodes)]
        if district.directed:
            ways.append(district.legs.between(nodes, district.client_nodes).T)
        lengths, spoke = np.array([way[self._first, self._second] for way in ways]), self._second >= size
        self._unit = district.money_unit
        cost = district.rate * lengths + spoke * district.vehicle_cost / 2
        most = 2 if district.capacity else 1  # a vehicle with one stop drives its spoke twice
        high = 1 if district.directed else np.where(spoke, most, 1)
        self._link = program.variables(cost.size, gain=-cost.ravel() / self._unit, high=high).reshape(cost.shape)
        self._chosen = program.variables(len(depots), gain=(district.margin - district.margin.max()) / self._unit)
        program.constrain((0, self._chosen, 1), low=1, high=1)
        degree = np.r_[np.full(size, 2), np.zeros(len(depots))]
        ends = (self._first, self._link, 1), (self._second, self._link, 1)
        vehicles = (size + depots, self._chosen, -2 * district.vehicles_for(district.weight.sum()))
        spare = np.r_[np.zeros(size), np.full(len(depots), np.inf if district.capacity else 0)]
        program.constrain(*ends, vehicles, low=degree, high=degree + spare)
        spokes = np.arange(size * len(depots))
        program.constrain((spokes, self._link[:, spoke], 1), (spokes, self._chosen[spokes // size], -most), high=0)
        if district.directed:
            self._balance_directions(lengths)

    def _balance_directions(self, lengths: Floats) -> None:
        """Each node is left as often as it is entered, and no near pair of clients is driven there and back."""
        way = np.array([[1], [-1]])
        self._program.constrain((self._first, self._link, way), (self._second, self._link, -way), low=0, high=0)
        size = len(self._district.clients)
        inner = np.flatnonzero(self._second < size)
        near = inner[lengths[:, inner].sum(axis=0).argsort(kind="stable")[: NEAR_PAIRS_PER_CLIENT * size]]
        self._program.constrain((np.arange(len(near)), self._link[:, near], 1), high=1)

    def close_gap(
        self, ledger: Ledger, zone: int, tighten: Callable[[int, float], None], rounds: Iterator[int]
    ) -> None:
        """Cut the relaxation until no subtour shows, then do the same with whole numbers."""
        with self._program:
            self._cut(ledger, zone, tighten, rounds)

    def _cut(self, ledger: Ledger, zone: int, tighten: Callable[[int, float], None], rounds: Iterator[int]) -> None:
        program, offset = self._program, float(self._district.margin.max())
        for _ in rounds:
            solved = program.solve(self._search)
            tighten(zone, offset + solved.bound * self._unit)
            if not solved.optimal or solved.values is None:
                return
            subtours = list(self._subtours(solved.values[self._link].sum(axis=0)))
            if program.integers and not subtours:
                ledger.enter(zone, self._delivery(solved.values), "found while proving")
                tighten(zone, offset + solved.bound * self._unit)
                return
            slack = solved.bound - (ledger.profits[zone] - offset) / self._unit
            if slack <= 0:
                return
            for inside in subtours:
                if self._search.halt[0]:
                    return
                vehicles = self._district.vehicles_for(self._district.weight[inside].sum())
                program.constrain((0, self._link[:, self._within(inside)], 1), high=len(inside) - vehicles)
            if not subtours and not self._widen_necks(solved.values):
                program.drop_unpromising(slack)
                program.make_whole(np.r_[self._link.ravel(), self._chosen])

    def _widen_necks(self, values: Floats) -> bool:
        """Roads have long necks, which half a depot at each end would avoid. Returns whether any cut was added.

        The vehicles for the clients on the side without the depot must cross there and back.
        """
        district, size = self._district, len(self._district.clients)
        if not district.directed or size > MOST_CLIENTS_FOR_NECKS:
            return False
        used, added = values[self._link].sum(axis=0), False
        for inside in necks(self._first, self._second, used, size, size + len(district.depots)):
            within, beyond = district.vehicles_for([district.weight @ side for side in (inside[:size], ~inside[:size])])
            across = self._link[:, inside[self._first] != inside[self._second]]
            self._program.constrain(
                (0, across, 1), (0, self._chosen, -2 * np.where(inside[size:], beyond, within)), low=0
            )
            added = True
        return added

    def _within(self, clients: Ints) -> Ints:
        return np.flatnonzero(np.isin(self._first, clients) & np.isin(self._second, clients))

    def _subtours(self, used: Floats) -> Iterator[Ints]:
        """Groups of clients with more links among them than their vehicles can have, among the well-linked ones."""
        size, seen = len(self._district.clients), set()
        inner = np.flatnonzero((self._second < size) & (used > 1e-6))
        first, second, used = self._first[inner], self._second[inner], used[inner]
        for threshold in (0, 0.34, 0.51, 0.67, 0.99):
            strong = used > threshold
            graph = sparse.coo_array((used[strong], (first[strong], second[strong])), shape=(size, size))
            count, group = connected_components(graph, directed=False)
            held = np.bincount(group[first], used * (group[first] == group[second]), count)
            vehicles = self._district.vehicles_for(np.bincount(group, self._district.weight))
            for number in np.flatnonzero(held > np.bincount(group) - vehicles + 1e-4):
                if (key := (group == number).tobytes()) not in seen:
                    seen.add(key)
                    yield np.flatnonzero(group == number)
        if self._district.capacity and self._district.zone.fixed:
            links = sparse.coo_array((used, (first, second)), shape=(size, size)).toarray()
            yield from self._grown_groups(links + links.T)

    def _grown_groups(self, links: Floats) -> Iterator[Ints]:
        """From each client, grow a group along the strongest links, and keep it where it was most overloaded."""
        weight, seeds = self._district.weight, np.arange(len(links))
        inside, pull = np.eye(len(links), dtype=bool), links.copy()
        held, worst, groups = np.zeros(len(links)), np.full(len(links), 0.01), np.zeros_like(inside)
        for size in range(2, len(links) + 1):
            joining = np.where(inside, -1, pull).argmax(axis=1)
            held += pull[seeds, joining]
            pull += links[joining]
            inside[seeds, joining] = True
            excess = held - size + self._district.vehicles_for(inside @ weight)
            groups[excess > worst], worst = inside[excess > worst], np.maximum(worst, excess)
        distinct = {groups[seed].tobytes(): groups[seed] for seed in np.argsort(-worst) if groups[seed].any()}
        yield from map(np.flatnonzero, list(distinct.values())[:MOST_GROWN_CUTS])

    def _delivery(self, values: Floats) -> Delivery:
        size, used = len(self._district.clients), values[self._link].sum(axis=0) > 0.5
        depot, first, second = int(values[self._chosen].argmax()), self._first[used], self._second[used]
        graph = sparse.csr_array((np.ones(len(first)), (first, second.clip(max=size))), shape=(size + 1, size + 1))
        order, reached_from = depth_first_order(graph, size, directed=False)
        stops = order[1:].astype(np.int64)
        routes = np.split(stops, np.flatnonzero(reached_from[stops] == size)[1:])
        if self._district.directed:
            routes = [self._district.rehomed(route, depot) for route in routes]
        return self._district.priced(depot, tuple(routes))
