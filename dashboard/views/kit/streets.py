"""The street basemap: the one thing that reaches outside, so it is off until this visitor turns it on."""

import os
from urllib.parse import urlsplit

import streamlit as st

from dashboard.canvas import Tiles
from dashboard.views.kit import widgets

TILES = Tiles(
    os.environ.get("RIVALMAP_TILES", "https://tile.openstreetmap.org/{z}/{x}/{y}.png"),
    os.environ.get("RIVALMAP_TILES_CREDIT", "© OpenStreetMap contributors"),
)


def _consent() -> dict[str, bool]:
    """Kept out of the workspace, so that a shared address does not carry one person's consent to another."""
    return st.session_state.setdefault("streets", {"given": False})


def chosen() -> Tiles | None:
    return TILES if _consent()["given"] else None


def switch() -> None:
    consent = _consent()
    widgets.bound(
        st.toggle,
        "Streets (contacts a tile server)",
        "streets",
        consent["given"],
        lambda given: consent.update(given=given),
        help=f"Your browser gets map tiles from `{urlsplit(TILES.address).netloc}`, which sees the area in view.",
    )
