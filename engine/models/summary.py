"""A result in words and tables. The command line, the dashboard and the report all show this."""

import itertools
import math
from collections.abc import Mapping
from typing import NamedTuple

from engine.basics.wording import counted, number
from engine.market.terms import Terms
from engine.result import Facility, Result
from engine.scenario import Scenario

Cell = str | float | int | None
Rows = list[dict[str, Cell]]


class KeyFigure(NamedTuple):
    label: str
    value: str
    meaning: str
    unit: str = ""


class Summary(NamedTuple):
    """All text here is plain, and may hold users' names: escape it wherever markup is read.

    `facilities` has a row for each of ours and then of the follower's. `more` holds other tables, by their titles.
    """

    sentence: str
    key_figures: tuple[KeyFigure, KeyFigure, KeyFigure]
    facilities: Rows
    more: Mapping[str, Rows] = {}


def facility_names(result: Result) -> tuple[list[str], list[str]]:
    """Ours and the follower's: the site's id, or L1, L2... and F1, F2... on the plane."""

    def named(side: tuple[Facility, ...], letter: str) -> list[str]:
        places = itertools.count(1)
        return [facility.site or f"{letter}{next(places)}" for facility in side]

    return named(result.facilities, "L"), named(result.follower, "F")


def readable(cell: Cell, column: str = "") -> str:
    """A table's cell. Coordinates keep more digits than amounts."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{cell:.8g}" if column in ("x", "y", "longitude", "latitude") else number(cell)


def column_names(rows: Rows) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row))


def market_size(scenario: Scenario) -> str:
    stores = len(scenario.standing)
    counts = {
        "client": len(scenario.clients),
        "store": stores,
        "site": len(scenario.sites) - stores,
        "rival": len(scenario.rivals),
    }
    return ", ".join(counted(count, what) for what, count in counts.items() if count or what != "store")


def distance_unit(scenario: Scenario) -> str:
    return Terms(scenario).unit("distance") or ("the distance table's units" if scenario.distances else "map units")


def quality(result: Result) -> str:
    """How good the answer is known to be."""
    if result.status == "optimal":
        return "Proved optimal"
    if result.stopped == "evaluated":
        return "Scored, not searched"
    if result.gap is None:
        return "Best found, not proved"
    return f"Best found, at most {max(math.ceil(result.gap * 1000), 1) / 10:g}% from the best"
