"""The proof with most of the limit, and our own search if it fails."""

from engine.models.design.auto import improve
from engine.models.design.problem import DesignProblem, Stores
from engine.models.design.proof import PROOF
from engine.models.model import NoOptions
from engine.search import Search
from engine.search.proving import prove_then_search


def run(problem: DesignProblem, search: Search[Stores], _options: NoOptions) -> None:
    prove_then_search(problem, search, improve, PROOF)
