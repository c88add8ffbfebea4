"""The names that a map may write, and the marks that they must keep clear of.

names.js places them, since only the browser knows the map's size and zoom.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dashboard.figures.backdrop import Town
from dashboard.figures.marks import MOST_SVG_POINTS
from dashboard.figures.scene import Scene
from dashboard.figures.style import HALO, INK, Trace, label
from engine.basics.arrays import Floats
from engine.geometry.distance import distances_between, extent_of

MOST_CLIENTS = 300
NEAR = 0.03  # of the market's width


def names(
    scene: Scene,
    towns: Sequence[Town],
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
    quiet = text | {"textfont": {"color": INK, "shadow": HALO, "style": "italic"}, "opacity": 0.75}
    return {
        "clients": {"places": own, "trace": plain},
        "towns": {"places": [town for town in _own_first(towns, xy) if town[0] not in written], "trace": quiet},
        "taken": [
            *(mark for trace in stores for mark in _marks(trace)),
            *(_tag(tag) for tag in tags if tag.get("xref") != "paper"),
        ],
    }


def _own_first(towns: Sequence[Town], clients: Floats) -> list[Town]:
    """The towns where clients live come before their neighbours, however large."""
    if not towns or not len(clients):
        return list(towns)
    gaps = distances_between(np.array([town[1:] for town in towns]), clients[:: 1 + len(clients) // 1000]).min(axis=1)
    return [towns[row] for row in np.argsort(gaps > NEAR * extent_of(clients), kind="stable")]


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
