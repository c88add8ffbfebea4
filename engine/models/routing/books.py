"""What a plan earns: by zone, by vehicle and by client."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.market.terms import Terms
from engine.models.routing.demand import Demand
from engine.models.routing.district import LOAD_TOLERANCE, Accounts, Delivery, District
from engine.models.routing.loads import overload
from engine.models.routing.one_price import best_common_price
from engine.models.routing.streets import plant_notes
from engine.result import Outcome, Plan, Service

Zones = Sequence[tuple[District, Delivery]]


def outcome(plan: Plan, zones: Zones) -> Outcome:
    """`plan` is the zones' deliveries, written out."""
    books = [district.accounts(delivery) for district, delivery in zones]
    vehicles = (
        {"length": district.length(delivery.depot, stops), "load": district.load(delivery, stops)}
        for district, delivery in zones
        for stops in delivery.routes
    )
    return Outcome(
        model="routing",
        facilities=tuple(
            facility.scored(**accounts.figures, profit=accounts.profit)
            for facility, accounts in zip(plan.facilities, books, strict=True)
        ),
        routes=tuple(
            route.model_copy(update={"figures": figures}) for route, figures in zip(plan.routes, vehicles, strict=True)
        ),
        objective=sum(accounts.profit for accounts in books),
        allocation=tuple(service for _, service in sorted(_services(zones, books))),
        figures=Accounts(*np.sum(books, axis=0).tolist()).figures | _against_one_price(zones),
        notes=(
            *plant_notes(zones[0][0].market.scenario),
            *(note for zone, accounts in zip(zones, books, strict=True) for note in _notes(*zone, accounts)),
        ),
    )


def _services(zones: Zones, books: Sequence[Accounts]) -> Iterator[tuple[int, Service]]:
    for place, ((district, _), accounts) in enumerate(zip(zones, books, strict=True)):
        clients = district.market.scenario.clients
        loads = district.weight if district.zone.fixed else district.share * accounts.demand
        for row, share, load in zip(district.clients.tolist(), district.share.tolist(), loads.tolist(), strict=True):
            value, figures = share * accounts.revenue, {"load": load}
            yield row, Service(client=clients[row].id, side="ours", facility=place, value=value, figures=figures)


def _against_one_price(zones: Zones) -> dict[str, float]:
    """Among the zones with a curve, from the same depots and at a price whose sales the same routes can carry."""
    curves, earned, lowest = [], 0.0, 0.0
    for district, (depot, price, routes) in zones:
        if isinstance(demand := district.demands[depot], Demand):
            curves.append(demand)
            earned += float(demand.earnings(price))
            lowest = max(lowest, district.lowest_price(depot, routes))
    if not curves:
        return {}
    one_price, earnings = best_common_price(curves, lowest)
    gain = earned - earnings
    return {"one_price": one_price, "gain_over_one_price": gain if gain > 1e-9 * abs(earned) else 0.0}


def _notes(district: District, delivery: Delivery, accounts: Accounts) -> Iterator[str]:
    zone, terms, demand = district.zone, Terms(district.market.scenario), district.demands[delivery.depot]
    if accounts.profit < 0 and (zone.price or not zone.fixed):
        yield f"Zone {zone.id} loses {terms.money(-accounts.profit)}. The model serves every zone regardless."
    if isinstance(demand, Demand):
        if excess := overload(district, delivery.depot, 1 + LOAD_TOLERANCE):
            yield f"{excess} Until then, the price is raised so that it fits."
        # A unit cost that no depot could cover is among the caveats.
        if (
            0 < demand.unit_cost < demand._replace(haul=0).highest_price()
            and demand.highest_price() <= demand.unit_cost
        ):
            yield (
                f"After the haul to its depot, zone {zone.id} pays at most {terms.money(demand.highest_price())}, but "
                f"{terms.control('routing', 'unit_cost')} is {terms.money(demand.unit_cost)}. No sale there pays."
            )
