"""What this model passes over in a scenario, and the questions that have no content for it."""

from collections.abc import Iterator

from engine.models.caveats import Caveat, Holding, passed_over
from engine.scenario import Scenario


def caveats(scenario: Scenario) -> Iterator[Caveat]:
    yield from passed_over(
        scenario, Holding.TABLE, "it has none between clients, so routes are measured in straight lines"
    )
