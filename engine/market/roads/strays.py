"""The points that do not simply stand beside a connected street."""

from typing import Literal, NamedTuple

import numpy as np

from engine.basics.wording import counted
from engine.errors import some_of
from engine.geometry.projection import unwrap
from engine.market.points import coordinates_of
from engine.market.roads.network import NEAR_METRES, network_of
from engine.scenario import LAYERS, Layer, Scenario

Reason = Literal["outside", "cut off", "far"]


class Stray(NamedTuple):
    layer: Layer
    id: str
    x: float
    y: float
    reason: Reason
    metres: float  # to the street from which it is measured

    @property
    def problem(self) -> str:
        gap = f"{self.metres:,.0f} m" if self.metres < 1000 else f"{self.metres / 1000:,.1f} km"
        return {
            "outside": f"outside the streets that were read, {gap} from the nearest",
            "cut off": "cut off from the main network",
            "far": f"{gap} from a street",
        }[self.reason]


def strays(scenario: Scenario) -> list[Stray]:
    """The furthest first. Without roads there are none."""
    if not scenario.roads:
        return []
    network, found = network_of(scenario), []
    (west, south), (east, north) = network.box
    for layer in filter(scenario.layer, LAYERS):
        places = scenario.layer(layer)
        points = coordinates_of(places)
        gaps, cut_off = network.spots(points).gaps, network.cut_off(points)
        for row in np.flatnonzero(cut_off | (gaps > NEAR_METRES)):
            x, y = points[row].tolist()
            inside = west <= unwrap(points[row, 0], 0) <= east and south <= y <= north
            reason: Reason = "cut off" if cut_off[row] else "far" if inside else "outside"
            found.append(Stray(layer, places[row].id, x, y, reason, float(gaps[row])))
    return sorted(found, key=lambda stray: -stray.metres)


def strays_in_words(scenario: Scenario, most: int = 5) -> str:
    """Empty if there are none."""
    if not (found := strays(scenario)):
        return ""
    listed = some_of((f"{stray.layer[:-1]} {stray.id} ({stray.problem})" for stray in found), most)
    advice = " Import the road file again to read more of it." * any(stray.reason == "outside" for stray in found)
    return (
        f"{counted(len(found), 'point is', 'points are')} far from any road or cut off: {listed}. Each is measured "
        f"from the nearest street that leads somewhere, adding a straight line beyond {NEAR_METRES:g} m.{advice}"
    )
