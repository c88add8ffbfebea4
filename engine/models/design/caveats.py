"""What this model passes over in a scenario, and the questions that have no content for it."""

from collections.abc import Iterator

from engine.models.caveats import Caveat
from engine.scenario import Scenario


def caveats(scenario: Scenario) -> Iterator[Caveat]:
    if not scenario.rivals and scenario.settings("design").elasticity is None:
        yield Caveat(
            "With no rivals and fixed demand, every plan captures all of it. Add the rivals, or set an elasticity."
        )
