"""Charts that are not maps."""

from collections.abc import Sequence
from typing import Any

from dashboard.figures.style import NEUTRAL, OURS, Figure, Trace, layout, tint
from engine.result import Step


def chart(traces: Sequence[Trace], x_title: str, y_title: str, **settings: Any) -> Figure:
    def axis(title: str, own: str) -> dict[str, Any]:
        return {
            "title": {"text": title, "standoff": 6},
            "gridcolor": tint(NEUTRAL, 0.18),
            "zeroline": False,
            "automargin": True,
            "fixedrange": True,
        } | settings.pop(own, {})

    axes = {"xaxis": axis(x_title, "xaxis"), "yaxis": axis(y_title, "yaxis")}
    frame = {
        "margin": {"l": 4, "r": 10, "t": 8, "b": 4},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    }
    return {"data": list(traces), "layout": layout(**axes, **(frame | settings))}


def curve(x: Sequence[Any], y: Sequence[Any], name: str, colour: str, **line: Any) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": list(x),
        "y": list(y),
        "line": {"color": colour, "width": 2} | line,
        "hovertemplate": "%{x:,.4~r}: %{y:,.6~r}<extra></extra>",
    }


def best_over_time(history: Sequence[Step], until: float, name: str, colour: str) -> Trace:
    seconds = [*(step.seconds for step in history), max(until, history[-1].seconds)]
    return curve(seconds, [step.objective for step in (*history, history[-1])], name, colour, shape="hv")


def convergence(history: Sequence[Step], until: float, objective: str) -> Figure:
    best = best_over_time(history, until, "Best plan", OURS)
    traces = [best]
    if history[-1].bound is not None:
        bounds = [step.bound for step in (*history, history[-1])]
        traces.append(curve(best["x"], bounds, "Bound", NEUTRAL, shape="hv", dash="dot"))
    return chart(traces, "Seconds", objective, showlegend=len(traces) > 1, xaxis={"rangemode": "tozero"})
