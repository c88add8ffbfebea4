"""The best delivery found for each zone, which together make the plan on offer."""

import copy
import threading
from typing import Self

import numpy as np

from engine.models.routing.district import Delivery, District
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.search import Search


class Ledger:
    def __init__(self, problem: RoutingProblem, search: Search[Deliveries]) -> None:
        """Begins with the best plan so far, or the warm start, or the clients in the order listed."""
        self._districts, self._search, self._lane = problem.districts, search, 0
        self._lock = threading.Lock()
        start = search.best.solution if search.best else search.initial or tuple(map(_as_listed, self._districts))
        self.deliveries = list(start)
        self.profits = [district.profit(delivery) for district, delivery in zip(self._districts, start, strict=True)]
        note = "The plan to start from" if search.initial else "Clients in the order listed"
        search.offer(sum(self.profits), start, note)

    def private(self, lane: int) -> Self:
        """A copy for a lane that must not hear of the others' finds."""
        other = copy.copy(self)
        other.deliveries, other.profits, other._lane = list(self.deliveries), list(self.profits), lane
        return other

    def enter(self, zone: int, delivery: Delivery, note: str = "") -> float:
        """Keep the delivery if it is the zone's best. Returns its profit."""
        district = self._districts[zone]
        profit = district.profit(delivery)
        with self._lock:
            if profit > self.profits[zone] + 1e-12 * abs(profit):
                self.deliveries[zone], self.profits[zone] = delivery, profit
                note = f"Zone {district.zone.id}: {note or 'a better plan'}"
                self._search.offer(sum(self.profits), tuple(self.deliveries), note, lane=self._lane)
        return profit


def _as_listed(district: District) -> Delivery:
    depot = int(district.margin.argmax())
    room = district.room(depot, district.demands[depot].best_price())
    return district.priced(depot, district.split(np.arange(len(district.clients)), room))
