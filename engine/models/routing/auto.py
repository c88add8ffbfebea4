"""Our own search: on every core, a stint of work on each zone in turn."""

from engine.models.model import NoOptions
from engine.models.routing.fleet import Fleet
from engine.models.routing.ledger import Ledger
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.models.routing.touring import Touring
from engine.search import Lane, Search


def run(problem: RoutingProblem, search: Search[Deliveries], _options: NoOptions) -> None:
    problem.require_loads_that_fit()
    improve(problem, search)


def improve(problem: RoutingProblem, search: Search[Deliveries], iterations: int | None = None) -> None:
    """Search until the limits, or for so many iterations on each lane."""
    shared = Ledger(problem, search)

    def work(lane: Lane[Deliveries]) -> None:
        ledger = shared.private(lane.number) if search.reproducible else shared
        crews = [(Fleet if problem.capacity else Touring)(district, lane) for district in problem.districts]
        zones = [*range(lane.number % len(crews), len(crews)), *range(lane.number % len(crews))]
        for _ in lane:
            for zone in zones:
                if not lane.halt[0]:
                    ledger.enter(zone, crews[zone].improve(ledger.deliveries[zone]))

    search.on_every_core(work, iterations)
