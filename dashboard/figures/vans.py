"""The vans on the map: each with a colour that its neighbours lack, and the number that it has in the list of vans."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dashboard.figures import marks
from dashboard.figures.scene import Scene
from dashboard.figures.style import INK, NEUTRAL, PAPER, SERIES, Trace, label, series_colour, tint
from engine.basics.arrays import Floats
from engine.basics.wording import counted
from engine.market import coordinates_of, edits
from engine.market.terms import Terms
from engine.models.routing.lengths import length_title
from engine.models.routing.streets import courses, joined
from engine.result import Facility, Result, Route
from engine.scenario import Place, Point

MOST_ARROWS = 60
# With more vans than this, the legs to and from the depot fade, or they would hide everything else.
CROWD = 12


class Van(NamedTuple):
    """`path` is its stops on the screen, from the depot and back to it, and `legs` the lines from each to the next."""

    number: int
    route: Route
    path: Floats
    legs: list[Floats]
    colour: str


def vans_of(scene: Scene, result: Result, zone_colours: dict[str | None, str]) -> list[Van]:
    """Colours take turns round each depot, starting with the zone's own. An old plan's lost clients are left out."""
    row_of = {client.id: row for row, client in enumerate(scene.scenario.clients)}
    depots = {depot.zone: depot for depot in result.facilities}
    by_zone: dict[str, list[Van]] = {}
    for number, route in enumerate(result.routes, start=1):
        if rows := [row_of[stop] for stop in route.stops if stop in row_of]:
            depot = depots[route.zone]
            home = scene.screen.of_facilities([depot])
            path = np.vstack([home, scene.screen.places["clients"][rows], home])
            legs = _legs(scene, [depot, *(scene.scenario.clients[row] for row in rows), depot], path)
            by_zone.setdefault(route.zone, []).append(Van(number, route, path, legs, zone_colours[route.zone]))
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


def _legs(scene: Scene, stops: Sequence[Place | Point | Facility], path: Floats) -> list[Floats]:
    """`path` is the stops on the screen, where a depot stands wherever its site does now."""
    if not scene.scenario.roads:
        return list(np.stack([path[:-1], path[1:]], axis=1))
    now = [
        (isinstance(stop, Facility) and edits.find(scene.scenario, "sites", stop.site or "")) or stop for stop in stops
    ]
    return [scene.screen.from_scenario(line) for line in courses(scene.scenario, coordinates_of(now))]


def trunk_lines(scene: Scene, plant: Point, depots: Sequence[Facility]) -> list[Trace]:
    """On roads they wind among the routes, so they get arrows too."""
    start = scene.screen.from_scenario(coordinates_of([plant]))
    legs = [_legs(scene, [plant, depot], np.vstack([start, scene.screen.of_facilities([depot])])) for depot in depots]
    line = marks.lines(map(joined, legs), NEUTRAL, 2, dash="dash", name="Trunk line")
    return [line, _arrows(legs, NEUTRAL, 1)] if scene.scenario.roads else [line]


def routes(scene: Scene, vans: Sequence[Van]) -> list[Trace]:
    """A selected client's van stands out."""
    traces, crowded = [], len(vans) > CROWD and len(vans) > len({van.route.zone for van in vans})
    every = 2 + len(scene.scenario.clients) // MOST_ARROWS
    for colour in dict.fromkeys(van.colour for van in vans):
        own = [van.legs for van in vans if van.colour == colour]
        if crowded:
            spokes = (leg for legs in own for leg in (legs[0], legs[-1]))
            rounds = (joined(legs[1:-1]) for legs in own if len(legs) > 2)
            traces += [marks.lines(spokes, tint(colour, 0.25)), marks.lines(rounds, colour, 1.8)]
        else:
            traces.append(marks.lines(map(joined, own), colour, 1.8))
        if scene.scenario.roads or not crowded:  # on roads the direction matters, however many vans there are
            traces.append(_arrows([legs[1:-1] or legs for legs in own] if crowded else own, colour, every))
    kind, selected = scene.selection or (None, None)
    for van in vans:
        if kind == "clients" and selected in van.route.stops and len(vans) > 1:
            traces.append(marks.lines([joined(van.legs)], van.colour, 4.5))
    return traces


def numbers(terms: Terms, vans: Sequence[Van]) -> Trace:
    """Each van's number, on the leg where it is clearest of the stops, the depot and the numbers placed before it."""
    spots: list[Floats] = []
    for van in vans:
        middles, lengths = np.array([_along(leg, 0.5)[0] for leg in van.legs]), np.hypot(*np.diff(van.path, axis=0).T)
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
        f"Load {label(terms.demand(figures['load']))}<br>"
        f"{length_title(terms.scenario)} {label(terms.distance(figures['length']))}"
    )


def _arrows(routes: Sequence[Sequence[Floats]], colour: str, every: int) -> Trace:
    """Arrowheads a little past halfway along each route's longer legs."""
    longest = (sorted(legs, key=lambda leg: -math.dist(leg[0], leg[-1]))[: 1 + len(legs) // every] for legs in routes)
    spots, steps = np.array([_along(leg, 0.6) for legs in longest for leg in legs]).transpose(1, 0, 2)
    heading = np.degrees(np.arctan2(*steps.T)).round().tolist()
    marker = {"symbol": "arrow-wide", "size": 9, "angle": heading, "color": colour, "line": {"width": 0}}
    return marks.points(spots, "Direction", marker, (), showlegend=False)


def _along(line: Floats, share: float) -> tuple[Floats, Floats]:
    """The point so far along a line, and the way that the line runs there."""
    steps = line[1:] - line[:-1]
    if len(steps) == 1:
        return line[0] + share * steps[0], steps[0]
    lengths = np.hypot(*steps.T)
    past = lengths.cumsum() - share * lengths.sum()
    at = int((past >= 0).argmax())
    return line[at + 1] - steps[at] * past[at] / (lengths[at] or 1), steps[at]
