"""Our own search in a zone whose vehicles have a capacity. PyVRP finds the routes.

A higher price sells less, so each vehicle can take a larger share of the zone and fewer may do. The search
therefore tries a depot together with that share, and then gives the routes found their exact best price.
"""

import math
import warnings

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning

from engine.basics.arrays import Ints
from engine.models.routing.construction import greedy_cycle
from engine.models.routing.district import Delivery, District
from engine.models.routing.problem import Deliveries
from engine.models.routing.tour import roads_between, tour_through
from engine.models.routing.tour_search import shorten
from engine.search import Lane

# PyVRP counts in whole numbers. The longest trip with its vehicle, and a full load, become this many units.
COST_UNITS = 1_000_000
LOAD_UNITS = 100_000
ROUTING_ITERATIONS = 150
TRIALS_SCREENED = 30
# PyVRP needs every distance. A larger zone keeps the routes cut from one long tour.
MOST_CLIENTS = 2500

# A tight capacity that PyVRP cannot meet is no fault here: whatever it returns is priced to fit.
warnings.filterwarnings("ignore", category=PenaltyBoundWarning)


class Fleet:
    def __init__(self, district: District, lane: Lane[Deliveries]) -> None:
        self._district, self._lane = district, lane
        self._loop: Ints | None = None
        self._stints = 0

    def improve(self, best: Delivery) -> Delivery:
        district, rng = self._district, self._lane.rng
        if len(district.clients) < 2:
            return max(
                (district.priced(depot, best.routes) for depot in range(len(district.depots))), key=district.profit
            )
        # Cutting one good tour into routes is quick, so it screens many choices, and one is routed in earnest.
        self._stints += 1
        trials = [
            self._cut(*self._draw(best)) for _ in range(TRIALS_SCREENED if self._stints == 1 else 1 + rng.integers(8))
        ]
        room, start = max(trials, key=lambda trial: district.profit(trial[1]))
        if self._stints == 1 or len(district.clients) > MOST_CLIENTS:
            return start
        if rng.random() < 0.5:
            depot, room = (
                self._draw(best) if rng.random() < 0.5 else (best.depot, district.room(best.depot, best.price))
            )
            start = district.priced(depot, tuple(part for stops in best.routes for part in district.split(stops, room)))
        routed = district.priced(start.depot, self._route(start, room, ROUTING_ITERATIONS * (1 + self._stints // 20)))
        return max(routed, start, key=district.profit)

    def _draw(self, best: Delivery) -> tuple[int, float]:
        """A depot, and the share of the zone that a vehicle may take: at the best price, or enough to save vehicles."""
        district, rng = self._district, self._lane.rng
        depot = best.depot if rng.random() < 0.4 else int(rng.integers(len(district.depots)))
        least = district.room(depot, district.demands[depot].best_price())
        vehicles = max(min(math.ceil(1 / least), len(best.routes) + 1) + 1 - int(rng.geometric(0.35)), 1)
        room = max(least, 1 / vehicles, district.share.max()) * (1 + 0.25 * rng.random() ** 3)
        return depot, min(room, 1.0)

    def _cut(self, depot: int, room: float) -> tuple[float, Delivery]:
        district = self._district
        if self._loop is None:
            roads = roads_between(district.xy, rounded=district.rounded)
            self._loop = shorten(roads, tour_through(greedy_cycle(roads)), True, 50, 0.0, self._lane.halt).astype(
                np.int64
            )
        stops = np.roll(self._loop, self._lane.rng.integers(len(self._loop)))
        return room, district.priced(depot, district.split(stops, room))

    def _route(self, start: Delivery, room: float, iterations: int) -> tuple[Ints, ...]:
        district, lane = self._district, self._lane
        nodes, size = district.nodes(start.depot), len(district.clients)
        cost, vehicle = district.rate * district.market.measure(nodes, nodes), district.settings.vehicle_cost
        scale = COST_UNITS / (cost.max() + vehicle or 1)
        # Loads round down, so that an exact fit stays one. Pricing the result makes up for any excess.
        loads = np.floor(district.share / room * LOAD_UNITS).astype(int).tolist()
        data = pyvrp.ProblemData(
            locations=[pyvrp.Location(x, y) for x, y in nodes.tolist()],
            clients=[pyvrp.Client(stop, delivery=[load]) for stop, load in enumerate(loads)],
            depots=[pyvrp.Depot(size)],
            vehicle_types=[
                pyvrp.VehicleType(min(2 * len(start.routes) + 1, size), [LOAD_UNITS], fixed_cost=round(vehicle * scale))
            ],
            distance_matrices=[np.round(cost * scale).astype(np.int64)],
            duration_matrices=[np.zeros(cost.shape, dtype=np.int64)],
        )
        rounds = iter(range(iterations))
        found = pyvrp.solve(
            data,
            stop=lambda _cost: bool(lane.halt[0]) or next(rounds, None) is None,
            seed=int(lane.rng.integers(2**31)),
            collect_stats=False,
            params=pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(solutions_between_updates=15, max_penalty=2000)),
            initial_solution=pyvrp.Solution(data, [stops.tolist() for stops in start.routes]),
        )
        lane.evaluations += found.num_iterations
        return tuple(np.array([visit.idx for visit in route if visit.is_client()]) for route in found.best.routes())
