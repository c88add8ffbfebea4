"""Keeping the tables of distances in step with the points: measured on the roads, or estimated from a user's table."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.basics import limits
from engine.basics.arrays import Bools, Floats, Ints
from engine.errors import InputError, Remedy, some_of
from engine.market.estimates import Known, estimated_rows
from engine.market.points import Market, coordinates_of
from engine.market.roads import Progress, network_of, quietly
from engine.scenario import LAYERS, TABLES, Layer, Place, Roads, Scenario


class _Side(NamedTuple):
    """A layer after a change. `source` is each place's row before it, or -1 if its distances are not known."""

    places: Sequence[Place]
    source: Ints

    @property
    def fresh(self) -> Bools:
        return self.source < 0

    def chosen(self, which: Bools) -> list[Place]:
        return [self.places[row] for row in np.flatnonzero(which).tolist()]


def measured_on(scenario: Scenario, roads: Roads, on_progress: Progress = quietly) -> Scenario:
    """The scenario on these roads, with every trip measured afresh."""
    stores = [*scenario.sites, *scenario.rivals]
    _check_size(max(len(scenario.sites), len(scenario.rivals)), len(scenario.clients))
    minutes = network_of(roads).minutes(
        coordinates_of(scenario.clients), coordinates_of(stores), on_progress=on_progress
    )
    parts = zip(TABLES.values(), np.split(minutes.T, [len(scenario.sites)]), strict=True)
    tables = {name: part if part.size else None for name, part in parts}
    return scenario.replace(roads=roads, units=dict(scenario.units) | {"distance": "min"}, **tables)


def in_step(
    scenario: Scenario, layers: Mapping[Layer, Sequence[Place]], former_ids: Mapping[Layer, Sequence[str]] | None = None
) -> dict[str, Any]:
    """The fields that change when these layers replace the scenario's."""
    changes: dict[str, Any] = {layer: tuple(places) for layer, places in layers.items()}
    if not (scenario.roads or scenario.distances or scenario.rival_distances):
        return changes
    sides = {
        layer: _side(scenario, layer, layers.get(layer, scenario.layer(layer)), (former_ids or {}).get(layer))
        for layer in LAYERS
    }
    for layer, name in TABLES.items():
        same = all(np.array_equal(sides[own].source, range(len(scenario.layer(own)))) for own in (layer, "clients"))
        # A layer's first points are measured as the others are, so that they compare.
        joins = not scenario.layer(layer) and scenario.located
        if not same and (scenario.roads or getattr(scenario, name) or joins):
            changes[name] = _table(scenario, layer, sides[layer], sides["clients"])
    return changes | {"estimated": {layer: _estimated(scenario, layer, side) for layer, side in sides.items()}}


def _side(scenario: Scenario, layer: Layer, places: Sequence[Place], former_ids: Sequence[str] | None) -> _Side:
    before = scenario.layer(layer)
    row_of = {place.id: row for row, place in enumerate(before)}

    def source(place: Place, former_id: str) -> int:
        if (row := row_of.get(former_id)) is None:
            return -1
        # Without every position there is nothing to estimate from, and the table's word stands.
        moved = scenario.located and place.x is not None and (place.x, place.y) != (before[row].x, before[row].y)
        return -1 if moved else row

    ids = former_ids or [place.id for place in places]
    return _Side(places, np.array(list(map(source, places, ids)), dtype=int))


def _estimated(scenario: Scenario, layer: Layer, side: _Side) -> list[str]:
    before, marked = scenario.layer(layer), set(getattr(scenario.estimated, layer))
    pairs = zip(side.places, side.source.tolist(), strict=True)
    return [place.id for place, row in pairs if row < 0 or before[row].id in marked]


def _table(scenario: Scenario, layer: Layer, stores: _Side, clients: _Side) -> Floats | None:
    if not stores.places or not clients.places:
        return None
    _check_size(len(stores.places), len(clients.places))
    table = np.empty((len(stores.places), len(clients.places)))
    if (old := getattr(scenario, TABLES[layer])) and old.values.size:
        table = old.values[np.ix_(stores.source, clients.source)]
    else:
        stores = _Side(stores.places, np.full(len(stores.places), -1))
    if stores.fresh.any() or clients.fresh.any():
        (_measure if scenario.roads else _estimate)(table, scenario, layer, stores, clients)
    return table


def _measure(table: Floats, scenario: Scenario, _layer: Layer, stores: _Side, clients: _Side) -> None:
    if unplaced := [place.id for place in (*stores.places, *clients.places) if place.x is None]:
        raise InputError(f"Measuring on roads needs a longitude and a latitude, and {some_of(unplaced)} has none.")
    network, homes, doors = network_of(scenario), coordinates_of(clients.places), coordinates_of(stores.places)
    table[stores.fresh] = network.minutes(homes, doors[stores.fresh]).T
    table[np.ix_(~stores.fresh, clients.fresh)] = network.minutes(homes[clients.fresh], doors[~stores.fresh]).T


def _estimate(table: Floats, scenario: Scenario, layer: Layer, stores: _Side, clients: _Side) -> None:
    fresh = [*stores.chosen(stores.fresh), *clients.chosen(clients.fresh)]
    placed = scenario.located and all(place.x is not None for place in (*stores.places, *clients.places))
    if not placed or not scenario.clients:
        without = Remedy("Drop the table and measure straight lines", dict.fromkeys(TABLES.values()))
        raise InputError(
            f"This scenario has its own table of distances, which has none for {some_of(place.id for place in fresh)}, "
            "and estimates need coordinates for every point. Import a table that includes the new points.",
            without if scenario.located else None,
        )
    # Sites and rivals alike have rows to learn from. The layer's own come first, so that `stores.source` finds them.
    tabled = [own for own in sorted(TABLES, key=lambda own: own != layer) if getattr(scenario, TABLES[own])]
    market, old = Market(scenario), np.vstack([getattr(scenario, TABLES[own]).values for own in tabled])
    doors = market.on_plane([store for own in tabled for store in scenario.layer(own)])
    homes, wide = market.on_plane(clients.places), old[:, clients.source]
    if clients.fresh.any():
        known = Known(market.clients, doors, old.T).without(_guessed(scenario, "clients"))
        wide[:, clients.fresh] = estimated_rows(known, homes[clients.fresh]).T
    table[:] = wide[stores.source]
    if stores.fresh.any():
        known = Known(doors, homes, wide).without(np.concatenate([_guessed(scenario, own) for own in tabled]))
        table[stores.fresh] = estimated_rows(known, market.on_plane(stores.chosen(stores.fresh)))


def _guessed(scenario: Scenario, layer: Layer) -> Bools:
    return np.isin([place.id for place in scenario.layer(layer)], getattr(scenario.estimated, layer))


def _check_size(stores: int, clients: int) -> None:
    limits.require_at_most(limits.MATRIX_CELLS, stores * clients, "pairs of points to measure", "The scenario")
