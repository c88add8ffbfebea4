"""Market areas: the ground on which a seller's price plus travel is least, and within some client's budget.

Borders between sellers are hyperbolas, and a budget is a circle. Every area can be seen whole from its seller,
so it is traced by its distance in each direction. On roads, travel is in minutes, and areas are read from a grid.
"""

import numpy as np
import shapely

from engine.basics.arrays import Floats
from engine.geometry.regions import Frame, Region
from engine.market import Market
from engine.market.travel_grid import Stores, least, market_grid, territories
from engine.result import Facility, Result
from engine.scenario import Rival, Scenario

DIRECTIONS = 1440
BEYOND_THE_FRAME = 3.0


def regions(scenario: Scenario, result: Result) -> list[Region]:
    if (scenario.distances or scenario.rival_distances) and not scenario.roads:
        return []
    settings = scenario.settings("pricing")
    rivals = {row: rival for row, rival in enumerate(scenario.rivals) if rival.price is not None}
    everyone: list[Facility | Rival] = [*result.facilities, *rivals.values()]
    if not everyone:
        return []
    # With a price for each client, we go as low as the unit cost to win one.
    cost = settings.unit_cost if settings.goal == "profit" else 0.0
    price = np.array([cost if seller.price is None else seller.price for seller in everyone])
    budget = max(np.inf if client.budget is None else client.budget for client in scenario.clients)
    shapes = iter((_on_roads if scenario.roads else _on_the_plane)(scenario, everyone, price, budget))
    return [
        *(Region("ours", row, str(facility.site), next(shapes)) for row, facility in enumerate(result.facilities)),
        *(Region("rival", row, rival.id, next(shapes)) for row, rival in rivals.items()),
    ]


def _on_roads(scenario: Scenario, everyone: Stores, price: Floats, budget: float) -> list[shapely.Geometry]:
    rate = _at_least_tiny(scenario.settings("pricing").transport_rate, price)
    payment = price[:, None] + rate * market_grid(scenario).minutes(everyone)
    return territories(scenario, least(np.where(payment <= budget, payment, np.inf)), len(everyone))


def _on_the_plane(scenario: Scenario, everyone: Stores, price: Floats, budget: float) -> list[shapely.Geometry]:
    market = Market(scenario)
    sellers = market.on_plane(everyone)
    frame = Frame(np.vstack([market.clients, sellers]), market.projection)
    rate = _at_least_tiny(scenario.settings("pricing").transport_rate * frame.scale, price)
    return [
        frame.to_scenario(_area(row, frame.to_unit(sellers), price / rate, (budget - price[row]) / rate) & frame.shape)
        for row in range(len(sellers))
    ]


def _at_least_tiny(rate: float, price: Floats) -> float:
    """With free travel the cheapest takes all, and distance only breaks ties: the limit of a tiny rate."""
    return max(rate, 1e-9 * price.max(), 1e-100)


def _area(row: int, sellers: Floats, handicap: Floats, reach: float) -> shapely.Geometry:
    """`handicap` is each seller's price as a distance."""
    offset, dearer = sellers - sellers[row], handicap[row] - handicap
    gap = np.hypot(*offset.T)
    twin = (gap == 0) & (dearer == 0)
    if reach <= 0 or twin[:row].any() or (dearer >= gap)[~twin].any():
        return shapely.Polygon()
    angle = np.linspace(0, 2 * np.pi, DIRECTIONS, endpoint=False)
    direction = np.column_stack([np.cos(angle), np.sin(angle)])
    closing = 2 * (dearer + direction @ offset.T)
    border = np.divide(
        gap**2 - dearer**2, closing, out=np.full(closing.shape, np.inf), where=(closing > 0) & (dearer > -gap)
    )
    radius = border.min(axis=1).clip(max=min(reach, BEYOND_THE_FRAME))
    return shapely.make_valid(shapely.Polygon(sellers[row] + radius[:, None] * direction).simplify(2e-5))
