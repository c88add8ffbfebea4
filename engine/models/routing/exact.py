"""The proof with most of the limit, and our own search if it fails."""

from engine.models.model import NoOptions
from engine.models.routing.auto import improve
from engine.models.routing.loads import require_loads_that_fit
from engine.models.routing.problem import Deliveries, RoutingProblem
from engine.models.routing.proof import PROOF
from engine.search import Search
from engine.search.proving import prove_then_search


def run(problem: RoutingProblem, search: Search[Deliveries], _options: NoOptions) -> None:
    require_loads_that_fit(problem.districts)
    # Large zones get only a bound, which leaves most of the time to the search.
    prove_then_search(problem, search, improve, PROOF, closing_share=1.0)
