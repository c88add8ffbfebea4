"""Whether clients split their spending by pull, and the candidate sites that the game then needs."""

import math
from statistics import median
from typing import Any

import numpy as np

from engine.basics.arrays import Floats
from engine.basics.wording import counted, round_number
from engine.errors import Deferred, InputError, Remedy
from engine.market import Market, coordinates_of, edits, invented
from engine.market.roads import network_of
from engine.market.terms import Terms, setting_in_words
from engine.models.caveats import by_setting
from engine.scenario import Scenario, Site

# With fewer candidates than this beyond those that the players need, a grid of about so many is offered.
FEW_SITES, GRID_SITES = 5, 60


def by_pull(scenario: Scenario) -> bool:
    return bool(scenario.settings("centroid").choice != "nearest")


def rule_in_words(scenario: Scenario) -> str:
    """Such as: “Clients choose” (choice) is “All stores, by pull”."""
    settings = scenario.settings("centroid")
    rule = setting_in_words(type(settings).model_fields["choice"], settings.choice)
    return f"{Terms(scenario).control('centroid', 'choice')} is “{rule}”"


def check_space(scenario: Scenario) -> None:
    if scenario.settings("centroid").space == "plane":
        raise InputError(
            f"{rule_in_words(scenario)}, which needs candidate sites, but "
            f"{Terms(scenario).control('centroid', 'space')} is “Anywhere”. Build on sites, or let clients choose the "
            "nearest store.",
            onto_sites(scenario),
        )


def onto_sites(scenario: Scenario) -> Remedy:
    """Build on the scenario's sites, and on new ones too if they are few, unless a table would have to guess those."""
    settings = scenario.settings("centroid")
    candidates = sum(site.status in ("candidate", "required") for site in scenario.sites)
    if candidates >= settings.p + settings.r + FEW_SITES or (scenario.distances and not scenario.roads):
        return by_setting(scenario, "centroid", "Build on candidate sites", {"space": "sites"})
    if scenario.roads:
        return along_streets(scenario)
    grid = _sites_at(scenario, _grid(scenario, _wanted(scenario)))
    return Remedy(f"Build on a grid of {len(grid)} sites", _building_on(scenario, grid))


def along_streets(scenario: Scenario) -> Remedy:
    """What "anywhere" comes to on roads. The sites are measured only if the remedy is taken."""
    market = Market(scenario)
    homes = coordinates_of(scenario.clients)[_spread(market.clients, market.weight, _wanted(scenario))]
    points = np.unique(network_of(scenario).on_streets(homes).round(6), axis=0)
    return Remedy(
        f"Build on {counted(len(points), 'site')} along the streets",
        Deferred(lambda: _building_on(scenario, _sites_at(scenario, points))),
    )


def _wanted(scenario: Scenario) -> int:
    settings = scenario.settings("centroid")
    return max(GRID_SITES, 2 * (settings.p + settings.r))


def _building_on(scenario: Scenario, sites: list[Site]) -> dict[str, Any]:
    changes = invented.changes(scenario, edits.with_points(scenario, sites=[*scenario.sites, *sites]))
    return changes | {"models": scenario.models_with("centroid", {"space": "sites"})}


def _spread(points: Floats, weight: Floats, count: int) -> list[int]:
    """The rows of up to so many points, each the furthest from those before it, reckoning the heavy ones further."""
    rows: list[int] = []
    gaps, heft = np.full(len(points), np.ptp(points) + 1), np.sqrt(weight + 1e-6 * (weight.max() or 1))
    while len(rows) < count and gaps.any():
        rows.append(int((gaps * heft).argmax()))
        gaps = np.minimum(gaps, np.hypot(*(points - points[rows[-1]]).T))
    return rows


def _grid(scenario: Scenario, count: int) -> Floats:
    """The centres of about so many square cells over the clients."""
    market = Market(scenario)
    low, high = market.clients.min(axis=0), market.clients.max(axis=0)
    sides = high - low
    step = max(math.sqrt(sides.prod() / count), sides.max() / count) or 1.0
    across = np.rint(sides / step).clip(min=1) if sides.any() else np.full(2, math.ceil(math.sqrt(count)))
    xs, ys = (
        middle + step * (np.arange(cells) - (cells - 1) / 2)
        for middle, cells in zip((low + high) / 2, across, strict=True)
    )
    return market.projection.inverse(np.array([(x, y) for y in ys for x in xs]))


def _sites_at(scenario: Scenario, points: Floats) -> list[Site]:
    """Each is of the size of a typical store."""
    sizes = [store.attractiveness for store in scenario.sites or scenario.rivals if store.attractiveness]
    size, taken, sites = round_number(median(sizes or [1])), {site.id for site in scenario.sites}, []
    for x, y in points.tolist():
        taken.add(name := edits.fresh_id("g", taken))
        sites.append(Site(id=name, x=x, y=y, attractiveness=size, zone=edits.zone_at(scenario, x, y)))
    return sites
