"""The leader's share of the spending at any point of the map, where clients split it."""

from collections.abc import Sequence

import numpy as np

from engine.basics.arrays import Floats
from engine.market import Market
from engine.market.pull import Pull
from engine.market.travel_grid import Measure, straight_to
from engine.models.centroid.rivals import counted_rivals
from engine.result import Facility, Result
from engine.scenario import Rival, Scenario, Site


def share_at(market: Market, result: Result, points: Floats, *, replied: bool) -> Floats:
    """At points of the plane, by straight lines."""
    return share_by(market.scenario, result, straight_to(market, points), replied=replied)


def share_by(scenario: Scenario, result: Result, measure: Measure, *, replied: bool) -> Floats:
    """Without `replied`, before the follower has opened."""
    settings, sites = scenario.settings("centroid"), {site.id: site for site in scenario.sites}
    join = np.logaddexp if settings.choice == "proportional" else np.maximum

    def on_sites(facilities: Sequence[Facility]) -> list[Site]:
        return [sites[str(facility.site)] for facility in facilities]

    def together(stores: Sequence[Site | Rival]) -> Floats:
        sizes = np.array([store.attractiveness for store in stores])
        return join.reduce(Pull.of(settings).log(sizes, measure(stores)), axis=0, initial=-np.inf)

    ours = together(on_sites(result.facilities))
    theirs = together([*counted_rivals(scenario), *on_sites(result.follower if replied else ())])
    return np.exp(ours - np.where(np.isfinite(ours), np.logaddexp(ours, theirs), 0))
