"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

import numpy as np

from engine.market import edits
from engine.market.generators import puzzle_market, trial_market
from engine.scenario import Scenario


def trials() -> dict[str, Scenario]:
    priced = edits.update(trial_market(), "rivals", {"r1": {"price": 30}})
    stores = {"s1": {"status": "existing"}, "s2": {"status": "existing"}, "s3": {"status": "existing"}}
    rents = {site.id: {"fixed_cost": 300} | stores.get(site.id, {}) for site in priced.sites}
    settings = {"p": None, "close": 1, "goal": "profit", "unit_cost": 4, "price_step": 0.05}
    chain = edits.update(priced, "sites", rents).with_settings("pricing", settings)
    return {"repriced chain": chain, "mill": priced, "uniform": priced.with_settings("pricing", {"policy": "uniform"})}


def puzzle(seed: int) -> Scenario:
    market, rng = puzzle_market(seed, sites=12, rivals=1), np.random.default_rng(seed)
    market = edits.update(market, "clients", {c.id: {"budget": int(rng.integers(45, 90))} for c in market.clients})
    return edits.update(market, "rivals", {"r1": {"price": 30}}).with_settings("pricing", {"p": 3})


def task(scenario: Scenario, facilities: str) -> str:
    return f"Open {facilities} and set their prices, for the most {scenario.settings('pricing').goal}."
