"""What a plan of depots, prices and routes is tested against."""

from collections.abc import Iterator

from engine.models import assumptions
from engine.models.assumptions import ALL_DEMAND, DEMAND_SWING, Assumption, Stresses
from engine.result import Result
from engine.scenario import Scenario, Zone


def _assumptions(scenario: Scenario, result: Result) -> Iterator[Assumption]:
    def with_demand(by: float) -> Scenario:
        """As much more at every price. Only an exponential curve's slope is free of the scale."""
        zones = [_times(zone, scale=by, slope=1 if zone.demand == "exponential" else by) for zone in scenario.zones]
        return assumptions.scaled(scenario, "clients", "weight", by).replace(zones=zones)

    def with_slopes(by: float) -> Scenario:
        return scenario.replace(zones=[_times(zone, slope=by) for zone in scenario.zones])

    yield assumptions.either_way(ALL_DEMAND, "demand is", DEMAND_SWING, result, with_demand)
    if any(zone.demand != "fixed" for zone in scenario.zones):
        yield assumptions.either_way("Price sensitivity", "the demand curves' slopes are", 0.2, result, with_slopes)
    yield from assumptions.of_setting(scenario, result, "transport_rate", 0.2)
    yield from assumptions.of_setting(scenario, result, "unit_cost", 0.1)
    if scenario.settings("routing").vehicle_capacity:
        yield from assumptions.of_setting(scenario, result, "vehicle_cost", 0.2)
    yield from assumptions.of_position(scenario, result, by_table=False)


def _times(zone: Zone, **factors: float) -> Zone:
    if zone.demand == "fixed":
        return zone
    return zone.model_copy(update={name: getattr(zone, name) * by for name, by in factors.items()})


STRESSES = Stresses(_assumptions)
