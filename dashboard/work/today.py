"""The market as it stands, as an answer to draw and to compare with."""

from dashboard.figures.memo import per_object
from engine import catalog, solving
from engine.formats.document import Answer
from engine.scenario import Scenario


def known(scenario: Scenario, model: str) -> bool:
    return bool(scenario.standing and catalog.model(model).as_today)


def answer(scenario: Scenario, model: str) -> Answer | None:
    """Raises InputError if the model lacks something."""
    scored = _scored(scenario)
    if model not in scored:
        found = solving.today(scenario, model)
        scored[model] = Answer(*found) if found else None
    return scored[model]


@per_object
def _scored(_scenario: Scenario) -> dict[str, Answer | None]:
    return {}
