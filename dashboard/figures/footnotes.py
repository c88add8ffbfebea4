"""The small print in a map's corner: how distance is measured, and whose data lie behind."""

from typing import Any

from dashboard.figures import backdrop, road_map
from dashboard.figures.scene import Scene
from dashboard.figures.style import PAPER
from engine import catalog
from engine.basics.wording import number, percent

TRAVEL = {"car": "by car", "bike": "by bike", "foot": "on foot"}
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
    reads = catalog.model(scene.model).reads(scene.scenario)
    if (roads := scene.scenario.roads) and {"roads", "distances"} & set(reads):
        pace = "" if roads.speed == 1 else f", at {percent(roads.speed, 1)} of the usual speed"
        limit = f", up to {number(roads.cutoff)} min" if roads.cutoff else ""
        return f"Travel time {TRAVEL[roads.travel]}{pace}{limit}."
    if scene.scenario.roads:
        return "Distances are straight lines, not along the streets."
    if scene.scenario.distances and "distances" in reads:
        return "Distances come from the table, not from the map."
    return ""


def _credits(scene: Scene) -> str:
    if scene.scenario.roads:
        return f"{road_map.CREDIT} · {backdrop.CREDIT}"
    return backdrop.CREDIT if scene.screen.geographic and len(scene.screen.points) else ""
