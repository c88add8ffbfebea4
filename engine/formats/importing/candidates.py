"""Candidate sites for a market that has none."""

import re

import numpy as np

from engine.basics.arrays import Floats
from engine.errors import InputError
from engine.market import Market, edits, invented
from engine.scenario import Scenario, Site

USUAL_COUNT = 40
MOST = 2000


def with_candidates(scenario: Scenario, wanted: str) -> Scenario:
    """`wanted` is "grid" or "clients", with a count as in "grid:50". The new sites are marked as made up."""
    found = re.fullmatch(r"(grid|clients)(?::([1-9][0-9]{0,3}))?", wanted)
    if not found or int(found[2] or 0) > MOST:
        raise InputError(f"Candidate sites are grid or clients, with up to {MOST:,} as in grid:50, not “{wanted:.40}”.")
    count, market = int(found[2] or USUAL_COUNT), Market(scenario)
    points = market.clients
    if found[1] == "clients":
        clients = [scenario.clients[at] for at in np.argsort(-market.weight, kind="stable")[:count]]
        places = [(f"At {client.id}", client.x, client.y, client.zone) for client in clients]
    else:
        centres = _grid(points, count)
        zones = (scenario.clients[np.hypot(*(points - centre).T).argmin()].zone for centre in centres)
        places = [
            (f"Grid {number}", float(f"{x:.9g}"), float(f"{y:.9g}"), zone)
            for number, ((x, y), zone) in enumerate(zip(market.projection.inverse(centres), zones, strict=True), 1)
        ]
    taken = {site.id for site in scenario.sites}
    sites = [Site(id=name, x=x, y=y, zone=zone) for name, x, y, zone in places if name not in taken]
    grown = edits.with_places(scenario, "sites", [*scenario.sites, *sites])
    return invented.marked(scenario, grown, sparing=("zone",))


def _grid(points: Floats, count: int) -> Floats:
    """The centres of at most `count` square cells, as small as can be, that together hold all the points."""
    low, size = points.min(axis=0), np.ptp(points, axis=0)
    best = (low + size / 2)[None]
    for across in np.unique(np.geomspace(2, 4 * count, 60).astype(int)) if size.any() else ():
        step = 1.001 * size.max() / across
        corner = low - (np.floor(size / step + 1) * step - size) / 2
        cells = np.unique(np.floor((points - corner) / step) @ [1, 1j])
        if len(cells) > count:
            break
        if len(cells) > len(best):
            best = corner + step * (np.column_stack([cells.real, cells.imag]) + 0.5)
    return best
