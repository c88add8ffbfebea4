"""Each facility's territory: the ground nearer to it than to any other."""

import numpy as np

from engine.geometry.regions import Frame, Region
from engine.market import Market
from engine.models.summary import facility_names
from engine.result import Result
from engine.scenario import Scenario


def regions(scenario: Scenario, result: Result) -> list[Region]:
    if scenario.distances and scenario.settings("centroid").space == "sites":
        return []
    market = Market(scenario)
    facilities = market.on_plane([*result.facilities, *result.follower])
    frame = Frame(np.vstack([market.clients, facilities]), market.projection)
    shapes = iter(frame.nearest_cells(facilities))
    leader, follower = facility_names(result)
    return [
        *(Region("ours", row, name, frame.to_scenario(next(shapes))) for row, name in enumerate(leader)),
        *(Region("follower", row, name, frame.to_scenario(next(shapes))) for row, name in enumerate(follower)),
    ]
