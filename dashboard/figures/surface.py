"""A share at every point of the map, with the line where it passes one half."""

from collections.abc import Callable

import numpy as np

from dashboard.figures.screen import screen_of
from dashboard.figures.style import INK, OURS, THEIRS, Trace, tint
from engine.basics.arrays import Floats
from engine.market import Market
from engine.scenario import Scenario

# Grid lines across the market, and in the outskirts on each side, which are there to fill the view.
GRID, OUTSKIRTS = 130, 14


def share_surface(
    scenario: Scenario, share_at: Callable[[Floats], Floats], title: str, *, contested: bool = True
) -> list[Trace]:
    """`share_at` takes points of the market's plane. Where it is `contested`, the rest of it is the rivals'."""
    screen, market = screen_of(scenario), Market(scenario)
    low, high = screen.points.min(axis=0), screen.points.max(axis=0)
    extent = float((high - low).max()) or 1.0
    beyond = extent * np.geomspace(1 / GRID, 1.2, OUTSKIRTS).cumsum() / 2
    x, y = (
        np.unique(
            np.r_[start - beyond, np.linspace(start, end, 2 + round(GRID * (end - start) / extent)), end + beyond]
        )
        for start, end in zip(low, high, strict=True)
    )
    grid = np.column_stack([axis.ravel() for axis in np.meshgrid(x, y)])
    share = share_at(market.projection.forward(screen.to_stated(grid))).reshape(len(y), len(x))
    field = {"x": x.tolist(), "y": y.tolist(), "z": (100 * share).round(1).tolist(), "hoverinfo": "skip"}
    colours = [tint(THEIRS, 0.5), tint(THEIRS, 0), tint(OURS, 0), tint(OURS, 0.6)]
    key: dict[str, object] = {
        "thickness": 8,
        "len": 0.6,
        "y": 0,
        "yanchor": "bottom",
        "x": 1,
        "xpad": 6,
        "outlinewidth": 0,
    }
    key |= {"tickvals": [0, 50, 100], "ticktext": ["0%", "50%", "100%"]}
    surface = {
        "type": "heatmap",
        "zsmooth": "best",
        "zmin": 0,
        "zmax": 100,
        "colorscale": list(zip((0, 0.5, 0.5, 1), colours, strict=True)) if contested else list(enumerate(colours[2:])),
        "colorbar": key | {"title": {"text": title, "side": "right"}},
    }
    overtaking = {
        "type": "contour",
        "name": f"{title} is 50%",
        "showlegend": True,
        "showscale": False,
        "autocontour": False,
        "contours": {"start": 50, "end": 50, "size": 100, "coloring": "none"},
        "line": {"color": INK, "width": 1.3, "dash": "dot"},
    }
    return [surface | field, *([overtaking | field] if contested else [])]
