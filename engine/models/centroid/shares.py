"""The leader's share of the spending at any point of the map, where clients split it."""

from collections.abc import Sequence

import numpy as np

from engine.basics.arrays import Floats
from engine.geometry.distance import distances_between
from engine.market import Market
from engine.market.pull import Pull
from engine.models.centroid.rivals import counted_rivals
from engine.result import Facility, Result
from engine.scenario import Rival, Site


def share_at(market: Market, result: Result, points: Floats, *, replied: bool) -> Floats:
    """Without `replied`, before the follower has opened."""
    scenario = market.scenario
    settings, sites = scenario.settings("centroid"), {site.id: site for site in scenario.sites}
    join = np.logaddexp if settings.choice == "proportional" else np.maximum

    def on_sites(facilities: Sequence[Facility]) -> list[Site]:
        return [sites[str(facility.site)] for facility in facilities]

    def together(stores: Sequence[Site | Rival]) -> Floats:
        sizes, distance = (
            np.array([store.attractiveness for store in stores]),
            distances_between(market.on_plane(stores), points),
        )
        return join.reduce(Pull.of(settings).log(sizes, distance), axis=0, initial=-np.inf)

    ours = together(on_sites(result.facilities))
    theirs = together([*counted_rivals(scenario), *on_sites(result.follower if replied else ())])
    return np.exp(ours - np.where(np.isfinite(ours), np.logaddexp(ours, theirs), 0))
