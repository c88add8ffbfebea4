"""Help for "Beat the solver". Each model makes its own puzzle, and a seed gives everyone the same one."""

from typing import NamedTuple

import numpy as np

from engine.geometry.distance import distances_between, extent_of
from engine.market import Market
from engine.result import Facility, Result
from engine.scenario import Scenario

SOLVER_ITERATIONS = 100
# On the plane, a facility within this share of the market's extent of the solver's counts as found.
CLOSE_ENOUGH = 0.03


class Hint(NamedTuple):
    """`near` is a place to circle on the map, if the hint has one."""

    text: str
    near: Facility | None = None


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
