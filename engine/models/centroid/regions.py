"""Each facility's territory: the ground nearer to it than to any other, with loyalty counted against the follower.

Where clients choose by pull, it is the ground on which the facility pulls hardest. On roads, nearness is travel time.
"""

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.geometry.regions import Frame, Region
from engine.market import Market
from engine.market.pull import Pull
from engine.market.travel_grid import NOBODY, least, market_grid, territories
from engine.models.centroid.choice import by_pull
from engine.models.centroid.rivals import counted_rivals
from engine.models.centroid.trade_areas import trade_areas
from engine.models.summary import facility_names
from engine.result import Result
from engine.scenario import Scenario

DIRECTIONS = 1440
BEYOND_THE_FRAME = 3.0
SEAM = 1e-7  # closes the slivers that rounding leaves between neighbouring cells


def _by_table(scenario: Scenario) -> bool:
    """Whether a table says who is nearest, so that the map cannot."""
    measured = scenario.distances or (scenario.rival_distances and counted_rivals(scenario))
    return bool(measured) and scenario.settings("centroid").space == "sites"


def regions(scenario: Scenario, result: Result) -> list[Region]:
    if _by_table(scenario) and not scenario.roads:
        return []
    shapes = iter((_on_roads if _by_table(scenario) else _on_the_plane)(scenario, result))
    leader, follower = facility_names(result)
    return [
        *(Region("ours", row, name, next(shapes)) for row, name in enumerate(leader)),
        *(Region("rival", row, rival.id, next(shapes)) for row, rival in enumerate(counted_rivals(scenario))),
        *(Region("follower", row, name, next(shapes)) for row, name in enumerate(follower)),
    ]


def _on_roads(scenario: Scenario, result: Result) -> list[shapely.Geometry]:
    settings = scenario.settings("centroid")
    minutes = market_grid(scenario).minutes([*result.facilities, *counted_rivals(scenario), *result.follower])
    if by_pull(scenario):
        return territories(scenario, least(-Pull.of(settings).log(_sizes(scenario, result), minutes)), len(minutes))
    standing = len(minutes) - len(result.follower)
    before = least(minutes[:standing])
    minutes[standing:] += settings.loyalty * ((before != NOBODY) & (before < len(result.facilities)))
    return territories(scenario, least(minutes), len(minutes))


def _on_the_plane(scenario: Scenario, result: Result) -> list[shapely.Geometry]:
    market, rivals, loyalty = Market(scenario), counted_rivals(scenario), scenario.settings("centroid").loyalty
    places = market.on_plane([*result.facilities, *rivals, *result.follower])  # in the order in which they win ties
    frame = Frame(np.vstack([market.clients, places]), market.projection)
    ours, standing = len(result.facilities), len(result.facilities) + len(rivals)
    if by_pull(scenario):
        cells = trade_areas(frame, places, _sizes(scenario, result), Pull.of(scenario.settings("centroid")))
    else:
        cells = frame.nearest_cells(places)
    if loyalty and result.follower and not by_pull(scenario):
        unit = frame.to_unit(places)
        lost = shapely.union_all([_won_from(unit[:ours], place, loyalty / frame.scale) for place in unit[standing:]])
        cells[:ours] = [cell - lost for cell in frame.nearest_cells(places[:standing])[:ours]]
        held = shapely.union_all([cell.buffer(SEAM, join_style="mitre") for cell in cells[:ours]])
        cells[standing:] = [cell - held for cell in cells[standing:]]
    return list(map(frame.to_scenario, cells))


def _sizes(scenario: Scenario, result: Result) -> Floats:
    size = {site.id: site.attractiveness for site in scenario.sites}
    ours, theirs = ([size[str(own.site)] for own in side] for side in (result.facilities, result.follower))
    return np.array([*ours, *(rival.attractiveness for rival in counted_rivals(scenario)), *theirs])


def _won_from(leader: Floats, place: Floats, loyalty: float) -> shapely.Geometry:
    """Where `place` is nearer than all the leader's by more than the loyalty. Its borders are hyperbolas."""
    offset = leader - place
    gap = np.hypot(*offset.T)
    if (gap <= loyalty).any():
        return shapely.Polygon()
    angle = np.linspace(0, 2 * np.pi, DIRECTIONS, endpoint=False)
    direction = np.column_stack([np.cos(angle), np.sin(angle)])
    closing = 2 * (loyalty + direction @ offset.T)
    border = np.divide(gap**2 - loyalty**2, closing, out=np.full(closing.shape, np.inf), where=closing > 0)
    radius = border.min(axis=1).clip(max=BEYOND_THE_FRAME)
    return shapely.make_valid(shapely.Polygon(place + radius[:, None] * direction).simplify(2e-5))
