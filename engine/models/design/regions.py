"""Our share of the spending at any point of the map, and the ground on which we overtake the rivals."""

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.geometry.distance import distances_between
from engine.geometry.regions import Frame, Region
from engine.market import Market
from engine.market.pull import Pull
from engine.models.design.attraction import log_total, split
from engine.result import Result
from engine.scenario import Scenario

GRID = 240


def share_at(market: Market, result: Result, points: Floats) -> Floats:
    """Our share at points of the plane. With no rivals that is all of it, so then the fraction that is spent."""
    scenario = market.scenario
    settings = scenario.settings("design")
    sides = [
        (market.on_plane(result.facilities), [facility.figures["attractiveness"] for facility in result.facilities]),
        (market.rivals, [rival.attractiveness for rival in scenario.rivals]),
    ]
    totals = [
        log_total(Pull.of(settings).log(np.array(appeal), distances_between(places, points)))
        for places, appeal in sides
    ]
    shares, spent = split(np.array(totals), settings.elasticity)
    return shares[0] if scenario.rivals else spent


def regions(scenario: Scenario, result: Result) -> list[Region]:
    from contourpy import FillType, contour_generator

    if scenario.distances or scenario.rival_distances or not scenario.rivals:
        return []
    market = Market(scenario)
    frame = Frame(np.vstack([market.clients, market.rivals, market.on_plane(result.facilities)]), market.projection)
    left, bottom, right, top = frame.shape.bounds
    x, y = np.meshgrid(np.linspace(left, right, GRID), np.linspace(bottom, top, GRID))
    share = share_at(market, result, frame.from_unit(np.column_stack([x.ravel(), y.ravel()]))).reshape(x.shape)
    corners, breaks = contour_generator(x, y, share, fill_type=FillType.OuterOffset).filled(0.5 - 1e-12, 2)[:2]
    rings = [
        np.split(np.asarray(points), np.asarray(starts)[1:-1]) for points, starts in zip(corners, breaks, strict=True)
    ]
    ahead = shapely.union_all(shapely.make_valid([shapely.Polygon(shell, holes) for shell, *holes in rings]))
    us, rival = scenario.names.us, scenario.names.rival
    return [
        Region("ours", None, f"{us} leads" if us else "We lead", frame.to_scenario(frame.shape.intersection(ahead))),
        Region(
            "rival",
            None,
            f"{rival} leads" if rival else "The rivals lead",
            frame.to_scenario(frame.shape.difference(ahead)),
        ),
    ]
