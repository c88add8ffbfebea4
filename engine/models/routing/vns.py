"""Setak, Sadeghi-Dastaki and Karimi (2015), section 4: savings, four operators in three orders, random depots."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from engine.basics.arrays import Ints
from engine.models.routing.construction import clarke_wright
from engine.models.routing.district import Delivery, District
from engine.models.routing.ledger import Ledger
from engine.models.routing.operators import EXCHANGE_ONE, EXCHANGE_TWO, MOVE, NAMES, TWO_OPT, improved
from engine.models.routing.options import RoundsOptions
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.search import Search

# From a random number between 1 and 4, the operators of one round.
Order = Callable[[int], Sequence[int]]


def _run(order: Order, problem: RoutingProblem, search: Search[Deliveries], options: RoundsOptions) -> None:
    ledger, lane = Ledger(problem, search), search.lane(options.rounds)
    walks: dict[int, _Walk] = {}
    for zone, district in enumerate(problem.districts):
        if not len(district.clients) or lane.halt[0]:
            continue
        start = search.initial[zone] if search.initial else None
        depot = start.depot if start else int(lane.rng.integers(len(district.depots)))
        walks[zone] = walk = _Walk(district, depot, start.routes if start else ())
        ledger.enter(zone, walk.best, "the best price" if start else "Clarke and Wright's savings")
    for _ in lane:
        for zone, walk in walks.items():
            if not lane.halt[0]:
                operators = order(int(lane.rng.integers(1, 5)))
                walk.apply(operators)
                ledger.enter(zone, walk.best, ", ".join(NAMES[operator] for operator in operators))
                walk.try_depot(int(lane.rng.integers(len(walk.district.depots))))
                ledger.enter(zone, walk.best, "another depot")
                lane.evaluations += len(operators) + 1


class _Walk:
    def __init__(self, district: District, depot: int, routes: tuple[Ints, ...]) -> None:
        """With no `routes` to go on from, it starts with the savings."""
        self.district = district
        self._distance = district.market.measure(district.nodes(depot), district.nodes(depot))
        self.best: Delivery = district.priced(depot, routes or (clarke_wright(district.xy, self._distance),))

    def apply(self, operators: Sequence[int]) -> None:
        cycle = np.r_[self.best.routes[0], len(self.district.clients)]
        for operator in operators:
            cycle = improved(self._distance, cycle, operator)
        self.best = self.district.toured(self.best.depot, cycle)

    def try_depot(self, depot: int) -> None:
        district = self.district
        moved = district.priced(depot, (district.rehomed(self.best.routes[0], depot),))
        if district.profit(moved) > district.profit(self.best):
            self.best = moved
            self._distance[-1] = self._distance[:, -1] = district.market.measure(
                district.depots[[depot]], district.nodes(depot)
            )[0]


run_one = partial(_run, lambda number: [(MOVE, TWO_OPT, EXCHANGE_ONE, EXCHANGE_TWO)[number - 1]])
run_some = partial(_run, lambda number: (EXCHANGE_ONE, MOVE, TWO_OPT, EXCHANGE_TWO)[:number])
run_all = partial(_run, lambda _number: (MOVE, TWO_OPT, EXCHANGE_ONE, EXCHANGE_TWO))
