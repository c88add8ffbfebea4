"""Zone pricing with routing.

A plant ships to one depot in each zone. From there a vehicle visits every client of the zone and returns.
With haul = transport_rate × d(plant, depot), clients see the delivered price, price + haul / scale.

    maximise  sum over zones of  price × demand - haul - the depot's fixed cost - transport_rate × route length

With a vehicle capacity, demand is split over clients by weight, and each of several routes costs vehicle_cost.
"""

from collections import Counter

import numpy as np

from engine.basics.arrays import Ints
from engine.basics.wording import number, round_number
from engine.errors import InputError, Remedy, bullet_list, some_of
from engine.models.problem import Problem
from engine.models.routing import zoning
from engine.models.routing.district import Accounts, Delivery, District
from engine.models.routing.one_price import best_common_price
from engine.models.siting import Siting
from engine.result import Outcome, Plan, Route, Service
from engine.scenario import Scenario, Zone

LOAD_TOLERANCE = 1e-9
# A higher price shrinks any load until it fits. Past this many vehicle loads that is no longer a plan, but a typo.
HOPELESS_LOAD = 2.0

_MEND = "Raise vehicle_capacity, or split the client in two."

Deliveries = tuple[Delivery, ...]


class RoutingProblem(Problem[Deliveries]):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        if gaps := zoning.gaps(scenario):
            raise InputError(bullet_list("Routing cannot start", gaps), zoning.completion(self.market))
        self.siting = Siting(scenario, None)
        self.capacity: float | None = scenario.settings("routing").vehicle_capacity
        self._client_zone = np.array([client.zone for client in scenario.clients])
        self.districts = [self._district(zone) for zone in scenario.zones]

    def _district(self, zone: Zone) -> District:
        within = np.array([site.zone == zone.id for site in self.scenario.sites]) & self.siting.allowed
        required = np.flatnonzero(within & self.siting.required)
        if len(required) > 1:
            names = some_of(self.siting.ids[site] for site in required)
            raise InputError(f"Zone {zone.id} has one depot, but {len(required)} of its sites are required: {names}.")
        sites = required if len(required) else np.flatnonzero(within)
        return District(self.market, zone, np.flatnonzero(self._client_zone == zone.id), sites)

    def _overload(self, district: District, loads: float = 1 + LOAD_TOLERANCE) -> str:
        """Names the client that wants more than so many vehicle loads at the zone's best price, if there is one."""
        if not self.capacity or district.heaviest_load() <= loads * self.capacity:
            return ""
        client = self.scenario.clients[district.clients[district.share.argmax()]].id
        return (
            f"Client {client} in zone {district.zone.id} wants a load of {number(district.heaviest_load())} at the "
            f"zone's best price, and a vehicle carries {number(self.capacity)}."
        )

    def require_loads_that_fit(self) -> None:
        district = max(self.districts, key=District.heaviest_load)
        if overload := self._overload(district, HOPELESS_LOAD):
            enough = round_number(district.heaviest_load() * 1.06)
            raised = self.scenario.with_settings("routing", {"vehicle_capacity": enough}).models
            raise InputError(
                f"{overload} {_MEND}", Remedy(f"Raise the capacity to {number(enough)}", {"models": raised})
            )

    def read(self, plan: Plan) -> Deliveries:
        sites = self.siting.read(plan.facilities)
        zones = {zone.id for zone in self.scenario.zones}
        strays = [f"a route for zone {route.zone}" for route in plan.routes if route.zone not in zones]
        strays += [
            f"a depot at {self.siting.ids[site]}" for site in sites if self.scenario.sites[site].zone not in zones
        ]
        if strays:
            raise InputError(f"The plan has {some_of(strays)}, outside the scenario's zones.")
        return tuple(self._read_zone(district, plan, sites) for district in self.districts)

    def _read_zone(self, district: District, plan: Plan, sites: Ints) -> Delivery:
        name, own = (
            district.zone.id,
            np.flatnonzero([self.scenario.sites[site].zone == district.zone.id for site in sites]),
        )
        if len(own) != 1:
            raise InputError(f"Zone {name} needs one depot, but the plan gives it {len(own)}.")
        depot, price = district.sites.tolist().index(sites[own[0]]), plan.facilities[own[0]].price
        if price is None:
            raise InputError(f"The plan gives no price for zone {name}.")
        index, routes = self._stop_numbers(district), [route.stops for route in plan.routes if route.zone == name]
        visits = Counter(stop for stops in routes for stop in stops)
        if wrong := [
            f"{stop} {visits[stop]} times"
            for stop in (*index, *visits.keys() - index)
            if visits[stop] != (stop in index)
        ]:
            raise InputError(
                f"Zone {name}'s routes should visit its own clients once each, but visit {some_of(wrong)}."
            )
        delivery = Delivery(depot, price, tuple(np.array([index[stop] for stop in stops]) for stops in routes if stops))
        if not self.capacity and len(delivery.routes) > 1:
            raise InputError(
                f"Zone {name} has {len(delivery.routes)} routes, but without a vehicle capacity it has one."
            )
        for stops in delivery.routes:
            load = float(district.share[stops].sum() * district.demands[depot].at(price))
            if self.capacity and load > self.capacity * (1 + LOAD_TOLERANCE):
                raise InputError(
                    f"At a price of {number(price)}, a route in zone {name} has a load of {number(load)}, and a "
                    f"vehicle carries {number(self.capacity)}."
                )
        return delivery

    def _stop_numbers(self, district: District) -> dict[str, int]:
        return {self.scenario.clients[client].id: stop for stop, client in enumerate(district.clients)}

    def adapt(self, plan: Plan) -> Deliveries:
        return tuple(self._adapt_zone(district, plan) for district in self.districts)

    def _adapt_zone(self, district: District, plan: Plan) -> Delivery:
        """Keep the depot, the price and the order of stops where they still apply, and work in the newcomers."""
        known = self.siting.usable(plan.facilities)
        kept = [depot for depot, site in enumerate(district.sites) if site in known]
        depot = kept[0] if kept else int(district.margin.argmax())
        price = known[district.sites[depot]].price if kept else None
        left = self._stop_numbers(district)
        routes: list[Ints] = [
            np.array([left.pop(stop) for stop in route.stops if stop in left], dtype=np.int64)
            for route in plan.routes
            if route.zone == district.zone.id
        ]
        routes = [stops for stops in routes if len(stops)]
        if routes and not self.capacity:
            routes = [np.concatenate(routes)]
        for stop in left.values():
            detours = [district.detours(stops, district.xy[[stop]])[0] for stops in routes]
            if not detours:
                routes = [np.array([stop])]
                continue
            nearest = int(np.argmin([detour.min() for detour in detours]))
            routes[nearest] = np.insert(routes[nearest], detours[nearest].argmin(), stop)
        if price is not None:
            room = district.room(depot, price) * (1 + LOAD_TOLERANCE / 2)
            routes = [part for stops in routes for part in district.split(stops, room)]
        homed = tuple(district.rehomed(stops, depot) for stops in routes)
        if price is None or district.share.max(initial=0) > district.room(depot, price) * (1 + LOAD_TOLERANCE):
            return district.priced(depot, homed)
        return Delivery(depot, price, homed)

    def furnish(self, plan: Plan) -> Plan:
        furnished = self.write(self.adapt(plan))
        asked = {facility.site: facility.price for facility in plan.facilities if facility.price is not None}
        facilities = (f.model_copy(update={"price": asked.get(f.site, f.price)}) for f in furnished.facilities)
        return furnished.model_copy(update={"facilities": tuple(facilities)})

    def write(self, solution: Deliveries) -> Plan:
        clients, zones = self.scenario.clients, list(zip(self.districts, solution, strict=True))
        return Plan(
            model="routing",
            facilities=tuple(
                self.market.facility_at(district.sites[depot], price=price, zone=district.zone.id)
                for district, (depot, price, _) in zones
            ),
            routes=tuple(
                Route(zone=district.zone.id, stops=tuple(clients[row].id for row in district.clients[stops].tolist()))
                for district, delivery in zones
                for stops in delivery.routes
            ),
        )

    def evaluate(self, solution: Deliveries) -> Outcome:
        plan, zones = self.write(solution), list(zip(self.districts, solution, strict=True))
        books = [district.accounts(delivery) for district, delivery in zones]
        route_figures = [
            {
                "length": district.length(delivery.depot, stops),
                "load": float(district.share[stops].sum() * accounts.demand),
            }
            for (district, delivery), accounts in zip(zones, books, strict=True)
            for stops in delivery.routes
        ]
        services = {
            row: Service(
                client=self.scenario.clients[row].id,
                side="ours",
                facility=place,
                value=share * accounts.revenue,
                figures={"load": share * accounts.demand},
            )
            for place, (district, accounts) in enumerate(zip(self.districts, books, strict=True))
            for row, share in zip(district.clients.tolist(), district.share.tolist(), strict=True)
        }
        total = Accounts(*np.sum(books, axis=0).tolist())
        one_price, revenue = best_common_price([district.demands[delivery.depot] for district, delivery in zones])
        return Outcome(
            model="routing",
            facilities=tuple(
                facility.scored(**accounts._asdict(), profit=accounts.profit)
                for facility, accounts in zip(plan.facilities, books, strict=True)
            ),
            routes=tuple(
                route.model_copy(update={"figures": figures})
                for route, figures in zip(plan.routes, route_figures, strict=True)
            ),
            objective=sum(accounts.profit for accounts in books),
            allocation=tuple(services[row] for row in sorted(services)),
            figures=total._asdict() | {"one_price": one_price, "gain_over_one_price": total.revenue - revenue},
            notes=tuple(self._notes(books)),
        )

    def _notes(self, books: list[Accounts]) -> list[str]:
        notes = [
            f"Zone {district.zone.id} loses {number(-accounts.profit)}. The model serves every zone regardless."
            for district, accounts in zip(self.districts, books, strict=True)
            if accounts.profit < 0
        ]
        notes += [
            f"{overload} The price is raised until it fits. {_MEND}"
            for overload in map(self._overload, self.districts)
            if overload
        ]
        if empty := [district.zone.id for district in self.districts if not len(district.clients)]:
            notes.append(
                f"Zone {some_of(empty)} has no clients, yet its demand curve still earns. Delete it if unused."
            )
        return notes
