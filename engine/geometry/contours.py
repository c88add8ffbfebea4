"""Areas traced from values on a grid."""

import numpy as np
import shapely

from engine.basics.arrays import Floats


def above(xs: Floats, ys: Floats, height: Floats, level: float) -> shapely.Geometry:
    """Where `height`, which goes by y and then x, is above the level."""
    from contourpy import FillType, contour_generator

    corners, breaks = contour_generator(xs, ys, height, fill_type=FillType.OuterOffset).filled(level, np.inf)[:2]
    rings = (
        np.split(np.asarray(points), np.asarray(starts)[1:-1]) for points, starts in zip(corners, breaks, strict=True)
    )
    parts = [
        shapely.make_valid(shapely.Polygon(shell, holes), method="structure", keep_collapsed=False)
        for shell, *holes in rings
    ]
    return shapely.union_all(parts) if parts else shapely.Polygon()
