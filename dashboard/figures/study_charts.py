"""Charts of a study's results."""

import html
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from dashboard.figures.charts import best_over_time, chart, curve
from dashboard.figures.style import INK, OURS, PAPER, Figure, label, series_colour, tint
from engine.basics.wording import number
from engine.models.summary import quality
from engine.result import Result

MOST_CAPTIONS = 14
# In pixels, for a map that takes a third of a small screen.
LEGEND_WIDTH, LEGEND_ROW, LEGEND_SYMBOL, LEGEND_LETTER = 440, 19, 45, 5


class Axis(NamedTuple):
    """A setting that a sweep varies. `texts` are its `values` in words."""

    title: str
    values: Sequence[Any]
    texts: Sequence[str]


def of_one_size(*maps: Figure) -> list[Figure]:
    """Maps that all leave room for the longest legend among them. Left alone, each shrinks to fit its own."""

    def legend_rows(figure: Figure) -> int:
        names = [
            html.unescape(trace["name"])
            for trace in figure["data"]
            if "name" in trace and trace.get("showlegend", True)
        ]
        widest = LEGEND_SYMBOL + LEGEND_LETTER * max(map(len, names), default=0)
        return math.ceil(len(names) / max(LEGEND_WIDTH // widest, 1))

    margin = {"b": 14 + LEGEND_ROW * max(map(legend_rows, maps)), "autoexpand": False}
    return [own | {"layout": own["layout"] | {"margin": own["layout"]["margin"] | margin}} for own in maps]


def race_chart(results: Sequence[Result], names: Mapping[str, str], objective: str) -> Figure:
    """A line for each run, coloured by method, on a logarithmic clock. The view leaves out the poorest starts."""
    until, first = max(result.seconds for result in results), 0.001
    traces, seen = [], set()
    for result in results:
        colour = series_colour(list(names).index(result.method))
        trace = best_over_time(result.history, until, names[result.method], colour)
        trace |= {"x": [max(seconds, first) for seconds in trace["x"]], "opacity": 0.75}
        traces.append(trace | {"legendgroup": result.method, "showlegend": result.method not in seen})
        seen.add(result.method)
    best, worst = (pick(result.objective for result in results) for pick in (max, min))
    room = max(best - worst, 0.1 * abs(best)) or 1
    axes = {"xaxis": {"type": "log", "dtick": 1}, "yaxis": {"range": [worst - room, best + room / 8]}}
    return chart(traces, "Seconds", label(objective), showlegend=True, **axes)


def sweep_chart(
    best: Mapping[tuple[Any, ...], Result], axes: Sequence[Axis], objective: str, chosen: tuple[Any, ...]
) -> Figure:
    """A curve over one setting, or a heat map over two. A value not proved best is hollow, or has an asterisk.

    Points are placed by their position among the values, which is also what a click reports.
    """
    if len(axes) == 1:
        return _curve([best.get((x,)) for x in axes[0].values], axes[0], label(objective), chosen[0])
    across, up = axes
    grid = [[best.get((x, y)) for x in across.values] for y in up.values]
    cells = {
        "type": "heatmap",
        "z": [[cell and cell.objective for cell in row] for row in grid],
        "text": [list(map(_caption, row)) for row in grid],
        "texttemplate": "%{text}",
        "textfont": {"color": INK},
        "hovertext": [list(map(_hover, row)) for row in grid],
        "hoverinfo": "text",
        "hoverongaps": False,
        "colorscale": [[0, tint(OURS, 0.08)], [1, tint(OURS, 0.75)]],
        "colorbar": {"title": {"text": label(objective), "side": "right"}, "thickness": 10, "outlinewidth": 0},
        "xgap": 2,
        "ygap": 2,
    }
    x, y = across.values.index(chosen[0]), up.values.index(chosen[1])
    frame = {"type": "rect", "x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5, "line": {"color": INK}}
    return chart([cells], label(across.title), label(up.title), xaxis=_ticks(across), yaxis=_ticks(up), shapes=[frame])


def _curve(results: Sequence[Result | None], axis: Axis, objective: str, chosen: Any) -> Figure:
    line = curve(range(len(results)), [own and own.objective for own in results], objective, OURS) | {
        "mode": "lines+markers+text",
        "marker": {
            "size": [16 if x == chosen else 10 for x in axis.values],
            "color": [OURS if own and own.status == "optimal" else PAPER for own in results],
            "line": {"color": OURS, "width": 2},
            "opacity": 1,
        },
        "text": list(map(_caption, results)) if len(results) <= MOST_CAPTIONS else "",
        "textposition": "top center",
        "cliponaxis": False,
        "hovertext": list(map(_hover, results)),
        "hovertemplate": "%{hovertext}<extra></extra>",
    }
    return chart([line], label(axis.title), objective, xaxis=_ticks(axis), margin={"l": 4, "r": 16, "t": 24, "b": 4})


def _ticks(axis: Axis) -> dict[str, Any]:
    return {"tickvals": list(range(len(axis.texts))), "ticktext": list(map(label, axis.texts)), "showgrid": False}


def _caption(result: Result | None) -> str:
    return number(result.objective) + ("" if result.status == "optimal" else "*") if result else ""


def _hover(result: Result | None) -> str:
    return f"<b>{number(result.objective)}</b><br>{quality(result)}" if result else ""
