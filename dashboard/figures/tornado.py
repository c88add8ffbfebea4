"""A stress test as a tornado chart: a bar for each way in which an assumption may be off, the worst on top."""

import textwrap

from dashboard.figures.charts import chart
from dashboard.figures.style import GREEN, INK, WARNING, Figure, label
from engine import catalog
from engine.basics.wording import number
from engine.studies.stress import Stress, shift


def tornado(stress: Stress) -> Figure:
    (scenario, result), strains = stress.answer, stress.strains
    planned, titles = result.objective, list(dict.fromkeys(strain.assumption for strain in strains))
    changes = [strain.objective - planned for strain in strains]
    # Two changes to one assumption share a row, unless both go the same way.
    sides = [(strain.assumption, change < 0) for strain, change in zip(strains, changes, strict=True)]
    shared = [sides.count(side) > 1 for side in sides]
    offsets = [(0.17 if side in sides[:at] else -0.17) * shared[at] for at, side in enumerate(sides)]
    bars = {
        "type": "bar",
        "orientation": "h",
        "base": planned,
        "x": changes,
        "y": [titles.index(strain.assumption) + offset for strain, offset in zip(strains, offsets, strict=True)],
        "width": [0.32 if halved else 0.62 for halved in shared],
        "marker": {"color": [WARNING if change < 0 else GREEN for change in changes]},
        "text": [shift(planned, strain.objective) + (strain.way and f" if {strain.way}") for strain in strains],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [
            "<br>".join(map(label, [*textwrap.wrap(f"If {strain.change}:", 45), number(strain.objective)]))
            for strain in strains
        ],
        "hoverinfo": "text",
    }
    low, high = min([0.0, *changes]), max([0.0, *changes])
    room = 0.26 * (high - low) or 1.0
    line = {"x0": planned, "x1": planned, "y0": 0, "y1": 1, "yref": "paper", "line": {"color": INK, "width": 1.5}}
    caption = {"x": planned, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    rows = {"tickvals": list(range(len(titles))), "ticktext": [f"{label(title)} " for title in titles]}
    return chart(
        [bars],
        label(catalog.model(result.model).objective_title(scenario)),
        "",
        xaxis={"range": [planned + low - room, planned + high + room]},
        yaxis=rows | {"range": [len(titles) - 0.5, -0.5], "showgrid": False, "tickfont": {"size": 13}},
        barmode="overlay",
        shapes=[{"type": "line"} | line],
        annotations=[caption | {"text": f"As planned: <b>{number(planned)}</b>"}],
        margin={"l": 4, "r": 10, "t": 26, "b": 4},
    )
