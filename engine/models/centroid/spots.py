"""A good place for one follower, found in microseconds and with no proof.

Most good places are right beside a facility of the leader, where a half-plane of its clients is won, and a sweep finds
the best of those exactly. The others lie between facilities, often in slivers, and are found by batches of probes.
"""

import math

import numpy as np

from engine.basics.arrays import Floats
from engine.models.centroid.disks import direction
from engine.search.kernels import kernel_leaf, runtime_int

# What is known of a client. It is won where the squared distance is under SQUARE. Its BEARING, from 0 to 2, is that of
# the line to its facility, plus twice that facility's slot. SIDE is that slot plus 1, and negative if it lies below.
X, Y, WEIGHT, SQUARE, BEARING, SIDE = range(6)
# A batch holds so many x, then as many y, then what each probe wins.
PROBES = 32
# Between bearings closer than this, no line passes that wins by more than the margin.
NARROWEST = 2e-5
# A climb looks this far, as a share of the way to the nearest facility, and then ever closer.
CLIMB_STAGES, FIRST_SPAN, SHRINK = 3, 0.8, 0.3


@kernel_leaf
def nearest(places: Floats, x: float, y: float) -> int:
    best, least = 0, np.inf
    for row in range(len(places)):
        square = (places[row, 0] - x) ** 2 + (places[row, 1] - y) ** 2
        if square < least:
            best, least = row, square
    return best


@kernel_leaf
def beside(free: Floats, count: int, leader: Floats, loyalty: float) -> tuple[float, float, float]:
    """The place that faces the heaviest half-plane of one facility's clients, and what it wins.

    The first `count` rows of `free` are the clients to be won, by bearing.
    """
    most, bearing, sign, best_first, best_end, first = -1.0, 0.0, 1.0, 0, 0, 0
    while first < count:
        end, total, left = first, 0.0, 0.0
        while end < count and abs(free[end, SIDE]) == abs(free[first, SIDE]):
            total += free[end, WEIGHT]
            left += free[end, WEIGHT] * (free[end, SIDE] > 0)
            end += 1
        for at in range(first, end):
            left -= math.copysign(free[at, WEIGHT], free[at, SIDE])
            if max(left, total - left) > most:
                following = free[at + 1, BEARING] if at + 1 < end else free[first, BEARING] + 2
                if following - free[at, BEARING] > NARROWEST:
                    most, bearing = max(left, total - left), (free[at, BEARING] + following) / 2
                    sign, best_first, best_end = 1.0 if 2 * left > total else -1.0, first, end
        first = end
    facility = int(abs(free[best_first, SIDE])) - 1
    x, y = leader[facility, 0], leader[facility, 1]
    along_x, along_y = direction(bearing - 2 * facility)
    out_x, out_y, step = -sign * along_y, sign * along_x, np.inf
    for at in range(best_first, best_end):
        ahead = (free[at, X] - x) * out_x + (free[at, Y] - y) * out_y
        step = min(step, ahead if ahead > loyalty else np.inf)
    x, y, won = x + step * out_x, y + step * out_y, 0.0
    for at in range(count):
        won += free[at, WEIGHT] * ((free[at, X] - x) ** 2 + (free[at, Y] - y) ** 2 < free[at, SQUARE])
    return x, y, won


@kernel_leaf
def best_probe(clients: Floats, count: int, batch: Floats) -> tuple[float, float, float]:
    for probe in range(PROBES):
        batch[2 * PROBES + probe] = 0.0
    for at in range(count):
        x, y, weight, square = clients[at, X], clients[at, Y], clients[at, WEIGHT], clients[at, SQUARE]
        for probe in range(PROBES):
            dx, dy = batch[probe] - x, batch[PROBES + probe] - y
            batch[2 * PROBES + probe] += weight if dx * dx + dy * dy < square else 0.0
    best, most = 0, -1.0
    for probe in range(PROBES):
        if batch[2 * PROBES + probe] > most:
            best, most = probe, batch[2 * PROBES + probe]
    return batch[best], batch[PROBES + best], most


@kernel_leaf
def climb(
    free: Floats, count: int, close: Floats, batch: Floats, scatter: Floats, leader: Floats, x: float, y: float
) -> tuple[float, float, float]:
    """The best place found near (x, y), and what it wins. `scatter` has random points of the unit disk."""
    facility = nearest(leader, x, y)
    span = FIRST_SPAN * math.sqrt((leader[facility, 0] - x) ** 2 + (leader[facility, 1] - y) ** 2)
    sure, won = 0.0, 0.0
    for stage in range(CLIMB_STAGES):
        # Only the circles that pass within the span can change hands.
        source, crossing = close if stage else free, runtime_int(0)
        for at in range(count):
            own_x, own_y, weight, square = source[at, X], source[at, Y], source[at, WEIGHT], source[at, SQUARE]
            gap = (own_x - x) ** 2 + (own_y - y) ** 2
            crosses = (gap - square - span * span) ** 2 < 4 * square * span * span or gap + square < span * span
            close[crossing, X], close[crossing, Y] = own_x, own_y
            close[crossing, WEIGHT], close[crossing, SQUARE] = weight, square
            crossing += crosses
            sure += weight * ((gap < square) & (not crosses))
        count = crossing
        first, client = int(np.random.random() * (len(scatter) - PROBES)), int(np.random.random() * count)
        step = span * (1 - SHRINK * (stage + 1 < CLIMB_STAGES))  # later stages must stay within this span too
        for probe in range(1, PROBES):
            to_x, to_y = x + step * scatter[first + probe, 0], y + step * scatter[first + probe, 1]
            if stage and count:  # slivers are far easier to hit from just inside a rim
                client = client + 1 if client + 1 < count else 0
                dx, dy = to_x - close[client, X], to_y - close[client, Y]
                radius = math.sqrt(close[client, SQUARE]) - 0.03 * span * (probe / PROBES) ** 2
                scale = radius / math.sqrt(dx * dx + dy * dy)
                rim_x, rim_y = close[client, X] + scale * dx, close[client, Y] + scale * dy
                if (rim_x - x) ** 2 + (rim_y - y) ** 2 < step * step:
                    to_x, to_y = rim_x, rim_y
            batch[probe], batch[PROBES + probe] = to_x, to_y
        batch[0], batch[PROBES] = x, y
        x, y, won = best_probe(close, count, batch)
        span *= SHRINK
    return x, y, sure + won
