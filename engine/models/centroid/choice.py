"""Whether clients split their spending by pull, and the candidate sites that the game then needs."""

import math
from statistics import median

import numpy as np

from engine.basics.wording import round_number
from engine.errors import InputError, Remedy
from engine.market import Market, edits, invented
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
    """Build on the scenario's sites, and on a grid of new ones too if they are few. A table cannot measure those."""
    settings = scenario.settings("centroid")
    candidates = sum(site.status in ("candidate", "required") for site in scenario.sites)
    if candidates >= settings.p + settings.r + FEW_SITES or scenario.distances:
        return by_setting(scenario, "centroid", "Build on candidate sites", {"space": "sites"})
    grid = _grid(scenario, max(GRID_SITES, 2 * (settings.p + settings.r)))
    changes = invented.changes(scenario, scenario.replace(sites=[*scenario.sites, *grid]))
    changes["models"] = scenario.models_with("centroid", {"space": "sites"})
    return Remedy(f"Build on a grid of {len(grid)} sites", changes)


def _grid(scenario: Scenario, count: int) -> list[Site]:
    """The centres of about so many square cells over the clients, of the size of a typical store."""
    market = Market(scenario)
    low, high = market.clients.min(axis=0), market.clients.max(axis=0)
    sides = high - low
    step = max(math.sqrt(sides.prod() / count), sides.max() / count) or 1.0
    across = np.rint(sides / step).clip(min=1) if sides.any() else np.full(2, math.ceil(math.sqrt(count)))
    xs, ys = (
        middle + step * (np.arange(cells) - (cells - 1) / 2)
        for middle, cells in zip((low + high) / 2, across, strict=True)
    )
    points = market.projection.inverse(np.array([(x, y) for y in ys for x in xs]))
    sizes = [store.attractiveness for store in scenario.sites or scenario.rivals if store.attractiveness]
    size, taken, sites = round_number(median(sizes or [1])), {site.id for site in scenario.sites}, []
    for x, y in points.tolist():
        taken.add(name := edits.fresh_id("g", taken))
        sites.append(Site(id=name, x=x, y=y, attractiveness=size, zone=edits.zone_at(scenario, x, y)))
    return sites
