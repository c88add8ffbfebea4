"""Routing on a scenario's roads: each zone's minutes, what cannot be reached, and the lines that the vans follow."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints
from engine.basics.wording import counted
from engine.errors import InputError, Remedy, some_of
from engine.market import coordinates_of, edits
from engine.market.roads import network_of
from engine.market.roads.network import NEAR_METRES
from engine.models.routing.legs import DirectedLegs
from engine.models.routing.trips import trips_on
from engine.scenario import Scenario, Zone

# Clients and sites. Each takes a search of the network, and each pair in a zone a cell of its table.
MOST_IN_A_ZONE, MOST_IN_ALL = 2000, 5000


def courses(scenario: Scenario, stops: Floats) -> list[Floats]:
    """The line from each stop to the next, in the scenario's coordinates: along the streets, if it has any."""
    if scenario.roads:
        return trips_on(network_of(scenario)).courses(stops)
    return [np.array(leg) for leg in pairwise(stops)]


def joined(legs: Sequence[Floats]) -> Floats:
    """One line, from legs that each begin where the last ended."""
    return np.vstack([legs[0][:1], *(leg[1:] for leg in legs)])


def require_measurable(members: Sequence[tuple[Zone, Ints, Ints]]) -> None:
    """`members` are each zone with its clients and the sites that may be its depot."""
    counts = {zone.id: len(clients) + len(sites) for zone, clients, sites in members}
    if (total := sum(counts.values())) > MOST_IN_ALL:
        raise InputError(
            f"On roads, routing takes up to {MOST_IN_ALL:,} clients and sites, and the zones have {total:,}. "
            "Merge nearby clients, or plan one part of the market at a time."
        )
    if large := [f"{name} has {count:,}" for name, count in counts.items() if count > MOST_IN_A_ZONE]:
        raise InputError(
            f"On roads, a zone takes up to {MOST_IN_A_ZONE:,} clients and sites, and {some_of(large)}. "
            "Split it with “Make zones”."
        )


def legs_on_roads(scenario: Scenario, zone: Zone, clients: Ints, sites: Ints) -> DirectedLegs:
    assert scenario.plant
    places = [*(scenario.clients[row] for row in clients), *(scenario.sites[row] for row in sites)]
    table = trips_on(network_of(scenario)).minutes(coordinates_of([*places, scenario.plant]))
    _require_ways(scenario, zone, np.array([place.id for place in places]), len(clients), np.isfinite(table))
    return DirectedLegs(table)


def _require_ways(scenario: Scenario, zone: Zone, ids: np.ndarray, size: int, way: Bools) -> None:
    """The first `size` are clients, and `way` has the plant last. The best-connected client stands for the zone."""
    both, clients, sites = (way & way.T)[:size, :-1], ids[:size], ids[size:]
    main = both[both.sum(axis=1).argmax(), :size] if size else np.empty(0, dtype=bool)
    if stranded := clients[~(main & both[main, :size].all(axis=0))].tolist():
        without = _remedy(scenario, edits.remove(scenario, "clients", stranded), f"Delete {_named('client', stranded)}")
        raise InputError(
            f"No road leads both to and from {_named('client', stranded)} and the rest of zone {zone.id}. "
            "Move or delete what is cut off, or import a road file that covers the way.",
            without,
        )
    linked, supplied = both[:, size:].all(axis=0), way[-1, size:-1]
    if linked.any() and not (linked & supplied).any():
        raise InputError(
            f"No road leads from the plant to {_named('site', sites[linked].tolist())} in zone {zone.id}. "
            "Move the plant, or import a road file that covers the way."
        )
    if stranded := sites[~(linked & supplied)].tolist():
        forbidden = edits.update(scenario, "sites", {site: {"status": "forbidden"} for site in stranded})
        raise InputError(
            f"No road links {_named('site', stranded)} with both the plant and the clients of zone {zone.id}, "
            "as a depot needs. Move what is cut off, or import a road file that covers the way.",
            _remedy(scenario, forbidden, f"Forbid {_named('site', stranded)}")
            if linked.any() and not any(site.id in stranded for site in scenario.standing)
            else None,
        )


def _named(kind: str, ids: Sequence[str]) -> str:
    return f"the {kind}{'s' * (len(ids) > 1)} {some_of(ids)}"


def _remedy(before: Scenario, after: Scenario, label: str) -> Remedy:
    return Remedy(label, {name: value for name, value in after if value != getattr(before, name)})


def plant_notes(scenario: Scenario) -> Iterator[str]:
    """The market's own warnings cover its other points."""
    if scenario.roads and scenario.plant:
        network, plant = network_of(scenario), coordinates_of([scenario.plant])
        metres = round(float(network.spots(plant).gaps[0]))
        if metres > NEAR_METRES or network.cut_off(plant)[0]:
            yield (
                f"The plant is far from any road or cut off. The haul is measured from the nearest street that leads "
                f"somewhere, {counted(metres, 'metre')} away, adding a straight line beyond {NEAR_METRES:g} m."
            )
