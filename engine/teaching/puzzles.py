"""Puzzles for "Beat the solver". A model and a seed give everyone the same market and the same solver's plan."""

from typing import NamedTuple

import numpy as np

from engine import edits
from engine.generators import generate
from engine.geometry.distance import distances_between, extent_of
from engine.market import Market
from engine.result import Facility, Result
from engine.routing import zoning
from engine.scenario import Scenario
from engine.summary import round_number

SOLVER_ITERATIONS = 100
# On the plane, a facility within this share of the market's extent of the solver's counts as found.
CLOSE_ENOUGH = 0.03

_DESIGNS = [
    {"id": "small", "attractiveness": 30, "cost": 1},
    {"id": "medium", "attractiveness": 75, "cost": 2},
    {"id": "large", "attractiveness": 110, "cost": 3},
]


class Hint(NamedTuple):
    """`near` is a place to circle on the map, if the hint has one."""

    text: str
    near: Facility | None = None


def puzzle(model: str, seed: int) -> Scenario:
    rng = np.random.default_rng(seed)
    sites, rivals = {"centroid": (0, 0), "pricing": (12, 1), "design": (12, 3), "routing": (12, 0)}[model]
    market = generate("uniform", 30, sites, rivals, seed).replace(name=f"Puzzle {seed}")
    if model == "centroid":
        return market.with_settings(model, {"p": 3, "r": 2})
    if model == "pricing":
        market = edits.update(market, "clients", {c.id: {"budget": int(rng.integers(45, 90))} for c in market.clients})
        return edits.update(market, "rivals", {"r1": {"price": 30}}).with_settings(model, {"p": 3})
    if model == "design":
        market = edits.update(market, "rivals", {rival.id: {"attractiveness": 75} for rival in market.rivals})
        return market.with_settings(model, {"budget": 6, "beta": 1.5, "elasticity": 1, "designs": _DESIGNS})
    market = edits.update(market, "sites", {s.id: {"fixed_cost": 10 * int(rng.integers(2, 12))} for s in market.sites})
    market = zoning.automatic(market.replace(plant={"x": 50, "y": 50}), 3)
    zones = [zone.model_copy(update={"slope": round_number(zone.slope / rng.uniform(1, 3))}) for zone in market.zones]
    remedy = zoning.completion(Market(market.replace(zones=zones)))
    return market.replace(**(remedy.changes if remedy else {})).with_settings(model, {})


def starting_price(solver: Result) -> float | None:
    """A price for the student's new facilities that is of the right size, and gives nothing else away."""
    prices = [facility.price for facility in solver.facilities if facility.price]
    return float(f"{0.5 * np.median(prices):.1g}") if prices else None


def hint(scenario: Scenario, own: Result | None, solver: Result) -> Hint:
    """First a place that the student has missed, then a design or a price that is off."""
    mine = own.facilities if own else ()
    by_site = {facility.site: facility for facility in mine if facility.site}
    missed = [facility for facility in solver.facilities if facility.site not in by_site]
    if missed and mine and missed[0].site is None:
        market = Market(scenario)
        gaps = distances_between(market.on_plane(missed), market.on_plane(mine)).min(axis=1)
        missed = [missed[gaps.argmax()]] if gaps.max() > CLOSE_ENOUGH * extent_of(market.clients) else []
    if missed:
        return Hint("The solver has a facility somewhere in the ring, and you have not matched it.", missed[0])
    pairs = [(by_site[theirs.site], theirs) for theirs in solver.facilities if theirs.site]
    for ours, theirs in pairs:
        if ours.design != theirs.design:
            return Hint(f"The solver builds another design at {ours.site}.", theirs)
    if priced := [
        (theirs.price - ours.price, theirs) for ours, theirs in pairs if theirs.price and ours.price is not None
    ]:
        shortfall, theirs = max(priced, key=lambda pair: abs(pair[0]))
        if abs(shortfall) > 0.01 * (theirs.price or 0):
            return Hint(f"The solver charges {'more' if shortfall > 0 else 'less'} than you at {theirs.site}.", theirs)
    if pairs:
        return Hint("You are within a whisker of the solver's plan.")
    return Hint("You are close. The best spots lie exactly on a client, or on the line between two.")
