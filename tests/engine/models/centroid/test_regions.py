import numpy as np
import pytest
import shapely

import engine
from engine.models.centroid.regions import regions
from tests.markets import game, leader_at, rows, xy


@pytest.mark.parametrize(
    ("size", "origin", "coordinates"),
    [(100, (0, 0), "plane"), (1e-3, (5e5, 4e6), "plane"), (0.002, (-122.4, 37.7), "lonlat")],
)
def test_territories_tile_the_ground_and_hold_their_clients(size, origin, coordinates):
    rng = np.random.default_rng(2)
    points = rng.random((40, 2)) * size + origin
    market = game(points, p=4, r=3, coordinates=coordinates)
    result = engine.evaluate(market, leader_at([*points[:3], points[0]]))
    shapes = {(region.side, region.facility): region.shape for region in regions(market, result)}
    assert shapes["ours", 3].is_empty  # it duplicates the first
    whole = shapely.union_all(list(shapes.values()))
    assert sum(shape.area for shape in shapes.values()) == pytest.approx(whole.area, rel=1e-4)
    assert whole.area == pytest.approx(whole.convex_hull.area, rel=1e-4)
    for point, service in zip(xy(market.clients), result.allocation, strict=True):
        assert shapes[service.side, service.facility].distance(shapely.Point(point)) < 1e-5 * size


@pytest.mark.parametrize("loyalty", [0, 4, 500])
def test_territories_include_the_rivals_and_honour_loyalty(loyalty):
    rng = np.random.default_rng(3)
    points = rng.random((150, 2)) * 100
    market = game(points, p=3, r=2, rivals=rows("r", rng.random((3, 2)) * 100))
    market = market.with_settings("centroid", {"with_rivals": True, "loyalty": loyalty})
    result = engine.evaluate(market, leader_at(points[:3]))
    shapes = {(region.side, region.facility): region.shape for region in regions(market, result)}
    whole = shapely.union_all(list(shapes.values()))
    assert sum(shape.area for shape in shapes.values()) == pytest.approx(whole.convex_hull.area, rel=1e-4)
    for point, service in zip(points, result.allocation, strict=True):
        assert shapes[service.side, service.facility].distance(shapely.Point(point)) < 0.01
