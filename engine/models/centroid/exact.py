"""The proof with most of the limit, and our own search if it fails."""

from engine.models.centroid.auto import improve
from engine.models.centroid.game import Placement
from engine.models.centroid.problem import CentroidProblem
from engine.models.centroid.proof import PROOF
from engine.models.model import NoOptions
from engine.search import Search
from engine.search.proving import prove_then_search


def run(problem: CentroidProblem, search: Search[Placement], _options: NoOptions) -> None:
    prove_then_search(problem, search, improve, PROOF)
