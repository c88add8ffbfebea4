"""Distances for a point that a user's table lacks.

The table is fitted to the straight lines. What that fit misses for the nearest known points, such as the way round a
bay, it probably misses for the new point too, so their errors are added, the nearest counting most.
"""

from typing import NamedTuple, Self

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.geometry.distance import distances_between

NEIGHBOURS = 4
MOST_FITTED = 200  # rows; more would not change a straight line


class Known(NamedTuple):
    """`table` is `points` by `others`, which are on the plane."""

    points: Floats
    others: Floats
    table: Floats

    def without(self, guessed: Bools) -> Self:
        """Estimates are not built on estimates, unless there is nothing else."""
        return self if guessed.all() else self._replace(points=self.points[~guessed], table=self.table[~guessed])


def estimated_rows(known: Known, points: Floats) -> Floats:
    """A row of the table for each of `points`. A pair is out of reach if it is so for most of the neighbours."""
    slope = _slope(known)
    rows = np.empty((len(points), len(known.others)))
    for row, point in zip(rows, points[:, None], strict=True):
        gaps = distances_between(point, known.points)[0]
        near = np.argsort(gaps, kind="stable")[:NEIGHBOURS]
        weights = (gaps[near] == 0) * 1.0 if gaps[near[0]] == 0 else (gaps[near[0]] / gaps[near]) ** 2
        errors = known.table[near] - slope * distances_between(known.points[near], known.others)
        reached = np.isfinite(errors)
        support = weights @ reached
        error = weights @ np.where(reached, errors, 0) / np.where(support > 0, support, 1)
        line = slope * distances_between(point, known.others)[0]
        row[:] = np.where(2 * support >= weights.sum(), (line + error).clip(min=0), np.inf)
    return rows


def _slope(known: Known) -> float:
    """The table's units for each unit of straight line. A constant needs no fitting: the errors carry it."""
    step = -(-len(known.points) // MOST_FITTED)
    table = known.table[::step]
    reached = np.isfinite(table)
    lines, values = distances_between(known.points[::step], known.others)[reached], table[reached]
    if not lines.any():
        return 0.0
    spread = lines - lines.mean()
    if lines.std() > 1e-6 * lines.mean() and (slope := spread @ values / (spread @ spread)) > 0:
        return float(slope)
    return float(values.sum() / lines.sum())
