"""One zone with its clients and candidate depots. Zones are independent, so methods solve them one by one."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.basics.arrays import Floats, Ints
from engine.market import Market
from engine.models.routing.demand import Demand, FixedDemand
from engine.models.routing.legs import DirectedLegs, Legs, StraightLegs
from engine.scenario import Zone
from engine.settings import RoutingSettings

LOAD_TOLERANCE = 1e-9


class Delivery(NamedTuple):
    """A zone's plan. `depot` and the routes' stops count from 0 among the zone's own depots and clients."""

    depot: int
    price: float
    routes: tuple[Ints, ...]


class Accounts(NamedTuple):
    demand: float
    revenue: float
    haul: float
    depot_cost: float
    driving: float
    vehicles: float
    goods: float

    @property
    def figures(self) -> dict[str, float]:
        return {name: value for name, value in self._asdict().items() if value or name != "goods"}

    @property
    def profit(self) -> float:
        return self.revenue - self.goods - self.haul - self.depot_cost - self.driving - self.vehicles


class District:
    def __init__(self, market: Market, zone: Zone, clients: Ints, sites: Ints, legs: Legs | None = None) -> None:
        """Without `legs`, vans drive straight lines."""
        scenario = market.scenario
        assert scenario.plant
        self.zone, self.clients, self.sites, self.market = zone, clients, sites, market
        self.settings: RoutingSettings = scenario.settings("routing")
        self.rate, self.capacity = self.settings.transport_rate, self.settings.vehicle_capacity
        self.vehicle_cost = self.settings.vehicle_cost if self.capacity else 0.0
        self.rounded = scenario.metric == "rounded"
        self.xy, self.depots = market.clients[clients], market.sites[sites]
        self.legs = legs or StraightLegs(market, np.vstack([self.xy, self.depots, market.on_plane([scenario.plant])]))
        self.directed = isinstance(self.legs, DirectedLegs)
        self.client_nodes, self.depot_nodes = np.arange(len(clients)), len(clients) + np.arange(len(sites))
        self._plant_node = len(clients) + len(sites)
        self.weight = weight = market.weight[clients]
        self.share = weight / weight.sum() if weight.any() else np.full(len(clients), 1 / max(len(clients), 1))
        hauls = self.rate * self.legs.between(np.array([self._plant_node]), self.depot_nodes)[0]
        cost, quantity = self.settings.unit_cost, float(weight.sum())
        self.demands = [
            FixedDemand(zone, haul, cost, quantity) if zone.fixed else Demand(zone, haul, cost)
            for haul in hauls.tolist()
        ]
        self.fixed_cost = np.array([scenario.sites[site].fixed_cost for site in sites])
        # What each depot earns at its best price, before any route is driven.
        self.margin = (
            np.array([demand.earnings(demand.best_price()) for demand in self.demands]) - hauls - self.fixed_cost
        )

    @cached_property
    def money_unit(self) -> float:
        """HiGHS's tolerances are absolute, so it gets money in a unit in which a typical link costs about 100."""
        lengths = self.legs.between(self.client_nodes[:100], np.r_[self.client_nodes, self.depot_nodes])
        link = self.rate * lengths.mean() + self.vehicle_cost / len(self.xy) if lengths.size else 0.0
        return float(max(link / 100, 1e-8 * abs(self.margin.max()))) or 1.0

    def nodes(self, depot: int) -> Floats:
        """The clients' points, and last the depot's."""
        return np.vstack([self.xy, self.depots[depot]])

    def inner(self) -> Floats:
        """From each client to each client."""
        return self.legs.between(self.client_nodes, self.client_nodes)

    def outward(self) -> Floats:
        """Depots by clients: the leg from the depot."""
        return self.legs.between(self.depot_nodes, self.client_nodes)

    def homeward(self) -> Floats:
        """Depots by clients: the leg back to the depot."""
        return self.legs.between(self.client_nodes, self.depot_nodes).T.copy()

    def part(self, stops: Ints, depot: int) -> "District":
        """Some of the clients, with one depot."""
        legs = self.legs.among(np.r_[stops, self.depot_nodes[depot], self._plant_node])
        return District(self.market, self.zone, self.clients[stops], self.sites[[depot]], legs)

    def length(self, depot: int, stops: Ints) -> float:
        home = self.depot_nodes[depot : depot + 1]
        return float(self.legs.along(np.concatenate([home, stops, home])).sum())

    def accounts(self, delivery: Delivery) -> Accounts:
        depot, price, routes = delivery
        demand = float(self.demands[depot].at(price))
        return Accounts(
            demand=demand,
            revenue=price * demand,
            haul=self.demands[depot].haul,
            depot_cost=float(self.fixed_cost[depot]),
            driving=self.rate * sum(self.length(depot, stops) for stops in routes),
            vehicles=self.vehicle_cost * len(routes),
            goods=self.settings.unit_cost * demand,
        )

    def profit(self, delivery: Delivery) -> float:
        return self.accounts(delivery).profit

    def priced(self, depot: int, routes: tuple[Ints, ...]) -> Delivery:
        """The best price at which these routes can carry what is sold. Fixed quantities must fit as they are."""
        return Delivery(depot, max(self.demands[depot].best_price(), self.lowest_price(depot, routes)), routes)

    def lowest_price(self, depot: int, routes: tuple[Ints, ...]) -> float:
        """Below this, a curve sells more than the routes carry."""
        demand = self.demands[depot]
        if isinstance(demand, FixedDemand) or not (self.capacity and routes):
            return 0.0
        return demand.price_for(self.capacity / max(self.share[stops].sum() for stops in routes))

    def toured(self, depot: int, cycle: Ints) -> Delivery:
        """From a cycle through `nodes(depot)`."""
        at = int(cycle.argmax())
        stops = np.r_[cycle[at + 1 :], cycle[:at]].astype(np.int64)
        return self.priced(depot, (stops,) if len(stops) else ())

    def detours(self, stops: Ints, nodes: Ints) -> Floats:
        """Nodes by stops: how much longer a loop through the stops gets with the node put in before that stop."""
        onward = self.legs.between(nodes, stops)
        inward = self.legs.between(stops, nodes).T if self.directed else onward
        return onward + np.roll(inward, 1, axis=1) - self.legs.along(np.r_[stops[-1], stops])

    def rehomed(self, stops: Ints, depot: int) -> Ints:
        """The same loop of stops, begun where the depot fits in best, and driven the shorter way round."""

        def begun(loop: Ints) -> Ints:
            return np.roll(loop, -int(self.detours(loop, self.depot_nodes[[depot]]).argmin()))

        if not self.directed:
            return begun(stops)
        return min(begun(stops), begun(stops[::-1]), key=lambda loop: self.length(depot, loop))

    def load(self, delivery: Delivery, stops: Ints) -> float:
        if self.zone.fixed:
            return float(self.weight[stops].sum())
        return float(self.share[stops].sum() * self.demands[delivery.depot].at(delivery.price))

    def heaviest_load(self, depot: int) -> float:
        """What the largest client wants at the depot's best price."""
        return self.load(self.priced(depot, ()), self.share.argsort()[-1:])

    def vehicles_for(self, weight: ArrayLike) -> Floats:
        """The fewest vehicles that can serve clients of so much weight. On a curve, some price lets one do."""
        loads = np.divide(weight, self.capacity if self.capacity and self.zone.fixed else np.inf)
        return np.maximum(np.ceil(loads / (1 + LOAD_TOLERANCE)), 1)

    def room(self, depot: int, price: float) -> float:
        """The share of the zone's demand that one vehicle can carry at a price."""
        demand = float(self.demands[depot].at(price))
        return min(self.capacity / demand, 1.0) if self.capacity and demand else 1.0

    def split(self, stops: Ints, room: float) -> tuple[Ints, ...]:
        """Cut a sequence of stops into routes, each as long as fits in `room`."""
        cuts, load = [], 0.0
        for place, share in enumerate(self.share[stops].tolist()):
            if place and load + share > room * (1 + 1e-12):
                cuts.append(place)
                load = 0.0
            load += share
        return tuple(np.split(stops, cuts)) if len(stops) else ()
