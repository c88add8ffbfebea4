"""A zone's ground: all that is nearer to one of its clients than to any other zone's."""

import numpy as np
import shapely

from engine.geometry.regions import Frame, Region
from engine.market import Market
from engine.result import Result
from engine.scenario import Scenario


def regions(scenario: Scenario, _result: Result) -> list[Region]:
    return zone_regions(scenario)


def zone_regions(scenario: Scenario) -> list[Region]:
    """Zones do not depend on a plan. `facility` is the zone's place among the zones, as its depot's is in a plan."""
    order = {zone.id: place for place, zone in enumerate(scenario.zones)}
    zone = np.array([order.get(client.zone or "", -1) for client in scenario.clients])
    if not scenario.located or not (zone >= 0).any():
        return []
    market = Market(scenario)
    zoned_sites = market.sites[[site.zone in order for site in scenario.sites]].reshape(-1, 2)
    frame = Frame(np.vstack([market.clients[zone >= 0], zoned_sites]), market.projection)
    # GEOS needs distinct points, and is safer when they are not on a grid or a line.
    points, first = np.unique(frame.to_unit(market.clients[zone >= 0]).round(5), axis=0, return_index=True)
    points += np.random.default_rng(0).uniform(-2e-6, 2e-6, points.shape)
    owner = zone[zone >= 0][first]
    if len(set(owner)) == 1:
        return [Region("zone", int(owner[0]), scenario.zones[owner[0]].id, frame.to_scenario(frame.shape))]
    cells = shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(points), extend_to=frame.shape, ordered=True)
    )
    return [
        Region(
            "zone",
            place,
            name,
            frame.to_scenario(shapely.union_all(shapely.make_valid(cells[owner == place])) & frame.shape),
        )
        for name, place in order.items()
        if place in owner
    ]
