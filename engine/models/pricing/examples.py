"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

import numpy as np

from engine.market import edits
from engine.market.generators import puzzle_market, trial_market
from engine.scenario import Scenario


def trials() -> dict[str, Scenario]:
    priced = edits.update(trial_market(), "rivals", {"r1": {"price": 30}})
    return {"mill": priced, "uniform": priced.with_settings("pricing", {"policy": "uniform"})}


def puzzle(seed: int) -> Scenario:
    market, rng = puzzle_market(seed, sites=12, rivals=1), np.random.default_rng(seed)
    market = edits.update(market, "clients", {c.id: {"budget": int(rng.integers(45, 90))} for c in market.clients})
    return edits.update(market, "rivals", {"r1": {"price": 30}}).with_settings("pricing", {"p": 3})


def task(_scenario: Scenario, facilities: str) -> str:
    return f"Open {facilities} and set their prices, for the most revenue."
