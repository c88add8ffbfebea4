"""A result in words and tables. The command line, the dashboard and the report all show this."""

import math
from typing import NamedTuple

from engine.basics.wording import counted, number
from engine.result import Result
from engine.scenario import LAYERS, Scenario

Cell = str | float | int | None
Rows = list[dict[str, Cell]]


class KeyFigure(NamedTuple):
    label: str
    value: str
    meaning: str


class Summary(NamedTuple):
    """All text here is plain, and may hold users' names: escape it wherever markup is read."""

    sentence: str
    key_figures: tuple[KeyFigure, KeyFigure, KeyFigure]
    facilities: Rows


def facility_names(result: Result) -> tuple[list[str], list[str]]:
    """Ours and the follower's: the site's id, or L1, L2... and F1, F2... on the plane."""
    leader, follower = (
        [facility.site or f"{letter}{place}" for place, facility in enumerate(side, start=1)]
        for letter, side in (("L", result.facilities), ("F", result.follower))
    )
    return leader, follower


def readable(cell: Cell, column: str = "") -> str:
    """A table's cell. Coordinates keep more digits than amounts."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{cell:.8g}" if column in ("x", "y", "longitude", "latitude") else number(cell)


def column_names(rows: Rows) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row))


def market_size(scenario: Scenario) -> str:
    return ", ".join(counted(len(scenario.layer(layer)), layer[:-1]) for layer in LAYERS)


def distance_unit(scenario: Scenario) -> str:
    if scenario.distances:
        return "the distance table's units"
    return "kilometres" if scenario.coordinates == "lonlat" else "map units"


def quality(result: Result) -> str:
    """How good the answer is known to be."""
    if result.status == "optimal":
        return "Proved optimal"
    if result.stopped == "evaluated":
        return "Scored, not searched"
    if result.gap is None:
        return "Best found, not proved"
    return f"Best found, at most {max(math.ceil(result.gap * 1000), 1) / 10:g}% from the best"
