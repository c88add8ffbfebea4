"""What this model passes over in a scenario, and the questions that have no content for it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from engine.basics.fields import LARGEST
from engine.basics.wording import number, round_number
from engine.errors import Remedy, some_of
from engine.market import Market, edits, invented
from engine.market.terms import Terms
from engine.models.caveats import Caveat, Holding, by_setting, passed_over
from engine.models.routing.demand import Demand
from engine.scenario import Roads, Scenario, Site, Zone


def caveats(scenario: Scenario) -> Iterator[Caveat]:
    yield from passed_over(scenario, Holding.RIVALS, "in this model no client buys elsewhere")
    yield from passed_over(scenario, Holding.STANDING, "each is a candidate for a depot, like any other site")
    yield from _on_roads(scenario.roads) if scenario.roads else _table(scenario)
    yield from _required_sites(scenario)
    yield from _empty_zones(scenario)
    yield from _unit_cost(scenario)
    yield from _driving(scenario)


def _table(scenario: Scenario) -> Iterator[Caveat]:
    gaps = ", also between the pairs that it calls unreachable" * bool(
        scenario.distances and scenario.distances.has_gaps
    )
    yield from passed_over(scenario, Holding.TABLE, f"it has none between clients, so vans drive straight lines{gaps}")


def _on_roads(roads: Roads) -> Iterator[Caveat]:
    if roads.travel != "car":
        way = {"bike": "by bike", "foot": "on foot"}[roads.travel]
        yield Caveat(
            f"The roads were read for travel {way}, so the haul and the routes go {way} too, at that speed and on "
            "paths that a van may not use. For vans, import the road file again for cars."
        )
    if roads.cutoff:
        yield Caveat(
            f"This answer passes over the cut-off of {number(roads.cutoff)} min: every client is delivered to."
        )


def required_outside_zones(scenario: Scenario) -> list[Site]:
    zones = {zone.id for zone in scenario.zones}
    return [site for site in scenario.sites if site.status == "required" and site.zone not in zones]


def _required_sites(scenario: Scenario) -> Iterator[Caveat]:
    if scenario.zones and (strays := required_outside_zones(scenario)):
        yield Caveat(
            f"This answer passes over the required site{'s' * (len(strays) > 1)} {some_of(s.id for s in strays)}: "
            "a site outside every zone cannot be a depot.",
            _into_nearest_zone(scenario, strays[0]),
        )


def _into_nearest_zone(scenario: Scenario, site: Site) -> Remedy | None:
    """A zone has one depot, so it must not have a required site already."""
    free = {zone.id for zone in scenario.zones} - {other.zone for other in scenario.sites if other.status == "required"}
    rows = np.flatnonzero([client.zone in free for client in scenario.clients])
    if not len(rows) or not scenario.located:
        return None
    market = Market(scenario)
    zone = scenario.clients[rows[market.measure(market.on_plane([site]), market.clients[rows]).argmin()]].zone
    moved = edits.update(scenario, "sites", {site.id: {"zone": zone}})
    return Remedy(f"Make {site.id} the depot of {zone}", invented.changes(scenario, moved))


def _empty_zones(scenario: Scenario) -> Iterator[Caveat]:
    peopled = {client.zone for client in scenario.clients}
    if empty := [zone for zone in scenario.zones if zone.id not in peopled]:
        effect = "gets a depot" if all(zone.fixed for zone in empty) else "gets a depot, and a demand curve still earns"
        kept = [zone for zone in scenario.zones if zone.id in peopled]
        yield Caveat(
            f"Zone {some_of(zone.id for zone in empty)} has no clients, yet {effect}.",
            Remedy("Delete the zones without clients", {"zones": kept}) if kept else None,
        )


def _unit_cost(scenario: Scenario) -> Iterator[Caveat]:
    cost, terms = scenario.settings("routing").unit_cost, Terms(scenario)
    if short := {zone.id: most for zone in scenario.zones if 0 < (most := _most_paid(zone)) <= cost}:
        paid = some_of(f"{name} ({terms.money(most)})" for name, most in short.items())
        yield Caveat(
            f"{terms.control('routing', 'unit_cost')} is {terms.money(cost)}, and no price is higher in zone {paid}. "
            "No sale there pays, yet the vans still drive.",
            by_setting(scenario, "routing", "Leave out the unit cost", {"unit_cost": 0}),
        )


def _most_paid(zone: Zone) -> float:
    if zone.fixed:
        return zone.price
    return np.inf if zone.demand == "exponential" else Demand(zone, haul=0).highest_price()


def _driving(scenario: Scenario) -> Iterator[Caveat]:
    settings, terms = scenario.settings("routing"), Terms(scenario)
    if settings.vehicle_cost and not settings.vehicle_capacity:
        whole = _largest_demand(scenario)
        cost, capacity = (terms.control("routing", name) for name in ("vehicle_cost", "vehicle_capacity"))
        yield Caveat(
            f"This answer passes over the {cost} of {terms.money(settings.vehicle_cost)}: "
            f"it counts only with a {capacity}.",
            by_setting(
                scenario, "routing", f"Let a van carry {number(whole)}, a whole zone", {"vehicle_capacity": whole}
            ),
        )
    if not settings.transport_rate:
        yield Caveat(
            f"{terms.control('routing', 'transport_rate')} is 0, so a long route is as good as a short one.",
            by_setting(
                scenario, "routing", f"Let {'a minute' if scenario.roads else 'distance'} cost 1", {"transport_rate": 1}
            ),
        )


def _largest_demand(scenario: Scenario) -> float:
    """A round number that no zone's demand exceeds."""
    weights: dict[str | None, float] = defaultdict(float)
    for client in scenario.clients:
        weights[client.zone] += client.weight
    largest = max((zone.scale or weights[zone.id] for zone in scenario.zones), default=sum(weights.values()))
    return float(np.clip(round_number(1.06 * largest), 1, LARGEST))
