"""A market from an OpenStreetMap file alone: its shops as stores, and demand estimated from its buildings."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.formats.osm.places import Buildings, Places, Shop
from engine.market import coordinates_of, invented
from engine.market.roads.shapes import METRES_PER_DEGREE
from engine.scenario import LAYERS, Client, Rival, Scenario, Site

SQUARE_METRES_EACH = 50
MOST_CELLS, SMALLEST_CELL = 800, 75.0  # the side, in metres
# Shops just outside a market compete in it too.
AROUND, LEAST_DEGREES = 0.15, 0.005
ESTIMATE = (
    "Demand is an estimate from {what} in OpenStreetMap: one person for {each:.3g} m² of floor, "
    "in cells of {side:,.0f} m."
)


class Shops(NamedTuple):
    """The shops of one kind: those of the brands in `ours`, and as rivals those in `theirs`, or all others if None."""

    kind: str
    ours: Collection[str] = ()
    theirs: Collection[str] | None = None


def around(places: Places, scenario: Scenario) -> Places:
    """Those in and near the market."""
    points = coordinates_of([place for layer in LAYERS for place in scenario.layer(layer)])
    margin = max(AROUND * float(np.ptp(points, axis=0).max()), LEAST_DEGREES)
    return places.within(points.min(axis=0) - margin, points.max(axis=0) + margin)


def from_buildings(
    buildings: Buildings, name: str, *, homes_only: bool, total: float | None = None, cell: float = SMALLEST_CELL
) -> Scenario:
    """A new scenario with a client for each cell of a grid, where its floor area is centred.

    The people add up to `total`, if that is known. Cells are `cell` metres wide, or wider if they would be too many.
    """
    used = buildings.home if homes_only else np.ones_like(buildings.home)
    points, floor = buildings.points[used], buildings.floor_area[used]
    what = "the homes" if homes_only else "the buildings"
    if not len(points):
        raise InputError(f"{name} has none of {what} that demand is estimated from. Import a table of clients instead.")
    metres = points * METRES_PER_DEGREE * [np.cos(np.radians(points[:, 1].mean())), 1]
    each, side = floor.sum() / total if total else SQUARE_METRES_EACH, cell
    people = floor / each
    while (group := np.unique(metres // side, axis=0, return_inverse=True)[1].ravel()).max() >= MOST_CELLS:
        side = 25 * np.ceil(1.2 * side / 25)
    weight = np.bincount(group, people)
    x, y = ((np.bincount(group, people * axis) / weight).round(6).tolist() for axis in points.T)
    clients = [
        Client(id=f"c{number}", x=east, y=north, weight=max(round(count), 1))
        for number, (east, north, count) in enumerate(zip(x, y, weight.tolist(), strict=True), start=1)
    ]
    empty = Scenario(
        format=2,
        name=name.partition(".")[0] or name,
        description=ESTIMATE.format(what=what, each=each, side=side),
        coordinates="lonlat",
        clients=(),
    ).replace(units={"demand": "est. people"})
    return invented.marked(empty, empty.replace(clients=clients), sparing=("x", "y"))


def with_shops(scenario: Scenario, places: Places, shops: Shops) -> Scenario:
    """They join the points that are there, but for any that was taken before. Measure the scenario afterwards."""
    stores = [*scenario.sites, *scenario.rivals]
    there, taken = {(store.x, store.y) for store in stores}, {store.id for store in stores}
    ours, theirs = [], []
    for shop in places.shops:
        if shop.kind == shops.kind and (shop.x, shop.y) not in there:
            if shop.brand in shops.ours:
                ours.append(Site(id=_name(shop, taken), x=shop.x, y=shop.y, status="existing"))
            elif shops.theirs is None or shop.brand in shops.theirs:
                theirs.append(Rival(id=_name(shop, taken), x=shop.x, y=shop.y))
    names = {side: name or _only(brands) for (side, name), brands in zip(scenario.names, shops[1:], strict=True)}
    unmeasured = dict.fromkeys(("distances", "rival_distances", "roads"))
    return scenario.replace(
        sites=[*scenario.sites, *ours], rivals=[*scenario.rivals, *theirs], names=names, **unmeasured
    )


def _only(brands: Collection[str] | None) -> str:
    return next(iter(brands))[:40] if brands and len(brands) == 1 else ""


def _name(shop: Shop, taken: set[str]) -> str:
    """Its brand, then its street, and a number only if that is still not its own."""
    plain = shop.brand or shop.kind.capitalize()
    choices = [f"{plain}, {shop.street}"] * bool(shop.street) + [plain]
    numbered = (f"{plain} {number}" for number in range(2, len(taken) + 3))
    taken.add(name := next(own for own in (*choices, *numbered) if own not in taken))
    return name
