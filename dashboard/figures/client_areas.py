"""The polygons that clients came as, coloured by who has them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from dashboard.figures.ground import Sheet, as_lines, fill, sheet, stroke
from dashboard.figures.memo import per_object
from dashboard.figures.scene import Drawing
from dashboard.figures.screen import screen_of
from dashboard.figures.style import NEUTRAL, tint
from engine.scenario import Scenario

CLIENT_AREAS = "Clients’ areas"
SHADES = 4  # on each side of an even split
OPACITY, FULLEST = 0.3, 0.52


class Areas(NamedTuple):
    outlines: Sheet | None
    shapes: Sequence[Any] = ()
    clients: Sequence[int] = ()  # each shape's


def has_areas(scenario: Scenario) -> bool:
    return bool(scenario.outlines and areas_of(scenario).clients)


@per_object
def areas_of(scenario: Scenario) -> Areas:
    """Outlines belong to nobody in the scenario, so a client's is the one that holds it and no other client."""
    screen = screen_of(scenario)
    paths = [screen.from_scenario(np.array(ring).reshape(-1, 2)) for ring in scenario.outlines]
    outlines = sheet(as_lines(paths), stroke(tint(NEUTRAL, 0.5), 1 if len(paths) < 200 else 0.5))
    if not (rings := [path for path in paths if len(path) > 3]):
        return Areas(outlines)
    points, ring = shapely.get_coordinates(as_lines(rings), return_index=True)
    shapes = _without_enclaves(shapely.polygons(shapely.linearrings(points, indices=ring)))
    shape, client = shapely.STRtree(shapely.points(screen.places["clients"])).query(shapes, predicate="contains")
    alone = np.bincount(shape)[shape] == 1
    if 2 * alone.sum() < len(scenario.clients):  # they outline something else, such as districts or the sites' plots
        return Areas(outlines)
    return Areas(outlines, shapes[shape[alone]], client[alone].tolist())


def _without_enclaves(shapes: Any) -> Any:
    """Outlines have no holes, so a district still covers the town that it surrounds."""
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    pairs = shapely.STRtree(shapes).query(shapes, predicate="contains_properly")
    for outer, inner in zip(pairs[0], shapes[pairs[1]], strict=True):
        shapes[outer] = shapes[outer].difference(inner)
    return shapes


def coloured(scenario: Scenario, drawing: Drawing) -> list[Sheet | None]:
    if not drawing.looks:
        return []
    areas, groups = areas_of(scenario), defaultdict(list)
    for shape, client in zip(areas.shapes, areas.clients, strict=True):
        colour, share = drawing.looks[client].colour, drawing.shares[client] if drawing.shares else None
        groups[tint(colour, OPACITY) if share is None or colour == NEUTRAL else _shade(colour, share)].append(shape)
    return [sheet(shapely.get_rings(shapely.get_parts(shapes)), fill(colour)) for colour, shapes in groups.items()]


def _shade(colour: str, share: float) -> str:
    """The further from an even split, the deeper."""
    depth = min(int(abs(2 * share - 1) * SHADES) + 1, SHADES)
    return tint(colour, FULLEST * depth / SHADES)
