"""A first plan, on the table before any search begins."""

import numpy as np

from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.revenue import descend, new_till
from engine.search import Search


def random_offers(problem: PricingProblem, rng: np.random.Generator) -> Offers:
    sites = problem.siting.draw(rng)
    return Offers(sites, problem.buyers.idle[sites] * rng.random(len(sites)))


def open_with_a_plan(problem: PricingProblem, search: Search[Offers], rng: np.random.Generator) -> Offers:
    """Offer the warm start, or else random sites with locally best prices. Returns a copy to work on."""
    buyers = problem.buyers
    offers = (search.initial or random_offers(problem, rng)).copy()
    search.offer(descend(buyers, *offers, 0, new_till(buyers)), offers, "A first plan")
    if not np.diff(buyers.start)[problem.siting.allowed].any():
        search.tighten(0.0)
    return offers.copy()
