"""The one table of models and methods. The command line and the dashboard's forms are drawn from it."""

from engine.catalog.centroid import CENTROID
from engine.catalog.design import DESIGN
from engine.catalog.entries import Model
from engine.catalog.pricing import PRICING
from engine.catalog.routing import ROUTING
from engine.errors import InputError
from engine.result import Result
from engine.scenario import Scenario

MODELS = {entry.name: entry for entry in (CENTROID, PRICING, DESIGN, ROUTING)}


def model(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"There is no model {name}. The models are {', '.join(MODELS)}.")
    return MODELS[name]


def fits(scenario: Scenario, result: Result) -> bool:
    """Whether the result was found for this scenario, as far as its model can tell."""
    return result.fingerprint == model(result.model).fingerprint(scenario)
