"""One zone with its clients and candidate depots. Zones are independent, so methods solve them one by one."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.market import Market
from engine.models.routing.demand import Demand
from engine.scenario import Zone
from engine.settings import RoutingSettings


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

    @property
    def profit(self) -> float:
        return self.revenue - self.haul - self.depot_cost - self.driving - self.vehicles


class District:
    def __init__(self, market: Market, zone: Zone, clients: Ints, sites: Ints) -> None:
        scenario = market.scenario
        assert scenario.plant
        self.zone, self.clients, self.sites, self.market = zone, clients, sites, market
        self.settings: RoutingSettings = scenario.settings("routing")
        self.rate = self.settings.transport_rate
        self.rounded = scenario.metric == "rounded"
        self.xy, self.depots = market.clients[clients], market.sites[sites]
        weight = market.weight[clients]
        self.share = weight / weight.sum() if weight.any() else np.full(len(clients), 1 / max(len(clients), 1))
        hauls = self.rate * market.measure(market.on_plane([scenario.plant]), self.depots)[0]
        self.demands = [Demand(zone, haul) for haul in hauls.tolist()]
        self.fixed_cost = np.array([scenario.sites[site].fixed_cost for site in sites])
        # What each depot earns at its best price, before any route is driven.
        self.margin = (
            np.array([demand.earnings(demand.best_price()) for demand in self.demands]) - hauls - self.fixed_cost
        )

    def nodes(self, depot: int) -> Floats:
        """The clients' points, and last the depot's."""
        return np.vstack([self.xy, self.depots[depot]])

    def legs(self, path: Floats) -> Floats:
        length = np.sqrt((np.diff(path, axis=0) ** 2).sum(axis=1))
        return np.floor(length + 0.5) if self.rounded else length

    def length(self, depot: int, stops: Ints) -> float:
        return float(self.legs(np.vstack([self.depots[depot], self.xy[stops], self.depots[depot]])).sum())

    def accounts(self, delivery: Delivery) -> Accounts:
        depot, price, routes = delivery
        demand = float(self.demands[depot].at(price))
        return Accounts(
            demand=demand,
            revenue=price * demand,
            haul=self.demands[depot].haul,
            depot_cost=float(self.fixed_cost[depot]),
            driving=self.rate * sum(self.length(depot, stops) for stops in routes),
            vehicles=self.settings.vehicle_cost * len(routes) if self.settings.vehicle_capacity else 0.0,
        )

    def profit(self, delivery: Delivery) -> float:
        return self.accounts(delivery).profit

    def priced(self, depot: int, routes: tuple[Ints, ...]) -> Delivery:
        """The best price at which these routes can carry what is sold."""
        demand, capacity = self.demands[depot], self.settings.vehicle_capacity
        price = demand.best_price()
        if capacity and routes:
            price = max(price, demand.price_for(capacity / max(self.share[stops].sum() for stops in routes)))
        return Delivery(depot, price, routes)

    def toured(self, depot: int, cycle: Ints) -> Delivery:
        """From a cycle through `nodes(depot)`."""
        at = int(cycle.argmax())
        stops = np.r_[cycle[at + 1 :], cycle[:at]].astype(np.int64)
        return self.priced(depot, (stops,) if len(stops) else ())

    def detours(self, stops: Ints, places: Floats) -> Floats:
        """Places by stops: how much longer a loop through the stops gets with the place put in before that stop."""
        reach = self.market.measure(places, self.xy[stops])
        return reach + np.roll(reach, 1, axis=1) - self.legs(self.xy[np.r_[stops[-1], stops]])

    def rehomed(self, stops: Ints, depot: int) -> Ints:
        """The same loop of stops, begun where the depot fits in best."""
        return np.roll(stops, -int(self.detours(stops, self.depots[[depot]]).argmin()))

    def heaviest_load(self) -> float:
        """What the largest client wants at the best price, from the depot at which that is least."""
        return self.share.max(initial=0) * min(float(demand.at(demand.best_price())) for demand in self.demands)

    def room(self, depot: int, price: float) -> float:
        """The share of the zone's demand that one vehicle can carry at a price."""
        demand = float(self.demands[depot].at(price))
        return min(self.settings.vehicle_capacity / demand, 1.0) if self.settings.vehicle_capacity and demand else 1.0

    def split(self, stops: Ints, room: float) -> tuple[Ints, ...]:
        """Cut a sequence of stops into routes, each as long as fits in `room`."""
        cuts, load = [], 0.0
        for place, share in enumerate(self.share[stops].tolist()):
            if place and load + share > room * (1 + 1e-12):
                cuts.append(place)
                load = 0.0
            load += share
        return tuple(np.split(stops, cuts)) if len(stops) else ()
