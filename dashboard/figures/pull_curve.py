"""How a store's pull falls with distance."""

import math

import numpy as np

from dashboard.figures.charts import chart, curve
from dashboard.figures.style import INK, OURS, Figure, label, tint
from engine.market.pull import Pull
from engine.market.terms import Terms

HALVES_SHOWN = 6


def pull_curve(pull: Pull, terms: Terms) -> Figure:
    half = pull.half_distance
    distance = np.linspace(0, HALVES_SHOWN * half if 0 < half < math.inf else 1, 61)
    line = curve(distance.tolist(), np.exp(pull.log_decay(distance)).tolist(), "Pull", OURS) | {
        "fill": "tozeroy",
        "fillcolor": tint(OURS, 0.12),
        "hovertemplate": "%{y:.0%} at %{x:,.3~r}<extra></extra>",
    }
    mark = curve([half], [0.5], "Half", INK) | {
        "mode": "markers+text",
        "marker": {"size": 7, "color": INK},
        "text": [label(f"halves at {terms.distance(float(f'{half:.2g}'))}")],
        "textposition": "top right",
        "hoverinfo": "skip",
    }
    yaxis = {"range": [0, 1.05], "visible": False}
    return chart(
        [line, *([mark] if half < math.inf else [])],
        "",
        "",
        xaxis={"visible": False},
        yaxis=yaxis,
        margin={"l": 2, "r": 4, "t": 2, "b": 2},
    )
