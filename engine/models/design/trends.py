"""What can only raise or only lower the demand that we capture."""

from engine.models.trends import FALLS, Trend, Trends
from engine.scenario import Scenario


def trends(scenario: Scenario) -> Trends:
    """Under a budget, having to open one more store may force smaller designs on the others."""
    return {
        "p": Trend(1 if scenario.settings("design").budget is None else 0, blank_is_best=True),
        "budget": Trend(1, blank_is_best=True),
        "elasticity": Trend(1, blank_is_best=True),
        "close": FALLS,
    }
