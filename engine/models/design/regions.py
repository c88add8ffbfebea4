"""Our share of the spending at any point of the map, and the ground on which we overtake the rivals."""

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.geometry.contours import above
from engine.geometry.regions import Frame, Region
from engine.market import Market
from engine.market.pull import Pull
from engine.market.travel_grid import NOBODY, Measure, market_grid, straight_to, territories
from engine.models.design.attraction import log_total, split
from engine.result import Result
from engine.scenario import Scenario

GRID = 240
HALF = 0.5 - 1e-12  # an even split counts as ours


def share_at(market: Market, result: Result, points: Floats) -> Floats:
    """At points of the plane, by straight lines."""
    return share_by(market.scenario, result, straight_to(market, points))


def share_by(scenario: Scenario, result: Result, measure: Measure) -> Floats:
    """Our share. With no rivals that is all of it, so then the fraction that is spent."""
    settings = scenario.settings("design")
    sides = [
        (measure(result.facilities), [facility.figures["attractiveness"] for facility in result.facilities]),
        (measure(scenario.rivals), [rival.attractiveness for rival in scenario.rivals]),
    ]
    totals = [log_total(Pull.of(settings).log(np.array(appeal), distance)) for distance, appeal in sides]
    shares, spent = split(np.array(totals), settings.elasticity)
    return shares[0] if scenario.rivals else spent


def regions(scenario: Scenario, result: Result) -> list[Region]:
    if not scenario.rivals or ((scenario.distances or scenario.rival_distances) and not scenario.roads):
        return []
    ahead, behind = (_on_roads if scenario.roads else _on_the_plane)(scenario, result)
    us, rival = scenario.names.us, scenario.names.rival
    return [
        Region("ours", None, f"{us} leads" if us else "We lead", ahead),
        Region("rival", None, f"{rival} leads" if rival else "The rivals lead", behind),
    ]


def _on_roads(scenario: Scenario, result: Result) -> list[shapely.Geometry]:
    grid = market_grid(scenario)
    behind = share_by(scenario, result, grid.minutes) < HALF
    return territories(scenario, np.where(grid.reached([*result.facilities, *scenario.rivals]), behind, NOBODY), 2)


def _on_the_plane(scenario: Scenario, result: Result) -> list[shapely.Geometry]:
    market = Market(scenario)
    frame = Frame(np.vstack([market.clients, market.rivals, market.on_plane(result.facilities)]), market.projection)
    left, bottom, right, top = frame.shape.bounds
    x, y = np.meshgrid(np.linspace(left, right, GRID), np.linspace(bottom, top, GRID))
    share = share_at(market, result, frame.from_unit(np.column_stack([x.ravel(), y.ravel()]))).reshape(x.shape)
    ahead = above(x, y, share, HALF)
    return [frame.to_scenario(frame.shape.intersection(ahead)), frame.to_scenario(frame.shape.difference(ahead))]
