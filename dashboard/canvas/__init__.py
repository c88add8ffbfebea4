"""Plotly figures in the page, with clicks on empty ground and drags, which Streamlit's own chart lacks.

Gestures travel as a numbered queue in the component's state. The browser keeps each until `acknowledged`
reaches its number, so none is lost when clicks outrun the server.
"""

import hashlib
import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st
from streamlit.components import v1, v2

from dashboard.figures.assets import PLOTLY_FOLDER, STATIC
from dashboard.figures.style import INK, PAPER, Figure

_LOADER = """
export default function (component) {
  // The largest file starts on its way first.
  const src = component.data.plotly;
  window.plotlyLoaded ??= new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })),
  );
  const address = new URL(`${component.data.scripts}/canvas.js`, document.baseURI);
  import(address).then((canvas) => canvas.render(component));
}
"""


class Tool(NamedTuple):
    """What a click on empty ground adds. `kind` is "" for the tool that only selects.

    With `claims`, a click on a site turns that site into one of this kind.
    """

    kind: str
    title: str
    hint: str
    claims: bool = False


class Tiles(NamedTuple):
    """A tile server's address, with {z}, {x} and {y} in it, and the credit that it asks for."""

    address: str
    credit: str


class Editing(NamedTuple):
    tools: Sequence[Tool]
    acknowledged: int
    can_undo: bool = False
    can_redo: bool = False
    can_delete: bool = False
    movable: Sequence[str] | None = None


def show(
    figure: Figure,
    key: str,
    height: str,
    *,
    description: str,
    view: str | None = None,
    editing: Editing | None = None,
    banner: str = "",
    tiles: Tiles | None = None,
    pickable: bool = False,
) -> None:
    """Draw a figure. Maps with the same `view` share one zoom, which outlasts redraws and reloads."""
    data = {
        "scripts": _serve(STATIC),
        "plotly": f"{_serve(PLOTLY_FOLDER)}/plotly.min.js",
        "figure": json.dumps(figure, separators=(",", ":"), allow_nan=False),
        "colours": {"ink": INK, "paper": PAPER},
        "height": height,
        "description": description,
        "view": view,
        "banner": banner,
        "pickable": pickable,
        "tiles": tiles._asdict() if tiles else None,
        "editing": editing and editing._asdict() | {"tools": [tool._asdict() for tool in editing.tools]},
    }
    mount = v2.component("rivalmap_canvas", js=_LOADER, isolate_styles=False)
    mount(key=key, data=data, on_gestures_change=lambda: None, on_picked_change=lambda: None)


def gestures(key: str) -> list[dict[str, Any]]:
    """The gestures that the canvas with this key is still waiting to have acknowledged."""
    return (st.session_state.get(key) or {}).get("gestures") or []


def picked(key: str) -> list[int]:
    """Where the last click on a pickable chart fell: its place along each axis."""
    return (st.session_state.get(key) or {}).get("picked") or []


@cache
def _serve(folder: Path) -> str:
    """Serve a folder once, so that the browser can cache it, under a name that changes with its files."""
    stamps = sorted((path.name, path.stat().st_mtime_ns) for path in folder.iterdir())
    name = hashlib.sha256(repr(stamps).encode()).hexdigest()[:12]
    return f"component/{v1.declare_component(name, path=folder).name}"
