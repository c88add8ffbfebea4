"""Location and design on the map: the surface of our share, and stores sized by attractiveness."""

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
from engine.market.terms import Terms
from engine.models.design.regions import share_at
from engine.result import Facility, Result
from engine.scenario import Scenario

SURFACE, LINES = "Our share", "Who goes where"
# Grid lines across the market, and in the outskirts on each side, which are there to fill the view.
GRID, OUTSKIRTS = 130, 14

LARGEST_STORE, EQUAL_STORES, SMALLEST_STORE = 28, 19, 9  # pixels


def draw(scene: Scene, answer: Answer, layers: Collection[str]) -> Drawing:
    result, drawing = answer.result, Drawing()
    geometric = not (answer.scenario.distances or answer.scenario.rival_distances)
    if SURFACE in layers and geometric:
        drawing.below += [dict(trace) for trace in _surface(*answer)]
    if not scene.stale:
        if LINES in layers or (SURFACE in layers and not geometric):
            drawing.below.append(allocation_lines(scene, result, "ours", OURS))
        looks = _looks(answer.scenario)
        drawing.looks = [looks[service.side] for service in result.allocation]
        share = _our(answer.scenario, "share")
        drawing.remarks = [
            f"Spends {percent(service.figures['spent'], 1)} of it<br>{share} {percent(service.figures['share'], 1)}"
            for service in result.allocation
        ]
    drawing.above.append(_stores(scene, answer))
    return drawing


def _our(scenario: Scenario, what: str) -> str:
    return f"{label(scenario.names.us)}’s {what}" if scenario.names.us else f"Our {what}"


def _looks(scenario: Scenario) -> dict[str, ClientLook]:
    us, rival = (name and f"{label(name)}’s" for name in (scenario.names.us, scenario.names.rival))
    return {
        "ours": ClientLook(f"Mostly {us or 'ours'}", OURS),
        "rival": ClientLook(f"Mostly {rival or 'the rivals’'}", THEIRS, "diamond"),
        "nobody": ClientLook("Spends nothing", NEUTRAL, "circle-open"),
    }


def _stores(scene: Scene, answer: Answer) -> Trace:
    scenario, facilities = answer.scenario, answer.result.facilities
    appeal = np.array([facility.figures["attractiveness"] for facility in facilities])
    scale = {*appeal, *(design.attractiveness for design in scenario.settings("design").designs)}
    size = LARGEST_STORE * np.sqrt(appeal / max(scale)) if len(scale) > 1 else np.full(len(appeal), EQUAL_STORES)
    xy = scene.screen.of_facilities(facilities)
    names = [label(" · ".join(filter(None, (facility.site, facility.design)))) for facility in facilities]
    hover = [_hover(Terms(scenario), facility) for facility in facilities]
    marker = {"size": np.maximum(size, SMALLEST_STORE).round(1).tolist()}
    return marks.facilities(xy, _our(scenario, "stores"), hover, marker, **marks.caption(names, marks.sides_apart(xy)))


def _hover(terms: Terms, facility: Facility) -> str:
    own = facility.figures
    lines = [
        facility.design,
        f"Attractiveness {number(own['attractiveness'])}",
        f"Costs {terms.money(own['cost'])}" if own["cost"] else "",
        f"Captures {terms.demand(own['captured'])}",
        f"Today {terms.demand(own['before'])}" if facility.standing else "",
    ]
    return "<br>".join([f"<b>{label(str(facility.site))}</b>", *(label(line) for line in lines if line)])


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
        "colorbar": key
        | {"title": {"text": _our(scenario, "share") if contested else "Demand spent", "side": "right"}},
    }
    overtaking = {
        "type": "contour",
        "name": _our(scenario, "share is 50%"),
        "showlegend": True,
        "showscale": False,
        "autocontour": False,
        "contours": {"start": 50, "end": 50, "size": 100, "coloring": "none"},
        "line": {"color": INK, "width": 1.3, "dash": "dot"},
    }
    return [surface | field, *([overtaking | field] if contested else [])]


ARTIST = Artist(draw, {SURFACE: True, LINES: False})
