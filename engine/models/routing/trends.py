"""What can only raise or only lower the profit."""

from engine.models.trends import FALLS, Trend, Trends
from engine.scenario import Scenario


def trends(scenario: Scenario) -> Trends:
    """One tour is no longer than several routes together, unless rounding or a turn rewards a call at the depot."""
    return {
        "transport_rate": FALLS,
        "vehicle_capacity": Trend(1, blank_is_best=scenario.metric != "rounded" and not scenario.roads),
        "vehicle_cost": FALLS,
        "unit_cost": FALLS,
    }
