"""The game on the map: territories, both players' facilities, and the disks that explain the reply."""

from collections.abc import Collection, Sequence

import numpy as np

from dashboard.figures import marks
from dashboard.figures.scene import Act, Artist, ClientLook, Drawing, Scene, allocation_lines, regions_of
from dashboard.figures.style import INK, OURS, THEIRS, Trace, label, tint
from engine.basics.wording import counted, number
from engine.formats.document import Answer
from engine.market import Market
from engine.models.summary import facility_names
from engine.result import Facility, Result

TERRITORIES, LINES, DISKS = "Territories", "Who goes where", "Clients’ disks"
MOST_DISKS = 300
MOST_CAPTIONS = 24

COLOURS = {"ours": OURS, "follower": THEIRS}
LOOKS = {
    "ours": ClientLook("Leader’s clients", OURS),
    "follower": ClientLook("Follower’s clients", THEIRS, "diamond"),
}


def draw(scene: Scene, answer: Answer, layers: Collection[str]) -> Drawing:
    result, drawing = answer.result, Drawing()
    names = dict(zip(COLOURS, facility_names(result), strict=True))
    regions = regions_of(*answer)
    if TERRITORIES in layers and scene.act == Act.OUTCOME:
        drawing.below += [marks.area(region.shape, scene.screen, COLOURS[region.side], 0.16) for region in regions]
    if not scene.stale and scene.act == Act.OUTCOME:
        if DISKS in layers and regions:
            drawing.below += [_disks(scene, result, side) for side in COLOURS]
        if LINES in layers or (TERRITORIES in layers and not regions):
            drawing.below += [allocation_lines(scene, result, side, colour) for side, colour in COLOURS.items()]
        drawing.looks = [LOOKS[service.side] for service in result.allocation]
        drawing.remarks = [
            f"Goes to {label(names[service.side][service.facility or 0])}, {number(service.figures['distance'])} away"
            for service in result.allocation
        ]
    sides = marks.sides_apart(scene.screen.of_facilities([*result.facilities, *result.follower]))
    drawing.above += [
        _facilities(scene, result.facilities, names["ours"], "Leader", sides[: len(result.facilities)]),
        _facilities(scene, result.follower, names["follower"], "Follower", sides[len(result.facilities) :]),
    ][: scene.act]
    return drawing


def _facilities(
    scene: Scene, facilities: Sequence[Facility], names: Sequence[str], player: str, sides: list[str]
) -> Trace:
    hover = [
        f"<b>{label(name)}</b> ({player.lower()})<br>{counted(int(facility.figures['clients']), 'client')}, "
        f"demand {number(facility.figures['demand'])}"
        for name, facility in zip(names, facilities, strict=True)
    ]
    captions = marks.caption([label(name) for name in names], sides) if len(names) <= MOST_CAPTIONS else {}
    xy = scene.screen.of_facilities(facilities)
    if player == "Leader":
        return marks.facilities(xy, player, hover, **captions)
    # The follower often stands right beside the leader, so its mark is the smaller.
    marker = {"symbol": "triangle-up", "size": 17, "color": THEIRS, "line": {"color": INK, "width": 1.5}}
    return marks.points(xy, player, marker, hover, **captions)


def _disks(scene: Scene, result: Result, side: str) -> Trace:
    """Round each client, the circle through its nearest leader facility. The follower wins it from inside."""
    market = Market(scene.scenario)
    heaviest = np.argsort(-market.weight, kind="stable")[:MOST_DISKS]
    turn = np.linspace(0, 2 * np.pi, 73)
    circle = np.column_stack([np.cos(turn), np.sin(turn)])
    rims = (
        market.clients[row] + result.allocation[row].figures["leader_distance"] * circle
        for row in heaviest
        if result.allocation[row].side == side
    )
    return marks.lines(
        (scene.screen.from_scenario(market.projection.inverse(rim)) for rim in rims), tint(COLOURS[side], 0.5)
    )


ARTIST = Artist(draw, {TERRITORIES: True, LINES: False, DISKS: False})
