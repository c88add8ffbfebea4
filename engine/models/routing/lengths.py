"""How a route's length is worded: as minutes on roads, and else as a straight distance."""

from engine.market.terms import Terms
from engine.scenario import Scenario


def route_terms(scenario: Scenario) -> Terms:
    """Routes pass over the user's own table of distances, and so over its unit where the map has another."""
    return Terms(scenario if scenario.roads else scenario.model_copy(update={"distances": None}))


def length_title(scenario: Scenario) -> str:
    return "Time" if scenario.roads else "Distance"
