"""What this model passes over in a scenario, and the questions that have no content for it."""

from collections.abc import Iterator

from engine.errors import some_of
from engine.models.caveats import Caveat
from engine.scenario import Scenario


def caveats(scenario: Scenario) -> Iterator[Caveat]:
    if unpriced := [rival.id for rival in scenario.rivals if rival.price is None]:
        yield Caveat(f"Rivals without a price take no part: {some_of(unpriced)}.")
    if scenario.distances and not scenario.rival_distances and len(unpriced) < len(scenario.rivals):
        yield Caveat("Rivals' distances are straight lines, while ours come from the table. Check the units.")
