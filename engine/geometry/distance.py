"""Straight-line distances."""

import numpy as np

from engine.basics.arrays import Floats


def distances_between(origins: Floats, destinations: Floats) -> Floats:
    """Origins by destinations. The kernels use the same arithmetic, so both see the same ties."""
    squares = np.subtract.outer(origins[:, 0], destinations[:, 0])
    squares *= squares
    northward = np.subtract.outer(origins[:, 1], destinations[:, 1])
    northward *= northward
    squares += northward
    return np.sqrt(squares, out=squares)


def extent_of(points: Floats) -> float:
    """The longer side of the box around the points."""
    return float(np.ptp(points, axis=0).max()) if len(points) else 0.0
