"""What downloads are called."""

import re

from engine.scenario import Scenario


def file_name(scenario: Scenario, ending: str) -> str:
    return (re.sub(r"\W+", "-", scenario.name.lower()).strip("-")[:60] or "scenario") + f".{ending}"
