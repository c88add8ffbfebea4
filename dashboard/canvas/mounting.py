"""Puts one of the canvas's scripts into the page, as a Streamlit component."""

import hashlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components import v1, v2

from dashboard.figures.assets import PLOTLY_FOLDER, STATIC

_MODULES = sorted(path.name for path in STATIC.glob("*.js"))
_LOADER = """
export default function ({ data: [data], ...rest }) {
  const component = { ...rest, data };
  // The largest file starts on its way first.
  const src = component.data.plotly;
  window.plotlyLoaded ??= new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })),
  );
  // All modules at once, or each level of imports would wait its turn in a page that is busy starting.
  window.modulesAsked ??= component.data.modules.map((name) => {
    const href = new URL(name, new URL(component.data.script, document.baseURI));
    return document.head.append(Object.assign(document.createElement("link"), { rel: "modulepreload", href }));
  });
  import(new URL(component.data.script, document.baseURI)).then((script) => script.render(component));
}
"""


def mount(script: str, key: str, data: Mapping[str, Any], *states: str) -> None:
    """The script's `render` gets the data on every change, and may set the named states."""
    files = {"script": f"{_serve(STATIC)}/{script}", "plotly": f"{_serve(PLOTLY_FOLDER)}/plotly.min.js"}
    data = {"modules": _MODULES, **files, **data}
    callbacks: dict[str, Any] = {f"on_{name}_change": lambda: None for name in states}
    # In a list, since Streamlit would import pandas to look for tables in a dict.
    v2.component("rivalmap_canvas", js=_LOADER, isolate_styles=False)(key=key, data=[data], **callbacks)


def state(key: str, name: str) -> Any:
    """What the script mounted with this key last set, if anything."""
    return (st.session_state.get(key) or {}).get(name)


@cache
def _serve(folder: Path) -> str:
    """Serve a folder once, so that the browser can cache it, under a name that changes with its files."""
    stamps = sorted((path.name, path.stat().st_mtime_ns) for path in folder.iterdir())
    name = hashlib.sha256(repr(stamps).encode()).hexdigest()[:12]
    return f"component/{v1.declare_component(name, path=folder).name}"
