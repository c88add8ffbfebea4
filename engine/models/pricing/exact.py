"""The proof with most of the limit, and our own search if it fails."""

from engine.models.model import NoOptions
from engine.models.pricing.auto import improve
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.proof import PROOF
from engine.search import Search
from engine.search.proving import prove_then_search


def run(problem: PricingProblem, search: Search[Offers], _options: NoOptions) -> None:
    prove_then_search(problem, search, improve, PROOF)
