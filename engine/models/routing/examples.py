"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

import numpy as np

from engine.basics.wording import round_number
from engine.market import Market, edits
from engine.market.generators import puzzle_market, trial_market
from engine.models.routing import zoning
from engine.scenario import Scenario


def trials() -> dict[str, Scenario]:
    market = trial_market()
    zoned = edits.update(market, "clients", {client.id: {"zone": "a"} for client in market.clients[:9]})
    zoned = zoning.lassoed(zoned, [client.id for client in market.clients[9:]], ["s1", "s2"])
    zoned = zoned.replace(plant={"x": 0, "y": 0})
    return {"tours": zoned, "fleet": zoned.with_settings("routing", {"vehicle_capacity": 70})}


def puzzle(seed: int) -> Scenario:
    market, rng = puzzle_market(seed, sites=12), np.random.default_rng(seed)
    market = edits.update(market, "sites", {s.id: {"fixed_cost": 10 * int(rng.integers(2, 12))} for s in market.sites})
    market = zoning.automatic(market.replace(plant={"x": 50, "y": 50}), 3)
    zones = [
        zone.model_copy(update={"slope": round_number(zone.curve[1] / rng.uniform(1, 3))}) for zone in market.zones
    ]
    remedy = zoning.completion(Market(market.replace(zones=zones)))
    return market.replace(**(remedy.changes if remedy else {})).with_settings("routing", {})


def task(_scenario: Scenario, _facilities: str) -> str:
    return "Drag each zone's depot to the best site, and set its price. The routes are drawn for you."
