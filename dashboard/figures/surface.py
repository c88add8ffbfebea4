"""A share at every point of the map, with the line where it passes one half."""

from collections.abc import Callable

import numpy as np

from dashboard.figures.marks import plain
from dashboard.figures.screen import screen_of
from dashboard.figures.style import INK, OURS, THEIRS, Trace, tint
from engine.basics.arrays import Floats
from engine.market import Market
from engine.market.travel_grid import Measure, Stores, market_grid, straight_to
from engine.scenario import Scenario

# Grid lines across the market, and in the outskirts on each side, which are there to fill the view.
GRID, OUTSKIRTS = 130, 14


Field = tuple[Floats, Floats, Floats]  # x, y, and the share by y and x


def _on_roads(scenario: Scenario, share_by: Callable[[Measure], Floats]) -> Field:
    grid, screen = market_grid(scenario), screen_of(scenario)
    lon, lat = grid.longitudes[::2], grid.latitudes[::2]
    nearest = []

    def measure(stores: Stores) -> Floats:
        minutes = grid.minutes(stores)
        nearest.append(minutes.min(axis=0, initial=np.inf))
        return minutes

    share = share_by(measure)
    share[np.isinf(nearest).all(axis=0)] = np.nan  # out of everybody's reach, it is not the rivals' either
    return (
        screen.from_scenario(np.column_stack([lon, np.zeros_like(lon)]))[:, 0],
        screen.from_scenario(np.column_stack([np.zeros_like(lat), lat]))[:, 1],
        grid.spread(share)[::2, ::2],
    )


def _on_the_plane(scenario: Scenario, share_by: Callable[[Measure], Floats]) -> Field:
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
    measure = straight_to(market, market.projection.forward(screen.to_stated(grid)))
    return x, y, share_by(measure).reshape(len(y), len(x))


def share_surface(
    scenario: Scenario, share_by: Callable[[Measure], Floats], title: str, *, contested: bool = True
) -> list[Trace]:
    """Where the share is `contested`, the rest of it is the rivals'."""
    x, y, share = (_on_roads if scenario.roads else _on_the_plane)(scenario, share_by)
    field = {"x": x.tolist(), "y": y.tolist(), "z": plain((100 * share).round(1)), "hoverinfo": "skip"}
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
    # Along streets the line would be a tangle, and the colours show where it runs.
    return [surface | field, *([overtaking | field] if contested and not scenario.roads else [])]
