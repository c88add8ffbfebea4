"""Where the plans of a robustness study open, and how often."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.geometry.distance import distances_between, extent_of
from engine.market import Market
from engine.result import Facility, Result
from engine.scenario import Scenario

# Facilities on the plane within this share of the market's extent count as one area.
AREA_RADIUS = 0.06


class Choice(NamedTuple):
    """A site, or the middle of an area, and the share of the plans that open there. A `forced` one had to be open."""

    name: str
    place: Facility
    share: float
    forced: bool = False


def choices(scenario: Scenario, results: Sequence[Result]) -> list[Choice]:
    """The most often chosen first, and the forced last. One plan may hold both sites and free points."""
    sited = {own.site: own for result in results for own in result.facilities if own.site is not None}
    counts = Counter(own.site for result in results for own in result.facilities)
    forced = _forced(scenario, results[0])
    found = [Choice(site, place, counts[site] / len(results), site in forced) for site, place in sited.items()]
    return sorted([*found, *_areas(scenario, results)], key=lambda choice: (choice.forced, -choice.share))


def _forced(scenario: Scenario, result: Result) -> set[str]:
    """Required sites, and those of any group from which all must open: standing stores, new sites, a zone's depots."""
    sites, settings = [site for site in scenario.sites if site.status != "forbidden"], result.settings
    forced = {site.id for site in sites if site.status == "required"}
    if result.routes:
        rivalry = Counter(site.zone for site in sites)
        return forced | {site.id for site in sites if rivalry[site.zone] == 1}
    new = {site.id for site in sites if site.status != "existing"}
    if not settings.get("close"):
        forced |= {site.id for site in scenario.standing}
    return forced | new if settings.get("p") == len(new) else forced


def _areas(scenario: Scenario, results: Sequence[Result]) -> Iterator[Choice]:
    """Take the free point with the most others near it, with those others, and so on until none is left."""
    from scipy.spatial import KDTree

    free = [(plan, own) for plan, result in enumerate(results) for own in result.facilities if own.site is None]
    if not free:
        return
    market, plans = Market(scenario), np.array([plan for plan, _ in free])
    points, radius = market.on_plane([own for _, own in free]), AREA_RADIUS * extent_of(market.clients)
    tree, left = KDTree(points), np.full(len(points), True)
    company = tree.query_ball_point(points, radius, return_length=True)
    while left.any():
        centre = int(np.where(left, company, 0).argmax())
        near = np.array(tree.query_ball_point(points[centre], radius))
        members = near[left[near]]
        left[members] = False
        company[left] -= KDTree(points[members]).query_ball_point(points[left], radius, return_length=True)
        landmark = scenario.clients[int(distances_between(points[[centre]], market.clients).argmin())]
        yield Choice(f"Near {landmark.id}", free[centre][1], len(set(plans[members])) / len(results))
