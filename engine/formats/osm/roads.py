"""From an OpenStreetMap file to a scenario that is measured on its streets."""

from itertools import compress

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.basics.road_map import PER_DEGREE, RoadArrays, RoadMap
from engine.basics.wording import counted, number
from engine.errors import InputError, some_of, validated
from engine.formats.files import File, PathLike
from engine.formats.osm.links import links_of
from engine.formats.osm.profiles import PROFILES
from engine.formats.osm.restrictions import bans_of, read_restrictions
from engine.formats.osm.source import Source
from engine.formats.osm.water import read_water
from engine.formats.osm.ways import check_size, for_another_place, read_ways
from engine.geometry.projection import unwrap
from engine.market import coordinates_of
from engine.market.roads import Progress, network_of, quietly, strays_in_words
from engine.market.roads.shapes import METRES_PER_DEGREE
from engine.market.tables import measured_on
from engine.scenario import LAYERS, Roads, Scenario, Travel, Trips

EARTH = np.array([[-180.0, -90.0], [180.0, 90.0]])
MARGIN = 0.3  # of the market's diagonal, where that is more than the way of travel's own margin
ELSEWHERE_METRES = 2000  # with no point this near a street, the file is for another place


def with_roads(
    scenario: Scenario,
    path: File | PathLike,
    *,
    travel: Travel = "car",
    speed: float = 1.0,
    cutoff: float | None = None,
    on_progress: Progress = quietly,
) -> Scenario:
    """Read the streets around the market, or all of them if it has no points yet, and measure every trip."""
    trips = validated(Trips, {"travel": travel, "speed": speed, "cutoff": cutoff}, "The roads cannot be used")
    roads = read_roads(Source(path), _points_of(scenario), trips, _part(on_progress, 0, 0.5))
    return measured_on(scenario, roads, _part(on_progress, 0.5, 1))


def read_roads(source: Source, points: Floats, trips: Trips, on_progress: Progress = quietly) -> Roads:
    """The streets around the points."""
    profile = PROFILES[trips.travel]
    box = _box_around(points, profile.margin_km)
    on_progress(0, "Reading the streets")
    links = links_of(read_ways(source, box, trips.travel, _part(on_progress, 0.1, 0.7)))
    check_size(len(links.sizes), source)
    on_progress(0.7, "Reading the turn restrictions and the water")
    bans = bans_of(list(read_restrictions(source, profile.vehicles)), links)
    frame = np.array([links.points.min(axis=0), links.points.max(axis=0)]).clip(*box)
    water = list(read_water(source, frame)) if np.ptp(frame, axis=0).all() else []
    arrays = RoadArrays(
        box=_whole(box),
        link_sizes=links.sizes,
        link_points=_whole(links.points),
        junctions=links.junctions,
        times=links.times,
        streets=links.streets,
        rules=links.rules,
        ban_sizes=np.array([len(ban) for ban in bans], dtype=int),
        ban_arcs=np.array([arc for ban in bans for arc in ban], dtype=int),
        water_kinds=np.array([kind for kind, _ in water], dtype=int),
        water_sizes=np.array([len(line) for _, line in water], dtype=int),
        water_points=_whole(np.vstack([np.empty((0, 2)), *(line for _, line in water)])),
    )
    roads = Roads(**dict(trips), source=source.name, network=RoadMap.of(arrays))
    on_progress(0.9, "Joining the points to the streets")
    some = points[:: 1 + len(points) // 200]
    if len(some) and network_of(roads).spots(some).gaps.min() > ELSEWHERE_METRES:
        raise for_another_place(source, links.points, points)
    return roads


def road_notes(scenario: Scenario) -> list[str]:
    """What to tell the user once a scenario is on roads."""
    roads = scenario.roads
    assert roads
    tables = [table.values for table in (scenario.distances, scenario.rival_distances) if table]
    links = counted(len(roads.network.arrays.link_sizes), "stretch", "stretches")
    notes = [
        f"Distances are minutes {PROFILES[roads.travel].words} from client to store, on {links} of street from "
        f"{roads.source} (© OpenStreetMap contributors, openstreetmap.org/copyright).",
        strays_in_words(scenario, most=50),
    ]
    if tables and (pairs := sum(int(np.isinf(table).sum()) for table in tables)):
        within = f" within {number(roads.cutoff)} minutes" if roads.cutoff else ""
        reaches = np.any([np.isfinite(table).any(axis=0) for table in tables], axis=0)
        alone = [client.id for client in compress(scenario.clients, ~reaches)]
        notes.append(
            f"There is no way{within} for {counted(pairs, 'pair')} of client and store."
            + (f" No store can be reached from {some_of(alone)}." if alone else "")
        )
    return [note for note in notes if note]


def _points_of(scenario: Scenario) -> Floats:
    if scenario.coordinates != "lonlat":
        raise InputError(
            "Roads need longitude and latitude, but these points have plane coordinates. Import them with longitude "
            "and latitude, or say which coordinate system they are in."
        )
    places = [place for layer in LAYERS for place in scenario.layer(layer)]
    if unplaced := [place.id for place in places if place.x is None]:
        raise InputError(
            f"Roads need every point's longitude and latitude, and there are none for {some_of(unplaced)}."
        )
    points = coordinates_of([*places, *filter(None, [scenario.plant])])
    return np.column_stack([unwrap(points[:, 0], 0), points[:, 1]])


def _box_around(points: Floats, least_km: float) -> Floats:
    if not len(points):
        return EARTH
    low, high = points.min(axis=0), points.max(axis=0)
    km_per_degree = METRES_PER_DEGREE / 1000 * np.array([np.cos(np.radians(np.abs(points[:, 1]).max())), 1])
    margin = max(least_km, MARGIN * np.hypot(*(high - low) * km_per_degree)) / km_per_degree
    return np.array([low - margin, high + margin]).clip(*EARTH)


def _whole(lonlat: Floats) -> Ints:
    return np.rint(lonlat * PER_DEGREE).astype(int)


def _part(on_progress: Progress, start: float, end: float) -> Progress:
    return lambda share, doing: on_progress(start + share * (end - start), doing)
