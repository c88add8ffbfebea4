"""A scenario's roads on the map: streets and water, the bands round a store, and the points that they serve badly."""

from functools import lru_cache

import numpy as np
import shapely

from dashboard.figures import marks
from dashboard.figures.ground import Sheet, fill, sheet, stroke
from dashboard.figures.memo import per_object
from dashboard.figures.scene import Drawing, Scene
from dashboard.figures.screen import mercator, screen_of
from dashboard.figures.style import GREEN, NEUTRAL, WARNING, WATER, Trace, label, tint
from engine.basics.arrays import Floats
from engine.basics.road_map import Street
from engine.geometry.regions import polygons_of
from engine.market.roads import Network, network_of, strays
from engine.market.roads.shapes import METRES_PER_DEGREE
from engine.market.travel_grid import bands
from engine.result import Facility
from engine.scenario import Place, Scenario

CREDIT = (
    '<a href="https://www.openstreetmap.org/copyright">© OpenStreetMap contributors, openstreetmap.org/copyright</a>'
)
BANDS = {5: 0.5, 10: 0.3, 15: 0.13}  # minutes, and their opacity
DETAIL = 1 / 6000  # of the network's width
MOST_POINTS = 70_000  # the lesser streets are left out beyond this
# The greater streets first: their classes, their look, and the most metres to a pixel at which they show.
STREETS = (
    ((Street.MOTORWAY, Street.MAIN), stroke(tint(NEUTRAL, 0.7), 1.6), np.inf),
    ((Street.FERRY,), {"line": {"color": tint(WATER, 0.8), "width": 1, "dash": "dash"}}, np.inf),
    ((Street.SECONDARY,), stroke(tint(NEUTRAL, 0.6), 1), 200),
    ((Street.MINOR,), stroke(tint(NEUTRAL, 0.42), 0.7), 50),
    ((Street.SERVICE, Street.PATH), stroke(tint(NEUTRAL, 0.3), 0.5), 7),
)


def corners(scene: Scene) -> Floats:
    return scene.screen.from_scenario(network_of(scene.scenario).box)


def streets(scene: Scene) -> tuple[Sheet | None, ...]:
    network = network_of(scene.scenario)
    turns = round(float(corners(scene)[0, 0] - network.box[0, 0]) / 360)
    return _sheets(network, 360 * turns)


@lru_cache(maxsize=4)
def _sheets(network: Network, shift: float) -> tuple[Sheet | None, ...]:
    detail = DETAIL * np.ptp(mercator(network.box), axis=0).max()
    metres_per_unit = METRES_PER_DEGREE * float(np.cos(np.radians(network.box[:, 1].mean())))

    def on_the_map(lines: object) -> list[shapely.Geometry]:
        moved = shapely.transform(lines, lambda lonlat: mercator(lonlat) + np.array([shift, 0]))
        return shapely.simplify(moved, detail, preserve_topology=False)

    shores = shapely.get_rings(shapely.orient_polygons(np.array(network.water.areas, dtype=object)))
    sheets = [
        # Waters may overlap, as a harbour does the sea, so their rings' directions tell the holes.
        sheet(on_the_map(shores), fill(tint(WATER, 0.35)) | {"fillrule": "nonzero"}),
        sheet(on_the_map(np.array(network.water.rivers, dtype=object)), stroke(tint(WATER, 0.6), 1.2)),
    ]
    points = 0
    for classes, look, metres in STREETS:
        links = network.streets.lines[np.isin(network.streets.classes, classes)]
        if not len(links):
            continue
        lines = on_the_map(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(links))))
        more = int(shapely.get_num_coordinates(lines).sum())
        if points and points + more > MOST_POINTS:
            break
        # The greatest that there are always show, even where they are only paths.
        limit = {"coarsest": metres / metres_per_unit} if points and metres < np.inf else {}
        sheets.append(sheet(lines, look, **limit))
        points += more
    return tuple(sheets)


def bands_of_selection(scene: Scene) -> Drawing:
    """Each band is labelled at its northern edge."""
    drawing, store = Drawing(), _selected_store(scene)
    shapes = bands(scene.scenario, store, list(BANDS)) if store else ()
    for shape, (minutes, opacity) in zip(shapes, BANDS.items(), strict=False):
        if parts := polygons_of(shape):
            edge = scene.screen.from_scenario(shapely.get_coordinates(max(parts, key=lambda part: part.area)))
            drawing.below.append(marks.area(shape, scene.screen, GREEN, opacity))
            drawing.annotations.append(marks.tag(edge[edge[:, 1].argmax()], f"{minutes} min", GREEN))
    return drawing


def _selected_store(scene: Scene) -> Place | Facility | None:
    kind, name = scene.selection or (None, None)
    if kind == "facilities" and scene.answer:
        facility = {str(row): own for row, own in enumerate(scene.answer.result.facilities)}.get(str(name))
        site = facility and scene.scenario.records("sites").get(str(facility.site))  # wherever it stands now
        return site if isinstance(site, Place) else facility if facility and facility.x is not None else None
    places = scene.scenario.sites if kind == "sites" else scene.scenario.rivals if kind == "rivals" else ()
    return next((place for place in places if place.id == name), None)


@per_object
def stray_rings(scenario: Scenario) -> Trace:
    found = strays(scenario)
    xy = screen_of(scenario).from_scenario(np.array([(stray.x, stray.y) for stray in found]).reshape(-1, 2))
    ring = {"symbol": "hexagon-open", "size": 22 if len(found) < 30 else 11, "color": WARNING, "line": {"width": 1.5}}
    return marks.points(xy, "Off the roads", ring, [f"<b>{label(own.id)}</b><br>{own.problem}" for own in found])
