"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

from engine.market import edits
from engine.market.generators import puzzle_market, trial_market
from engine.scenario import Scenario

_PUZZLE_DESIGNS = [
    {"id": "small", "attractiveness": 30, "cost": 1},
    {"id": "medium", "attractiveness": 75, "cost": 2},
    {"id": "large", "attractiveness": 110, "cost": 3},
]


def trials() -> dict[str, Scenario]:
    designs = [{"id": "small", "cost": 1}, {"id": "large", "attractiveness": 3, "cost": 2}]
    return {"design": trial_market().with_settings("design", {"budget": 4, "elasticity": 1, "designs": designs})}


def puzzle(seed: int) -> Scenario:
    market = puzzle_market(seed, sites=12, rivals=3)
    market = edits.update(market, "rivals", {rival.id: {"attractiveness": 75} for rival in market.rivals})
    return market.with_settings("design", {"budget": 6, "beta": 1.5, "elasticity": 1, "designs": _PUZZLE_DESIGNS})


def task(scenario: Scenario, facilities: str) -> str:
    budget = scenario.settings("design").budget or 0
    return f"Open {facilities} and choose their designs, within a budget of {budget:g}, to capture the most."
