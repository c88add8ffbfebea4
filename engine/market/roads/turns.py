"""Which arc may follow which, and what the turn costs. The costs are those of OSRM's default profiles."""

from typing import NamedTuple

import numpy as np
import shapely

from engine.basics.arrays import Floats, Ints, members_of, starts_of
from engine.basics.road_map import CLOSED, PER_MINUTE, RoadArrays, Rule
from engine.market.roads.shapes import Shapes
from engine.scenario import Travel

U_TURN_SECONDS, GATE_SECONDS = 20, 60
HEADING_METRES = 12.0  # a street's direction is judged this far from the junction


class Turns(NamedTuple):
    """In the order of `before`."""

    before: Ints
    after: Ints
    times: Floats


def turns_of(arrays: RoadArrays, lines: Shapes, travel: Travel) -> Turns:
    """`lines` are the links in metres. Turning round is for where a public street ends."""
    tails, heads = arrays.junctions.ravel(), arrays.junctions[:, ::-1].ravel()
    arcs, roads_at = np.flatnonzero(arrays.times.ravel() != CLOSED), np.bincount(tails)
    leaving = arcs[np.argsort(tails[arcs], kind="stable")]
    owner, place = members_of(starts_of(np.bincount(tails[arcs], minlength=len(roads_at))), heads[arcs])
    before, after = arcs[owner], leaving[place]
    back = after == before ^ 1
    onward = ~back & (arrays.rules[after // 2] & Rule.NO_THROUGH == 0)
    allowed = ~back | (np.bincount(before[onward], minlength=len(tails)) == 0)[before]
    before, after, back = before[allowed], after[allowed], back[allowed]
    if travel == "foot":
        return Turns(before, after, np.zeros(len(before)))
    heading = _headings(lines)
    angle = np.where(back, -1, (heading[after] - heading[before ^ 1]) / np.pi % 2 - 1)
    seconds = (_by_car if travel == "car" else _by_bike)(angle) * (back | (roads_at[heads[before]] > 2))
    gated = arrays.rules[after // 2] & np.where(after % 2, Rule.GATE_AT_END, Rule.GATE_AT_START) > 0
    seconds += np.where(back, U_TURN_SECONDS, GATE_SECONDS * gated)
    return Turns(before, after, np.rint(seconds * PER_MINUTE / 60))


def _headings(lines: Shapes) -> Floats:
    """The bearing on which each arc sets out."""
    length = shapely.length(lines)
    step = np.minimum(HEADING_METRES, length)

    def at(metres: Floats) -> Floats:
        return shapely.get_coordinates(shapely.line_interpolate_point(lines, metres))

    ways = at(step) - at(0 * step), at(length - step) - at(length)
    return np.column_stack([np.arctan2(*way.T) for way in ways]).ravel()


def _by_car(angle: Floats) -> Floats:
    """`angle` runs from -1, sharply left, to 1. Straight on is free, right takes 2 seconds, and left 5."""
    bias = np.where(angle >= 0, 1.075, 1 / 1.075)
    return 7.5 / (1 + np.exp(6.5 * bias - 13 / bias * np.abs(angle)))


def _by_bike(angle: Floats) -> Floats:
    return 6 * (2 * angle) ** 2 * np.where(angle >= 0, 1 / 1.4, 1.4)
