"""The one table of models and methods. The command line and the dashboard's forms are drawn from it."""

from engine.entries import Method, Model
from engine.errors import InputError
from engine.result import Result
from engine.scenario import Scenario

CENTROID = Model(
    name="centroid",
    title="Leader and follower",
    question="Where should we open, knowing that a rival will answer?",
    objective="Demand kept",
    reads=lambda scenario: (
        ("clients",) if scenario.settings("centroid").space == "plane" else ("clients", "sites", "distances")
    ),
    methods=(
        Method(
            "auto",
            "Best search",
            "Nudges one facility at a time, lets the follower answer, and accepts ever fewer setbacks as time "
            "runs out (simulated annealing). On the plane it aims for clients, the lines between them and "
            "their crossings, where the best positions lie.",
            code="auto",
            seconds=3,
        ),
    ),
)

MODELS = {entry.name: entry for entry in (CENTROID,)}


def model(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"There is no model {name}. The models are {', '.join(MODELS)}.")
    return MODELS[name]


def fits(scenario: Scenario, result: Result) -> bool:
    """Whether the result was found for this scenario, as far as its model can tell."""
    return result.fingerprint == model(result.model).fingerprint(scenario)
