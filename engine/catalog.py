"""The list of models. The command line and the dashboard's forms are drawn from their rows."""

from engine.errors import InputError
from engine.models.centroid.entry import CENTROID
from engine.models.design.entry import DESIGN
from engine.models.model import Model
from engine.models.pricing.entry import PRICING
from engine.models.routing.entry import ROUTING
from engine.result import Result
from engine.scenario import Scenario

MODELS = {entry.name: entry for entry in (CENTROID, PRICING, DESIGN, ROUTING)}


def model(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"There is no model {name}. The models are {', '.join(MODELS)}.")
    return MODELS[name]


def realistic(scenario: Scenario) -> Scenario:
    """The scenario with the settings that suit real markets, for each model whose settings it does not state."""
    for entry in MODELS.values():
        if getattr(scenario.models, entry.name) is None:
            scenario = scenario.with_settings(entry.name, entry.realistic(scenario))
    return scenario


def fits(scenario: Scenario, result: Result) -> bool:
    """Whether the result was found for this scenario, as far as its model can tell."""
    return result.fingerprint == model(result.model).fingerprint(scenario)
