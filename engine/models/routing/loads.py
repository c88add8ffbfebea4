"""Clients that want more than a vehicle carries."""

from collections.abc import Sequence

from engine.basics.fields import LARGEST
from engine.basics.wording import number, round_number
from engine.errors import InputError
from engine.market.terms import Terms
from engine.models.caveats import by_setting
from engine.models.routing.district import District

# On a curve, a higher price shrinks any load until it fits. Past this many loads that is no longer a plan, but a typo.
HOPELESS_LOAD = 2.0


def overload(district: District, depot: int, loads: float) -> str:
    """Names the client that wants more than so many vehicle loads at the depot's best price, if there is one."""
    heaviest, scenario = district.heaviest_load(depot), district.market.scenario
    if not district.capacity or heaviest <= loads * district.capacity:
        return ""
    client, terms = scenario.clients[district.clients[district.share.argmax()]].id, Terms(scenario)
    return (
        f"Client {client} in zone {district.zone.id} wants a load of {terms.demand(heaviest)}"
        f"{'' if district.zone.fixed else ' at the best price'}, and a van carries {terms.demand(district.capacity)}. "
        f"Raise {terms.control('routing', 'vehicle_capacity')}, or split the client in two."
    )


def require_loads_that_fit(districts: Sequence[District]) -> None:
    """A curve is judged at the depot that earns most, since a far one sells little and would hide the overload."""
    refusals = []
    for district in districts:
        depot, fixed = int(district.margin.argmax()), district.zone.fixed
        if excess := overload(district, depot, 1.0 if fixed else HOPELESS_LOAD):
            heaviest = district.heaviest_load(depot)
            refusals.append((heaviest if fixed else min(round_number(1.06 * heaviest), LARGEST), excess))
    if refusals:
        (enough, excess), scenario = max(refusals), districts[0].market.scenario
        label = f"Raise the capacity to {number(enough)}"
        raise InputError(excess, by_setting(scenario, "routing", label, {"vehicle_capacity": enough}))
