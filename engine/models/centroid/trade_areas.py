"""Each store's trade area where clients choose by pull: the ground on which it pulls hardest."""

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.geometry.contours import above
from engine.geometry.distance import distances_between
from engine.geometry.regions import Frame
from engine.market.pull import Pull

GRID = 200
# In the logarithm of a pull: by this much each store yields to those before it, so that ties go to the first.
PRECEDENCE = 1e-9


def trade_areas(frame: Frame, places: Floats, sizes: Floats, pull: Pull) -> list[shapely.Geometry]:
    """For each store, a unit shape. A small store beside a large one may have none."""
    if pull.beta and sizes.all() and not np.ptp(pull.log_size(sizes)):
        return frame.nearest_cells(places)
    # Lines through the stores themselves catch an area that is smaller than a cell.
    bounds, unit = frame.shape.bounds, frame.to_unit(places)[:GRID].round(9)
    xs, ys = (np.union1d(np.linspace(bounds[axis], bounds[axis + 2], GRID), unit[:, axis]) for axis in range(2))
    points = frame.from_unit(np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2))
    _, firsts = np.unique(np.column_stack([places, pull.log_size(sizes)]), axis=0, return_index=True)
    rows = [row for row in sorted(firsts) if sizes[row] or not pull.gamma]

    def log_pull(row: int) -> Floats:
        return pull.log(sizes[[row]], distances_between(places[[row]], points))[0] - PRECEDENCE * row

    first = second = np.full(len(points), -1e300)
    for own in map(log_pull, rows):
        first, second = np.maximum(first, own), np.maximum(second, np.minimum(first, own))
    areas = [shapely.Polygon()] * len(places)
    for row in rows:
        own = log_pull(row)
        lead = own - np.where(own == first, second, first)
        areas[row] = frame.shape.intersection(above(xs, ys, lead.reshape(len(ys), len(xs)), 0))
    return areas
