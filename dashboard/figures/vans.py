"""The vans on the map: each with a colour that its neighbours lack, and the number that it has in the list of vans."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dashboard.figures import marks
from dashboard.figures.scene import Scene
from dashboard.figures.style import INK, PAPER, SERIES, Trace, label, series_colour, tint
from engine.basics.arrays import Floats
from engine.basics.wording import counted
from engine.market.terms import Terms
from engine.result import Result, Route

MOST_ARROWS = 60
# With more vans than this, the legs to and from the depot fade, or they would hide everything else.
CROWD = 12


class Van(NamedTuple):
    """`path` is on the screen, from the depot and back to it."""

    number: int
    route: Route
    path: Floats
    colour: str


def vans_of(scene: Scene, result: Result, zone_colours: dict[str | None, str]) -> list[Van]:
    """Colours take turns round each depot, starting with the zone's own. An old plan's lost clients are left out."""
    row_of = {client.id: row for row, client in enumerate(scene.scenario.clients)}
    depots = dict(zip((f.zone for f in result.facilities), scene.screen.of_facilities(result.facilities), strict=True))
    by_zone: dict[str, list[Van]] = {}
    for number, route in enumerate(result.routes, start=1):
        if rows := [row_of[stop] for stop in route.stops if stop in row_of]:
            path = np.vstack([depots[route.zone], scene.screen.places["clients"][rows], depots[route.zone]])
            by_zone.setdefault(route.zone, []).append(Van(number, route, path, zone_colours[route.zone]))
    vans = []
    for own in by_zone.values():
        own.sort(key=lambda van: float(np.arctan2(*(van.path[1:-1].mean(axis=0) - van.path[0]))))
        # The last van is the first one's neighbour too.
        turns = [turn + 3 * (0 < turn == len(own) - 1 and turn % len(SERIES) == 0) for turn in range(len(own))]
        vans += [
            van._replace(colour=series_colour(SERIES.index(van.colour) + turn))
            for turn, van in zip(turns, own, strict=True)
        ]
    return sorted(vans, key=lambda van: van.number)


def routes(scene: Scene, vans: Sequence[Van]) -> list[Trace]:
    """A selected client's van stands out."""
    traces, crowded = [], len(vans) > CROWD and len(vans) > len({van.route.zone for van in vans})
    every = 2 + len(scene.scenario.clients) // MOST_ARROWS
    for colour in dict.fromkeys(van.colour for van in vans):
        paths = [van.path for van in vans if van.colour == colour]
        if crowded:
            spokes = (leg for path in paths for leg in (path[:2], path[-2:]))
            traces += [marks.lines(spokes, tint(colour, 0.25)), marks.lines((p[1:-1] for p in paths), colour, 1.8)]
        else:
            traces += [marks.lines(paths, colour, 1.8), _arrows(paths, colour, every)]
    kind, selected = scene.selection or (None, None)
    for van in vans:
        if kind == "clients" and selected in van.route.stops and len(vans) > 1:
            traces.append(marks.lines([van.path], van.colour, 4.5))
    return traces


def numbers(terms: Terms, vans: Sequence[Van]) -> Trace:
    """Each van's number, on the leg where it is clearest of the stops, the depot and the numbers placed before it."""
    spots: list[Floats] = []
    for van in vans:
        middles, lengths = (van.path[:-1] + van.path[1:]) / 2, np.hypot(*np.diff(van.path, axis=0).T)
        if len(lengths) > 2:
            middles, lengths = middles[1:-1], lengths[1:-1]
        taken = np.vstack([van.path[0], *spots])
        clearance = np.linalg.norm(middles[:, None] - taken, axis=2).min(axis=1)
        spots.append(middles[np.minimum(clearance, lengths).argmax()])
    small = len(vans) > CROWD
    rim = {"color": [van.colour for van in vans], "width": 1.5 if small else 2.5}
    return marks.points(
        np.array(spots).reshape(-1, 2),
        "Vans",
        {"size": 15 if small else 21, "color": PAPER, "line": rim},
        [_hover(terms, van) for van in vans],
        text=[str(van.number) for van in vans],
        textposition="middle center",
        textfont={"color": INK, "size": 9 if small else 12, "weight": 600},
        showlegend=False,
    )


def _hover(terms: Terms, van: Van) -> str:
    zone, stops, figures = van.route.zone, van.route.stops, van.route.figures
    return (
        f"<b>Van {van.number}</b>, {label(zone)}<br>{counted(len(stops), 'stop')}<br>"
        f"Load {label(terms.demand(figures['load']))}<br>Distance {label(terms.distance(figures['length']))}"
    )


def _arrows(paths: Sequence[Floats], colour: str, every: int) -> Trace:
    """Arrowheads halfway along each route's longer legs."""
    legs = [np.stack([path[:-1], path[1:]], axis=1) for path in paths]
    starts, ends = np.vstack(
        [own[np.argsort(-np.hypot(*(own[:, 1] - own[:, 0]).T))[: 1 + len(own) // every]] for own in legs]
    ).transpose(1, 0, 2)
    heading = np.degrees(np.arctan2(*(ends - starts).T)).round().tolist()
    marker = {"symbol": "arrow-wide", "size": 9, "angle": heading, "color": colour, "line": {"width": 0}}
    return marks.points(starts + 0.6 * (ends - starts), "Direction", marker, (), showlegend=False)
