"""Charts of a study's results."""

from collections.abc import Mapping, Sequence
from typing import Any

from dashboard.figures.charts import best_over_time, chart, curve
from dashboard.figures.style import INK, OURS, Figure, series_colour, tint
from engine.basics.wording import number
from engine.result import Result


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
    return chart(traces, "Seconds", objective, showlegend=True, **axes)


def sweep_chart(
    best: Mapping[tuple[Any, ...], Result], axes: Mapping[str, Sequence[Any]], objective: str, chosen: tuple[Any, ...]
) -> Figure:
    """A curve over one parameter, or a heat map over two. `axes` has each one's title and values.

    Points are placed by their position among the values, which is also what a click reports.
    """
    (x_title, across), *second = axes.items()

    def ticks(values: Sequence[Any]) -> dict[str, Any]:
        return {"tickvals": list(range(len(values))), "ticktext": [str(value) for value in values], "showgrid": False}

    def value(*key: Any) -> float | None:
        return best[key].objective if key in best else None

    if not second:
        heights = [value(x) for x in across]
        line = curve(range(len(across)), heights, objective, OURS) | {
            "mode": "lines+markers+text",
            "marker": {"size": [16 if (x,) == chosen else 10 for x in across], "color": OURS},
            "text": ["" if height is None or len(across) > 14 else number(height) for height in heights],
            "textposition": "top center",
            "cliponaxis": False,
            "hovertemplate": "%{y:,.6~r}<extra></extra>",
        }
        return chart([line], x_title, objective, xaxis=ticks(across), margin={"l": 4, "r": 16, "t": 24, "b": 4})
    (y_title, up), *_ = second
    grid = [[value(x, y) for x in across] for y in up]
    cells = {
        "type": "heatmap",
        "z": grid,
        "text": [["" if cell is None else number(cell) for cell in row] for row in grid],
        "texttemplate": "%{text}",
        "textfont": {"color": INK},
        "hovertemplate": "%{text}<extra></extra>",
        "hoverongaps": False,
        "colorscale": [[0, tint(OURS, 0.08)], [1, tint(OURS, 0.75)]],
        "colorbar": {"title": {"text": objective, "side": "right"}, "thickness": 10, "outlinewidth": 0},
        "xgap": 2,
        "ygap": 2,
    }
    x, y = across.index(chosen[0]), up.index(chosen[1])
    frame = {"type": "rect", "x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5, "line": {"color": INK}}
    return chart([cells], x_title, y_title, xaxis=ticks(across), yaxis=ticks(up), shapes=[frame])
