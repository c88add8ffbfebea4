"""The passes over a file that gather its streets, and the barriers and signals on them."""

from array import array
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from engine.basics import limits
from engine.basics.arrays import Floats, Ints
from engine.errors import InputError
from engine.formats.osm.profiles import PROFILES, WALKED_TOO, Passage, is_gate, passage
from engine.formats.osm.source import WHERE_FROM, Source
from engine.market.roads import Progress
from engine.scenario import Travel

REPORT_EVERY = 20_000


class Obstacles(NamedTuple):
    """The ids of nodes."""

    barriers: list[int]
    gates: list[int]
    signals: list[int]


class Ways(NamedTuple):
    """`sizes` cuts `nodes` and `points` into runs, one for each of `ids` and `passages`."""

    ids: Ints
    passages: list[Passage]
    sizes: Ints
    nodes: Ints
    points: Floats
    obstacles: Obstacles


def read_ways(source: Source, box: Floats, travel: Travel, on_progress: Progress) -> Ways:
    """Those that reach into the box, whole."""
    obstacles = _obstacles(source, travel)
    ids, passages, sizes, nodes, points = [], [], [], array("q"), bytearray()
    for way, course in _in_box(source, box, travel, on_progress):
        if how := passage({tag.k: tag.v for tag in way.tags}, travel):
            own = [node.ref for node in way.nodes]
            for run in _known_runs(course):
                ids.append(way.id)
                passages.append(how)
                sizes.append(run.stop - run.start)
                nodes.extend(own[run])
                points += course[run].tobytes()
            check_size(len(ids), source)
    if not ids:
        raise InputError(f"{source.name} has no street near the market that can be used {PROFILES[travel].words}.")
    lonlat = np.frombuffer(points).reshape(-1, 2)
    return Ways(np.array(ids), passages, np.array(sizes), np.array(nodes), lonlat, obstacles)


def check_size(links: int, source: Source) -> None:
    if links > limits.ROAD_LINKS:
        raise InputError(
            f"{source.name} has over {limits.ROAD_LINKS:,} stretches of street around the market, which is the limit. "
            "Split the market into regions, or use a smaller extract."
        )


def for_another_place(source: Source, streets: Floats, market: Floats) -> InputError:
    def middle(points: Floats) -> str:
        return "longitude {:.2f}, latitude {:.2f}".format(*np.median(points, axis=0))

    return InputError(
        f"{source.name} is for another place: its streets are around {middle(streets)}, but the market is around "
        f"{middle(market)}. Check that longitude and latitude are not swapped. {WHERE_FROM}"
    )


def _obstacles(source: Source, travel: Travel) -> Obstacles:
    from osmium.filter import KeyFilter

    found = Obstacles([], [], [])
    keys = "barrier", "highway", "access", "vehicle", "motor_vehicle", "motorcar", "bicycle", "foot"
    for node in source.nodes(KeyFilter(*keys)):
        tags = {tag.k: tag.v for tag in node.tags}
        if PROFILES[travel].stops_at(tags):
            found.barriers.append(node.id)
        elif is_gate(tags, travel):
            found.gates.append(node.id)
        if tags.get("highway") == "traffic_signals":
            found.signals.append(node.id)
    return found


def _in_box(source: Source, box: Floats, travel: Travel, on_progress: Progress) -> Iterator[tuple[Any, Floats]]:
    from osmium.filter import KeyFilter

    keys = ["highway", "route", *(key for key, _ in WALKED_TOO if travel == "foot")]
    (west, south), (east, north) = box.tolist()
    elsewhere: list[Floats] = []
    found = False
    for count, way in enumerate(source.ways(KeyFilter(*keys))):
        if count and not count % REPORT_EVERY:
            on_progress(count / (count + 5 * REPORT_EVERY), f"Reading the streets: {count:,} so far")
        course = source.course(way)
        if any(west <= x <= east and south <= y <= north for x, y in course.tolist()):
            found = True
            yield way, course
        elif len(elsewhere) < REPORT_EVERY:
            elsewhere.extend(course[~np.isnan(course[:, 0])][:1])
    if not found and elsewhere:
        raise for_another_place(source, np.array(elsewhere), box)
    if not found:
        raise InputError(f"{source.name} holds no streets. It may be cut short, or filtered. {WHERE_FROM}")


def _known_runs(course: Floats) -> Iterator[slice]:
    """An extract may leave out some of a way's nodes. The way is broken there, not bridged."""
    start = 0
    for missing, run in groupby(np.isnan(course[:, 0]).tolist()):
        stop = start + len(list(run))
        if not missing and stop - start > 1:
            yield slice(start, stop)
        start = stop
