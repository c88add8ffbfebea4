"""The exact (1|1)-centroid on the plane.

One follower facility, set down right beside the leader's, takes an open half-plane. So the leader wants the
point whose heaviest open half-plane is lightest: the weighted Tukey median. If some half-plane is too heavy at one
point, every better point lies further that way, among its clients. Each trial thus cuts the region where a better
point could be, and trying its centre of mass removes at least 4/9 of it.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.geometry.distance import extent_of
from engine.geometry.regions import clip

# Clients this close to the dividing line, as a share of their extent, are on it.
ON_THE_LINE = 4e-12
MOST_CUTS = 400


class Deepest(NamedTuple):
    """`taken` is what the follower takes from the point. If `proved`, it takes no less from any other."""

    point: Floats
    taken: float
    proved: bool


def heaviest_half_plane(offsets: Floats, weight: Floats, width: float = ON_THE_LINE) -> tuple[float, Floats]:
    """The most weight more than `width` beyond a line through the origin, and that line's normal."""
    gap = np.hypot(*offsets.T)
    away = gap > width
    if not away.any():
        return 0.0, np.array([1.0, 0.0])
    # A client lies beyond the line for an arc of normals; find where the arcs pile highest.
    middle, half = np.arctan2(*offsets[away].T[::-1]), np.arccos(width / gap[away])
    enter, leave = (middle - half) % (2 * np.pi), (middle + half) % (2 * np.pi)
    angles = np.r_[leave, enter]
    order = angles.argsort(kind="stable")
    held = weight[away][enter > leave].sum() + np.r_[-weight[away], weight[away]][order].cumsum()
    at = int(held.argmax())
    angle = np.r_[angles[order], angles.min() + 2 * np.pi][at : at + 2].mean()
    return float(held[at]), np.array([np.cos(angle), np.sin(angle)])


def deepest_point(xy: Floats, weight: Floats, halt: Ints, margin: float = 0.0) -> Deepest:
    """With a `margin`, the follower is credited only with clients to which it is sure to be that much nearer."""
    origin, scale = xy.mean(axis=0), extent_of(xy) or 1.0
    # A step of h toward a half-plane gains h² / 2d on a client in it at distance d, and d is under 1.5 extents.
    step = max(math.sqrt(3 * margin / scale), ON_THE_LINE / 4)
    width = max(1.2 * step, ON_THE_LINE)
    unit = (xy - origin) / scale
    corners = 2 * np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])
    best = Deepest(xy[0], np.inf, proved=False)
    for _ in range(MOST_CUTS):
        centre = _centre_of_mass(corners)
        nearest = int(np.hypot(*(unit - centre).T).argmin())
        # The client goes first: where it ties with a point beside it, only the client's own place is safe.
        for trial, point in ((unit[nearest], xy[nearest]), (centre, centre * scale + origin)):
            taken, normal = heaviest_half_plane(unit - trial, weight, width)
            if taken < best.taken - 1e-12 * weight.sum():
                best = Deepest(point, taken, proved=False)
            along = (unit - trial) @ normal
            beyond = along[along > 0.9 * width]
            if not len(beyond):
                return best._replace(proved=True)
            corners = clip(corners, -normal, step - beyond.min() - trial @ normal)
        if len(corners) < 3 or halt[0]:
            return best._replace(proved=len(corners) < 3)
    return best


def _centre_of_mass(corners: Floats) -> Floats:
    spokes = corners[1:] - corners[0]
    areas = np.abs(spokes[:-1, 0] * spokes[1:, 1] - spokes[:-1, 1] * spokes[1:, 0])
    if not areas.any():
        return corners.mean(axis=0)
    return corners[0] + areas @ (spokes[:-1] + spokes[1:]) / (3 * areas.sum())
