"""Many lines or areas of one look, packed for backdrop.js, which draws the part that is in view as one shape.

As a trace, each street would be an element of the page, and a town would take seconds to draw.
"""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from engine.basics.arrays import Floats

Sheet = dict[str, Any]

BREAK = 0xFFFF  # stands before each line. Points count in 16 bits from the sheet's corner


def sheet(lines: Sequence[shapely.Geometry], look: dict[str, Any], **scales: float) -> Sheet | None:
    """Lines or rings in the map's coordinates. `look` is a plotly shape's; rings within rings are holes.

    `finest` and `coarsest` are the map's units to a pixel between which it shows.
    """
    points, line = shapely.get_coordinates(lines, return_index=True)
    if not len(points):
        return None
    corner = points.min(axis=0)
    step = float((points - corner).max()) / (BREAK - 1) or 1.0
    starts = np.flatnonzero(np.diff(line, prepend=-1))
    packed = np.insert(np.rint((points - corner) / step), starts, BREAK, axis=0).astype("<u2")
    return {"points": base64.b64encode(packed.tobytes()).decode(), "corner": corner.tolist(), "step": step} | {
        "look": look,
        **scales,
    }


def stroke(colour: str, width: float) -> dict[str, Any]:
    return {"line": {"color": colour, "width": width}}


def fill(colour: str) -> dict[str, Any]:
    return {"fillcolor": colour, "line": {"width": 0}}


def as_lines(paths: Sequence[Floats]) -> Any:
    """An array of shapely's lines, made at one go."""
    paths = [path for path in paths if len(path) > 1]
    if not paths:
        return np.empty(0, dtype=object)
    return shapely.linestrings(np.vstack(paths), indices=np.repeat(np.arange(len(paths)), list(map(len, paths))))
