"""The (r|X_{p-1}+1) subproblem: the best place for one leader facility, the others staying (2012, section 4).

The follower's problem changes only where a region of two or three disks appears or vanishes (Helly's theorem).
That happens on finitely many lines and circles, so their crossings are the only places to try.
Standing rivals add a circle round each client. Loyalty bends the lines into ellipses, which we do not follow.
"""

from itertools import combinations

import numpy as np

from engine.basics.arrays import Floats
from engine.models.centroid.disks import reach_of
from engine.models.centroid.ground import Follower, Ground, taken_from
from engine.models.centroid.hold import NO_LIMIT
from engine.search.kernels import halted, kernel

# The paper's markets stay under these. On larger ones the nearest clients and a sample of the curves stand in.
MOST_SERVED = 14
MOST_OTHERS = 24
MOST_CURVES = 60


def candidates(ground: Ground, leader: Floats, facility: int, radius: float, rng: np.random.Generator) -> Floats:
    """The places within `radius` of the facility that are worth trying, the closest first."""
    here = leader[facility]
    xy, reach = ground.xy - here, reach_of(ground.xy, np.delete(leader, facility, axis=0))
    gap = np.hypot(*xy.T)
    served = np.flatnonzero(gap - radius < np.minimum(reach, ground.hold.limit))
    served = served[gap[served].argsort(kind="stable")[:MOST_SERVED]]
    limit, loyalty = ground.hold
    others = np.flatnonzero((loyalty <= reach) & (reach <= limit))
    others = others[(gap - reach)[others].argsort(kind="stable")[:MOST_OTHERS]]
    contested = served[limit[served] < np.minimum(reach[served], NO_LIMIT)]
    rims = _circles(xy[contested], limit[contested] - ground.margin)  # within these, a rival's client becomes ours
    curves = np.vstack([_curves(xy[served], xy[others], reach[others] - loyalty), rims])
    nearest = _nearest_points(curves)
    close = rng.permutation(np.flatnonzero(np.hypot(*nearest.T) <= radius))[:MOST_CURVES]
    points = np.vstack([nearest[close], _crossings(curves[close])])
    length = np.hypot(*points.T)
    _, distinct = np.unique(np.round(length[length <= radius] / ground.margin), return_index=True)
    return np.vstack([ground.xy[gap <= radius], here + points[length <= radius][distinct]])


def _curves(served: Floats, centres: Floats, reach: Floats) -> Floats:
    """Rows (a, b, c, d) of the curves a(x² + y²) + bx + cy + d = 0, with the facility at the origin."""
    pairs = np.array(list(combinations(served, 2))).reshape(-1, 2, 2)
    normal = (pairs[:, 1] - pairs[:, 0])[:, ::-1] * [1, -1]
    normal /= np.hypot(*normal.T)[:, None]
    offset = (normal * pairs[:, 0]).sum(axis=1)
    lines = np.column_stack([np.zeros(len(pairs)), normal, -offset])  # two served clients' disks just touch
    fixed = _circles(centres, reach)
    corners = _crossings(fixed)
    mirrored = centres - 2 * (normal @ centres.T - offset[:, None])[..., None] * normal[:, None]
    circles = [
        fixed,  # a corner of two served clients' lens, the facility itself, leaves a fixed disk
        _circles(mirrored.reshape(-1, 2), np.tile(reach, len(pairs))),  # the lens's other corner does
    ]
    for client in served:  # its disk lets go of a fixed disk, or of the lens of two
        radii = np.r_[np.hypot(*(centres - client).T) - reach, np.hypot(*(corners - client).T)]
        circles.append(_circles(np.tile(client, (len(radii), 1)), radii)[radii > 0])
    return np.vstack([lines, *circles])


def _circles(centres: Floats, radii: Floats) -> Floats:
    return np.column_stack([np.ones(len(radii)), -2 * centres, (centres**2).sum(axis=1) - radii**2])


def _nearest_points(curves: Floats) -> Floats:
    square, linear, constant = curves[:, 0], curves[:, 1:3], curves[:, 3]
    norm = np.hypot(*linear.T)
    with np.errstate(divide="ignore", invalid="ignore"):
        return linear * (-2 * constant / (norm + np.sqrt(norm**2 - 4 * square * constant)) / norm)[:, None]


def _crossings(curves: Floats) -> Floats:
    """Two curves meet where the line of their difference meets the rounder one."""
    curves = curves[curves[:, 0].argsort(kind="stable")]
    first, second = (curves[rows] for rows in np.triu_indices(len(curves), 1))
    line = first - first[:, :1] * second
    with np.errstate(divide="ignore", invalid="ignore"):
        line /= np.hypot(*line[:, 1:3].T)[:, None]
        foot, way = -line[:, 3:] * line[:, 1:3], line[:, [2, 1]] * [1, -1]
        slope = (second[:, 1:3] * way).sum(axis=1)
        value = second[:, 0] * (foot**2).sum(axis=1) + (second[:, 1:3] * foot).sum(axis=1) + second[:, 3]
        larger = -(slope + np.copysign(np.sqrt(slope**2 - 4 * second[:, 0] * value), slope)) / 2
        points = np.vstack([foot + along[:, None] * way for along in (value / larger, larger / second[:, 0])])
    return points[np.isfinite(points).all(axis=1)]


@kernel
def move_to_best(
    ground: Ground, leader: Floats, facility: int, places: Floats, follower: Follower, taken: float
) -> float:
    """Move the facility to the place where the follower takes least, if less than `taken`. Returns that."""
    trial = leader.copy()
    for place in places:
        trial[facility, 0], trial[facility, 1] = place[0], place[1]
        found = taken_from(ground, trial, follower, taken - ground.demand.grain)
        if halted(follower.effort.halt):
            break
        if found < taken:
            taken, leader[facility, 0], leader[facility, 1] = found, place[0], place[1]
    return taken
