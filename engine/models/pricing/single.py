"""Kochetov, Panin and Plyasunov (2015), Theorem 2: the best single site earns at least 1/p of the optimum."""

import numpy as np

from engine.models.model import NoOptions
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.revenue import MILL, descend, new_till, plain_revenue
from engine.search import Search


def run(problem: PricingProblem, search: Search[Offers], _options: NoOptions) -> None:
    buyers, siting = problem.buyers, problem.siting
    till = new_till(buyers)
    eligible = siting.fixed if len(siting.fixed) == siting.count else np.flatnonzero(siting.allowed)
    alone = [Offers(np.array([site]), np.zeros(1)) for site in eligible]
    earned = [descend(buyers, *offers, 0, till) for offers in alone]
    (site,), (price,) = alone[int(np.argmax(earned))]
    sites = siting.complete([site])
    offers = Offers(sites, np.where(sites == site, price, buyers.idle[sites]))
    # Only mill pricing can price the other sites out of the market.
    value = max(earned) if buyers.policy == MILL else plain_revenue(buyers, *offers, till)
    if search.initial:
        search.offer(problem.revenue_of(search.initial), search.initial, "The plan to start from")
    search.offer(value, offers, "The best single site")
    search.tighten(len(sites) * max(earned))
