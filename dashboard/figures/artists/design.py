"""Location and design on the map: the surface of our share, and stores sized by design."""

from collections.abc import Collection

import numpy as np

from dashboard.figures import marks
from dashboard.figures.memo import per_object
from dashboard.figures.scene import Artist, ClientLook, Drawing, Scene, allocation_lines
from dashboard.figures.screen import screen_of
from dashboard.figures.style import INK, NEUTRAL, OURS, THEIRS, Trace, label, tint
from engine.basics.wording import number, percent
from engine.formats.document import Answer
from engine.market import Market
from engine.models.design.regions import share_at
from engine.result import Result
from engine.scenario import Scenario

SURFACE, LINES = "Our share", "Who goes where"
# Grid lines across the market, and in the outskirts on each side, which are there to fill the view.
GRID, OUTSKIRTS = 130, 14

LOOKS = {
    "ours": ClientLook("Mostly ours", OURS),
    "rival": ClientLook("Mostly the rivals’", THEIRS, "diamond"),
    "nobody": ClientLook("Spends nothing", NEUTRAL, "circle-open"),
}


def draw(scene: Scene, answer: Answer, layers: Collection[str]) -> Drawing:
    result, drawing = answer.result, Drawing()
    geometric = not (answer.scenario.distances or answer.scenario.rival_distances)
    if SURFACE in layers and geometric:
        drawing.below += [dict(trace) for trace in _surface(*answer)]
    if not scene.stale:
        if LINES in layers or (SURFACE in layers and not geometric):
            drawing.below.append(allocation_lines(scene, result, "ours", OURS))
        drawing.looks = [LOOKS[service.side] for service in result.allocation]
        drawing.remarks = [
            f"Spends {percent(service.figures['spent'], 1)} of it<br>Our share {percent(service.figures['share'], 1)}"
            for service in result.allocation
        ]
    drawing.above.append(_stores(scene, answer))
    return drawing


def _stores(scene: Scene, answer: Answer) -> Trace:
    facilities = answer.result.facilities
    appeal = np.array([facility.figures["attractiveness"] for facility in facilities])
    largest = max(*appeal, *(design.attractiveness for design in answer.scenario.settings("design").designs), 1e-300)
    hover = [
        f"<b>{label(str(facility.site))}</b><br>{label(str(facility.design))}, cost {number(facility.figures['cost'])}"
        f"<br>Captures {number(facility.figures['captured'])}"
        for facility in facilities
    ]
    xy = scene.screen.of_facilities(facilities)
    captions = marks.caption(
        [label(f"{facility.site} · {facility.design}") for facility in facilities], marks.sides_apart(xy)
    )
    size = np.maximum(28 * np.sqrt(appeal / largest), 9).round(1).tolist()
    return marks.facilities(xy, "Our stores", hover, {"size": size}, **captions)


@per_object
def _surface(scenario: Scenario, result: Result) -> list[Trace]:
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
    share = share_at(market, result, market.projection.forward(screen.to_stated(grid))).reshape(len(y), len(x))
    field = {"x": x.tolist(), "y": y.tolist(), "z": (100 * share).round(1).tolist(), "hoverinfo": "skip"}
    contested = bool(scenario.rivals)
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
        "colorbar": key | {"title": {"text": "Our share" if contested else "Demand spent", "side": "right"}},
    }
    overtaking = {
        "type": "contour",
        "name": "Our share is 50%",
        "showlegend": True,
        "showscale": False,
        "autocontour": False,
        "contours": {"start": 50, "end": 50, "size": 100, "coloring": "none"},
        "line": {"color": INK, "width": 1.3, "dash": "dot"},
    }
    return [surface | field, *([overtaking | field] if contested else [])]


ARTIST = Artist(draw, {SURFACE: True, LINES: False})
