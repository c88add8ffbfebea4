"""A zone as PyVRP sees it, in whole numbers."""

import warnings

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning

from engine.basics.arrays import Ints
from engine.models.routing.district import Delivery, District

# The longest trip with its vehicle becomes this many units.
COST_UNITS = 1_000_000

# A tight capacity that PyVRP cannot meet is no fault here: what it returns is priced to fit, or not used.
warnings.filterwarnings("ignore", category=PenaltyBoundWarning)


def problem_data(district: District, start: Delivery, loads: Ints, capacity: int) -> pyvrp.ProblemData:
    """From the depot of `start`, with twice its vehicles to draw on if they have a capacity."""
    nodes, size = district.nodes(start.depot), len(district.clients)
    own = np.r_[district.client_nodes, district.depot_nodes[start.depot]]
    cost, vehicle = district.rate * district.legs.between(own, own), district.vehicle_cost
    vehicles = min(2 * len(start.routes) + 1, size) if district.capacity else 1
    scale = COST_UNITS / (cost.max() + vehicle or 1)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in nodes.tolist()],
        clients=[pyvrp.Client(stop, delivery=[load]) for stop, load in enumerate(loads.tolist())],
        depots=[pyvrp.Depot(size)],
        vehicle_types=[pyvrp.VehicleType(vehicles, [capacity], fixed_cost=round(vehicle * scale))],
        distance_matrices=[np.round(cost * scale).astype(np.int64)],
        duration_matrices=[np.zeros(cost.shape, dtype=np.int64)],
    )


def solution_of(data: pyvrp.ProblemData, delivery: Delivery) -> pyvrp.Solution:
    return pyvrp.Solution(data, [stops.tolist() for stops in delivery.routes])


def routes_of(solution: pyvrp.Solution) -> tuple[Ints, ...]:
    return tuple(np.array([visit.idx for visit in route if visit.is_client()]) for route in solution.routes())
