"""Routing on the map: tinted zones with their prices, the plant and its trunk lines, depots and routes."""

from collections.abc import Collection, Sequence

import numpy as np
import shapely

from dashboard.figures import marks
from dashboard.figures.memo import per_object
from dashboard.figures.scene import PLAIN_CLIENT, Artist, ClientLook, Drawing, Scene
from dashboard.figures.style import INK, NEUTRAL, PAPER, WARNING, Trace, label, series_colour
from engine.basics.arrays import Floats
from engine.basics.wording import number
from engine.formats.document import Answer
from engine.geometry.regions import Region
from engine.market import coordinates_of
from engine.models.routing.regions import zone_regions
from engine.result import Facility
from engine.scenario import Scenario

ZONES, ROUTES, TRUNKS = "Zones", "Routes", "Trunk lines"
MOST_ARROWS = 60


@per_object
def _zones(scenario: Scenario) -> list[Region]:
    return zone_regions(scenario)


def _colours(scenario: Scenario) -> dict[str | None, str]:
    return {zone.id: series_colour(place) for place, zone in enumerate(scenario.zones)}


def setting(scene: Scene, layers: Collection[str]) -> Drawing:
    """Zones and the plant belong to the scenario, so they show with or without an answer."""
    scenario, screen, colours = scene.scenario, scene.screen, _colours(scene.scenario)
    looks = {zone: ClientLook("", colour) for zone, colour in colours.items()}
    loose = PLAIN_CLIENT._replace(name="No zone yet")
    drawing = Drawing(looks=[looks.get(client.zone, loose) for client in scenario.clients])
    depots = {depot.zone: depot for depot in scene.answer.result.facilities} if scene.answer and not scene.stale else {}
    for region in _zones(scenario) if ZONES in layers else ():
        drawing.below.append(marks.area(region.shape, screen, colours[region.label], 0.14))
        drawing.annotations.append(_zone_tag(scene, region, depots.get(region.label), colours[region.label]))
    if scenario.plant:
        marker = {"symbol": "star", "size": 24, "color": INK, "line": {"color": PAPER, "width": 1}}
        plant = screen.from_scenario(coordinates_of([scenario.plant]))
        drawing.above.append(marks.points(plant, "Plant", marker, ["<b>Plant</b>"], kind="plant", ids=["plant"]))
    return drawing


def _zone_tag(scene: Scene, region: Region, depot: Facility | None, colour: str) -> dict[str, object]:
    """The zone's name and price, on the spot within it that is clear of points and not far out."""
    left, bottom, right, top = region.shape.bounds
    x, y = (axis.ravel() for axis in np.meshgrid(np.linspace(left, right, 21), np.linspace(bottom, top, 21)))
    inside = shapely.contains_xy(region.shape.buffer(-0.06 * min(right - left, top - bottom)), x, y)
    spots = np.vstack([np.column_stack([x, y])[inside], shapely.get_coordinates(region.shape.representative_point())])
    spots = scene.screen.from_scenario(spots)
    others = scene.screen.points[:: 1 + len(scene.screen.points) // 2000]
    clearance = np.abs((spots[:, None] - others) * [0.45, 1]).max(axis=2).min(axis=1)  # a tag is wider than tall
    clearance -= 0.25 * np.hypot(*(spots - spots.mean(axis=0)).T)
    text = label(region.label)
    if depot and depot.price is not None:
        text += f"<br>price {number(depot.price)}"
        if depot.figures["profit"] < 0:
            text, colour = f"{text}<br>⚠ loses {number(-depot.figures['profit'])}", WARNING
    return marks.tag(spots[clearance.argmax()], text, colour)


def draw(scene: Scene, answer: Answer, layers: Collection[str]) -> Drawing:
    result, screen, drawing, colours = answer.result, scene.screen, Drawing(), _colours(answer.scenario)
    depots = screen.of_facilities(result.facilities)
    if TRUNKS in layers and scene.scenario.plant:
        plant = screen.from_scenario(coordinates_of([scene.scenario.plant] * len(depots)))
        drawing.below.append(marks.segments(plant, depots, NEUTRAL, 2, dash="dash", name="Trunk line"))
    if ROUTES in layers:
        row_of = {client.id: row for row, client in enumerate(scene.scenario.clients)}
        for facility, depot in zip(result.facilities, depots, strict=True):
            stops = (
                [row_of[stop] for stop in route.stops if stop in row_of]
                for route in result.routes
                if route.zone == facility.zone
            )
            paths = [np.vstack([depot, screen.places["clients"][rows], depot]) for rows in stops]
            if paths:
                every = 2 + len(row_of) // MOST_ARROWS
                drawing.below += [
                    marks.lines(paths, colours[facility.zone], 1.8),
                    _arrows(paths, colours[facility.zone], every),
                ]
    if not scene.stale:
        drawing.remarks = [
            f"{label(str(result.facilities[service.facility or 0].zone))}, load {number(service.figures['load'])}"
            for service in result.allocation
        ]
    hover = [
        f"<b>{label(str(depot.site))}</b><br>Depot of {label(str(depot.zone))}<br>Price {number(depot.price or 0)}, "
        f"profit {number(depot.figures['profit'])}"
        for depot in result.facilities
    ]
    drawing.above.append(
        marks.facilities(depots, "Depots", hover, {"color": [colours[f.zone] for f in result.facilities]})
    )
    return drawing


def _arrows(paths: Sequence[Floats], colour: str, every: int) -> Trace:
    """Arrowheads halfway along each route's longer legs."""
    legs = [np.stack([path[:-1], path[1:]], axis=1) for path in paths]
    starts, ends = np.vstack(
        [own[np.argsort(-np.hypot(*(own[:, 1] - own[:, 0]).T))[: 1 + len(own) // every]] for own in legs]
    ).transpose(1, 0, 2)
    heading = np.degrees(np.arctan2(*(ends - starts).T)).round().tolist()
    marker = {"symbol": "arrow-wide", "size": 9, "angle": heading, "color": colour, "line": {"width": 0}}
    return marks.points(starts + 0.6 * (ends - starts), "Direction", marker, (), showlegend=False)


ARTIST = Artist(draw, {ZONES: True, ROUTES: True, TRUNKS: True}, setting)
