"""The paper's two linear models (sections 3.1 and 3.2) on HiGHS, one zone at a time.

Earnings on a curve are piecewise linear in the price, for each depot; plans are still scored by the true objective. The
paper's depots are clients. Ours may stand anywhere, so the tour leaves and enters whichever depot is chosen.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.routing.demand import Demand
from engine.models.routing.district import Delivery, District
from engine.models.routing.ledger import Ledger
from engine.models.routing.options import PiecewiseOptions
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.models.routing.touring import best_of_all_orders
from engine.search import Search
from engine.search.milp import Program, reconciled


class Arcs(NamedTuple):
    """Arcs between the clients and node `size`, the depot, with the variable that says if each is driven."""

    size: int
    tail: Ints
    head: Ints
    driven: Ints


def _order_constraints(program: Program, arcs: Arcs) -> None:
    """Miller, Tucker and Zemlin: each client has a place in the tour, higher than the one before it."""
    inner = np.flatnonzero((arcs.tail < arcs.size) & (arcs.head < arcs.size))
    place, row = program.variables(arcs.size, high=arcs.size - 1), np.arange(len(inner))
    terms = (row, place[arcs.tail[inner]], 1), (row, place[arcs.head[inner]], -1), (row, arcs.driven[inner], arcs.size)
    program.constrain(*terms, high=arcs.size - 1)


def _flow_constraints(program: Program, arcs: Arcs) -> None:
    """Wong: one unit flows from the depot to each client, along arcs that are driven."""
    flow = program.variables(arcs.size * len(arcs.tail)).reshape(arcs.size, -1)
    row = np.arange(flow.size).reshape(flow.shape)
    program.constrain((row, flow, 1), (row, arcs.driven, -1), high=0)
    first_row = np.arange(arcs.size)[:, None] * (arcs.size + 1)
    arriving = np.column_stack([np.eye(arcs.size), -np.ones(arcs.size)]).ravel()
    program.constrain((first_row + arcs.head, flow, 1), (first_row + arcs.tail, flow, -1), low=arriving, high=arriving)


class _ZoneModel:
    def __init__(self, district: District, pieces: int, forbid_subtours: Callable[[Program, Arcs], None]) -> None:
        self.district, self.program, self.unit = district, Program(), district.money_unit
        curves = [demand for demand in district.demands if isinstance(demand, Demand)]
        gain = -district.fixed_cost - [demand.haul for demand in curves] if curves else district.margin
        self.chosen = chosen = self.program.variables(len(district.depots), gain=gain / self.unit, whole=True)
        self.program.constrain((0, chosen, 1), low=1, high=1)
        self.shortfall = self._add_earnings(curves, pieces) if curves else 0.0
        self._add_tour(chosen)
        forbid_subtours(self.program, self.arcs)

    def _add_earnings(self, curves: list[Demand], pieces: int) -> float:
        """Returns the most by which the pieces miss a peak."""
        program, chosen, cost = self.program, self.chosen, self.district.settings.unit_cost
        ends = [demand.highest_price() for demand in curves]
        knots = np.array(
            [np.linspace(cost, end if end > cost * 1.000001 else 2 * cost or 1, pieces + 1) for end in ends]
        )
        earnings = np.array([demand.earnings(prices) for demand, prices in zip(curves, knots, strict=True)])
        slope, low, high = (np.diff(earnings) / np.diff(knots)).ravel(), knots[:, :-1].ravel(), knots[:, 1:].ravel()
        self.piece = program.variables(len(low), gain=(earnings[:, :-1].ravel() - slope * low) / self.unit, whole=True)
        self.price_unit = high.max() / 100
        gain, low, high = slope * self.price_unit / self.unit, low / self.price_unit, high / self.price_unit
        self.price, row = program.variables(len(low), gain=gain, high=high), np.arange(len(low))
        program.constrain((row // pieces, self.piece, 1), (np.arange(len(chosen)), chosen, -1), low=0, high=0)
        program.constrain((row, self.price, 1), (row, self.piece, -high), high=0)
        program.constrain((row, self.price, 1), (row, self.piece, -low), low=0)
        peaks = [demand.earnings(demand.best_price()) for demand in curves]
        return float((peaks - earnings.max(axis=1)).max())

    def _add_tour(self, chosen: Ints) -> None:
        district, program, size = self.district, self.program, len(self.district.clients)
        rate = district.rate / self.unit
        tail, head = np.nonzero(~np.eye(size + 1, dtype=bool))
        inner = np.pad(district.inner(), (0, 1))
        driven = program.variables(len(tail), gain=-rate * inner[tail, head], whole=True)
        for end in (tail, head):
            program.constrain((end, driven, 1), low=1, high=1)
        # The first and last legs cost what the chosen depot's do.
        for at_depot, reach in ((tail == size, district.outward()), (head == size, district.homeward())):
            leg = program.variables(reach.size, gain=-rate * reach.ravel()).reshape(reach.shape)
            depots, clients = np.arange(len(chosen)), np.arange(size)
            program.constrain((depots[:, None], leg, 1), (depots, chosen, -1), low=0, high=0)
            program.constrain((clients, leg, 1), (clients, driven[at_depot], -1), low=0, high=0)
        self.arcs = Arcs(size, tail, head, driven)

    def delivery(self, values: Floats) -> Delivery:
        size, tail, head, driven = self.arcs
        following = dict(zip(tail[values[driven] > 0.5], head[values[driven] > 0.5], strict=True))
        stops = [following[size]]
        while len(stops) < size:
            stops.append(following[stops[-1]])
        zone = self.district.zone
        price = zone.price if zone.fixed else max(float(values[self.price].sum() * self.price_unit), 0.0)
        return Delivery(int(values[self.chosen].argmax()), price, (np.array(stops, dtype=np.int64),))


def _run(
    forbid_subtours: Callable[[Program, Arcs], None],
    problem: RoutingProblem,
    search: Search[Deliveries],
    options: PiecewiseOptions,
) -> None:
    ledger, bounds = Ledger(problem, search), [float(district.margin.max()) for district in problem.districts]
    smallest_first = sorted(enumerate(problem.districts), key=lambda pair: len(pair[1].clients))
    for done, (zone, district) in enumerate(smallest_first):
        if len(district.clients) < 2:
            bounds[zone] = ledger.enter(zone, best_of_all_orders(district))
        elif not search.halt[0]:
            model = _ZoneModel(district, options.pieces, forbid_subtours)
            enter = partial(_enter, ledger, zone, model)
            with model.program as program:
                solved = program.solve(search, enter, share=1 / (len(bounds) - done))
            if solved.values is not None:
                enter(solved.values)
            bound = min(bounds[zone], solved.bound * model.unit + model.shortfall)
            bounds[zone] = min(bounds[zone], reconciled(bound, ledger.profits[zone], model.unit))
        search.tighten(sum(bounds))


def _enter(ledger: Ledger, zone: int, model: _ZoneModel, values: Floats) -> None:
    ledger.enter(zone, model.delivery(values), "a plan from HiGHS")


run_node = partial(_run, _order_constraints)
run_flow = partial(_run, _flow_constraints)
