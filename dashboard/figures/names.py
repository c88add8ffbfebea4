"""The names that a map may write, and the marks that they must keep clear of.

names.js places them, since only the browser knows the map's size and zoom.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dashboard.figures.marks import MOST_SVG_POINTS
from dashboard.figures.scene import Scene
from dashboard.figures.style import HALO, INK, NEUTRAL, Trace, label

MOST_CLIENTS = 300


def names(
    scene: Scene,
    towns: Sequence[tuple[str, float, float]],
    stores: Sequence[Trace],
    tags: Sequence[dict[str, Any]],
    *,
    of_clients: bool,
) -> dict[str, Any] | None:
    """Each list has its most important name first. `stores` are drawn at their final size."""
    clients, xy = scene.scenario.clients if of_clients else (), scene.screen.places["clients"]
    heaviest = np.argsort([-client.weight for client in clients], kind="stable")[:MOST_CLIENTS].tolist()
    own = [(label(clients[row].id), *xy[row].tolist()) for row in heaviest]
    if not own and not towns:
        return None
    written = {name for name, _, _ in own}
    text = {"type": "scatter", "mode": "text", "hoverinfo": "skip", "showlegend": False}
    plain = text | {"textfont": {"color": INK, "shadow": HALO}}
    if own and len(scene.screen.points) > MOST_SVG_POINTS:  # to show over the crowd
        plain = text | {"type": "scattergl", "textfont": {"color": INK}}
    quiet = text | {"textfont": {"color": NEUTRAL, "shadow": HALO, "style": "italic", "weight": 600}}
    return {
        "clients": {"places": own, "trace": plain},
        "towns": {"places": [town for town in towns if town[0] not in written], "trace": quiet},
        "taken": [
            *(mark for trace in stores for mark in _marks(trace)),
            *(_tag(tag) for tag in tags if tag.get("xref") != "paper"),
        ],
    }


def _marks(trace: Trace) -> Iterator[dict[str, Any]]:
    """Each marker's radius in pixels, and its caption with the side that it is on: 1 above, -1 below."""
    if "marker" not in trace:
        return
    count = len(trace["x"])
    sizes, texts, positions = (
        np.broadcast_to(values, count).tolist()
        for values in (trace["marker"].get("size", 6), trace.get("text", ""), trace.get("textposition", ""))
    )
    for x, y, size, text, position in zip(trace["x"], trace["y"], sizes, texts, positions, strict=True):
        side = 1 if "top" in position else -1 if "bottom" in position else 0
        yield {"x": x, "y": y, "radius": size / 2} | ({"text": text, "side": side} if text else {})


def _tag(tag: dict[str, Any]) -> dict[str, Any]:
    shift = tag.get("yshift", 0)
    return {"x": tag["x"], "y": tag["y"], "radius": abs(shift) + 4, "text": tag["text"], "side": int(np.sign(shift))}
