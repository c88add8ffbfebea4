"""Cutting ways into links at their junctions."""

from typing import NamedTuple

import numpy as np
import shapely

from engine.basics.arrays import Bools, Floats, Ints, members_of, starts_of
from engine.basics.road_map import CLOSED, PER_MINUTE, Rule
from engine.formats.osm.profiles import SIGNAL_SECONDS
from engine.formats.osm.ways import Ways
from engine.market.roads.shapes import METRES_PER_DEGREE, lines_of

TOLERANCE_DEGREES = 2e-6  # lines are stored to a hand's breadth, but timed in full
LONGEST = 2**31 - 1


class Links(NamedTuple):
    ways: Ints  # the id of each link's
    nodes: Ints  # the ids of its first and last
    junctions: Ints
    times: Ints
    streets: Ints
    rules: Ints
    sizes: Ints
    points: Floats


def links_of(ways: Ways) -> Links:
    starts = starts_of(ways.sizes)
    way_of = np.repeat(np.arange(len(ways.sizes)), ways.sizes)
    barred, gated, lit = (np.isin(ways.nodes, own) for own in ways.obstacles)
    cuts = _cuts(ways.nodes, starts, way_of, barred | gated)
    ends = np.column_stack([cuts[:-1], cuts[1:]])[way_of[cuts[:-1]] == way_of[cuts[1:]]]
    way = way_of[ends[:, 0]]
    passages = np.array(ways.passages)[way]
    streets, rules = passages[:, 2:4].astype(int).T
    rules += gated[ends] @ np.array([Rule.GATE_AT_START, Rule.GATE_AT_END])

    run = np.concatenate([[0], np.cumsum(_steps(ways.points))])
    metres, whole = np.diff(run[ends]), (run[starts[1:] - 1] - run[starts[:-1]])[way, None]
    speeds, timetabled = passages[:, :2], passages[:, 4:]
    seconds = np.where(timetabled, timetabled * metres / whole.clip(min=1e-9), 3.6 * metres / speeds.clip(min=0.1))
    seconds += SIGNAL_SECONDS * np.diff((np.cumsum(lit) - lit / 2)[ends])  # one at a junction counts half each side
    times = np.where(speeds > 0, np.rint(seconds * PER_MINUTE / 60).clip(0, LONGEST), CLOSED).astype(int)

    nodes = ways.nodes[ends]
    return Links(ways.ids[way], nodes, _junctions(nodes, barred[ends]), times, streets, rules, *_lines(ways, ends))


def _cuts(nodes: Ints, starts: Ints, way_of: Ints, obstructed: Bools) -> Ints:
    """The places in `nodes` where a link begins or ends."""
    _, number, uses = np.unique(nodes, return_inverse=True, return_counts=True)
    cut = (uses[number] > 1) | obstructed
    cut[starts[:-1]] = cut[starts[1:] - 1] = True
    cuts = np.flatnonzero(cut)
    first, last = cuts[:-1], cuts[1:]
    loops = (nodes[first] == nodes[last]) & (way_of[first] == way_of[last])
    cut[(first + last)[loops] // 2] = True  # so that a link's two ends can be told apart
    return np.flatnonzero(cut)


def _steps(points: Floats) -> Floats:
    """The metres from each point to the next."""
    east, north = np.diff(points, axis=0).T
    return METRES_PER_DEGREE * np.hypot(east * np.cos(np.radians(points[1:, 1] - north / 2)), north)


def _junctions(nodes: Ints, barred: Bools) -> Ints:
    """Numbered as they appear. At a barrier each link ends in a junction of its own, so nothing gets past."""
    keys = np.unique(nodes.ravel(), return_inverse=True)[1]
    keys = np.where(barred.ravel(), -1 - np.arange(nodes.size), keys)
    _, firsts, number = np.unique(keys, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts))[number].reshape(-1, 2)


def _lines(ways: Ways, ends: Ints) -> tuple[Ints, Floats]:
    _, place = members_of((ends + np.array([0, 1])).ravel(), 2 * np.arange(len(ends)))
    lines = shapely.simplify(lines_of(ways.points[place], np.diff(ends).ravel() + 1), TOLERANCE_DEGREES)
    return shapely.get_num_coordinates(lines), shapely.get_coordinates(lines)
