"""The small print in a map's corner: how distance is measured, and whose data lie behind."""

from typing import Any

from dashboard.figures import backdrop
from dashboard.figures.scene import Scene
from dashboard.figures.style import PAPER
from engine import catalog

CORNER = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "xanchor": "right", "yanchor": "bottom"}


def footnotes(scene: Scene) -> list[dict[str, Any]]:
    """They are part of the figure, so that reports and pictures carry them too."""
    notes = [
        {"text": _about_distance(scene), "yshift": 14},
        {"text": _credits(scene), "font": {"size": 9}, "captureevents": True},
    ]
    return [CORNER | {"showarrow": False, "bgcolor": PAPER, "opacity": 0.8} | note for note in notes if note["text"]]


def _about_distance(scene: Scene) -> str:
    """Say so where the map is not the whole truth about distance."""
    if not scene.scenario.located:
        return "No coordinates: positions are laid out from the table of distances."
    if scene.scenario.distances and "distances" in catalog.model(scene.model).reads(scene.scenario):
        return "Distances come from the table, not from the map."
    return ""


def _credits(scene: Scene) -> str:
    return backdrop.CREDIT if scene.screen.geographic and len(scene.screen.points) else ""
