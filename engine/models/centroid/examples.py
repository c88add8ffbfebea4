"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

from engine.market.generators import puzzle_market, trial_market
from engine.scenario import Scenario


def trials() -> dict[str, Scenario]:
    market = trial_market()
    return {
        "plane": market,
        "duel": market.with_settings("centroid", {"p": 1, "r": 1}),
        "sites": market.with_settings("centroid", {"space": "sites"}),
    }


def puzzle(seed: int) -> Scenario:
    return puzzle_market(seed).with_settings("centroid", {"p": 3, "r": 2})


def task(_scenario: Scenario, facilities: str) -> str:
    return f"Place {facilities} so as to keep as much as you can once the follower has answered."
