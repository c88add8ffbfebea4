"""Observed against predicted. A perfect fit would put every point on the diagonal."""

import numpy as np

from dashboard.figures.charts import chart, curve
from dashboard.figures.style import NEUTRAL, OURS, THEIRS, Figure, Trace, label, tint
from engine.basics.arrays import Floats, Ints
from engine.basics.wording import number
from engine.studies.fitting.record import Comparison, Fit

MOST_POINTS, MOST_NAMED = 3000, 12


def observed_against_predicted(fit: Fit) -> Figure:
    points = fit.points
    shown = np.argsort(-np.maximum(points.observed, points.predicted), kind="stable")[:MOST_POINTS]
    name = "A client's visits to a store" if points.clients else "A store"
    if len(shown) < len(points.observed):
        name += f" (the largest {MOST_POINTS:,})"
    marks = [_marks(points, points.predicted, shown, name, {"color": tint(OURS, 0.65)})]
    if not points.clients and len(shown) <= MOST_NAMED:
        names = [label(points.stores[at]) for at in shown]
        sides = [("top left", "bottom right")[rank % 2] for rank in range(len(shown))]  # keeps neighbours apart
        marks[0] |= {"mode": "markers+text", "text": names, "textposition": sides, "cliponaxis": False}
    if fit.left_out is not None:
        look: dict[str, object] = {"color": THEIRS, "symbol": "diamond-open"}
        marks.append(_marks(points, fit.left_out, shown, "Predicted from the other stores", look))
    top = 1.08 * max(max(*trace["x"], *trace["y"]) for trace in marks)
    diagonal = curve([0, top], [0, top], "A perfect fit", NEUTRAL, dash="dot", width=1.3)
    span = {"range": [-0.02 * top, top]}
    return chart(
        [diagonal | {"hoverinfo": "skip", "hovertemplate": None}, *marks],
        f"Predicted {fit.source}",
        f"Observed {fit.source}",
        xaxis=span,
        yaxis=span,
        showlegend=True,
    )


def _marks(points: Comparison, predicted: Floats, shown: Ints, name: str, look: dict[str, object]) -> Trace:
    def hover(at: int) -> str:
        who = f"{points.clients[at]} to {points.stores[at]}" if points.clients else points.stores[at]
        return f"<b>{label(who)}</b><br>Observed {number(points.observed[at])}<br>Predicted {number(predicted[at])}"

    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": predicted[shown].tolist(),
        "y": points.observed[shown].tolist(),
        "marker": {"size": 9 if len(shown) < 300 else 5} | look,
        "hovertext": [hover(at) for at in shown],
        "hoverinfo": "text",
    }
