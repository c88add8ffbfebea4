"""A first plan, on the table before any search begins."""

import math

import numpy as np

from engine.basics.arrays import Ints
from engine.models.pricing.buyers import step_down
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.revenue import descend, new_till
from engine.search import Search

# With a free count, a random plan opens at most so many sites by choice. The searches add more where that pays.
MOST_DRAWN = 12


def random_offers(problem: PricingProblem, rng: np.random.Generator) -> Offers:
    buyers, siting = problem.buyers, problem.siting
    sites = siting.draw(rng)
    if siting.count is None:
        sites = sites[: siting.first_new + rng.integers(min(len(siting.free), MOST_DRAWN) + 1)]
    price = buyers.cost + (buyers.idle[sites] - buyers.cost) * rng.random(len(sites))
    return Offers(sites, np.maximum([step_down(asked, buyers.step) for asked in price], buyers.lowest))


def drawable_choices(problem: PricingProblem) -> int:
    """How many sets of sites `random_offers` can give."""
    siting = problem.siting
    counts = range(MOST_DRAWN + 1) if siting.count is None else [siting.count - siting.first_new]
    return math.comb(len(siting.closable), siting.close) * sum(math.comb(len(siting.free), new) for new in counts)


def cheapest_sites(problem: PricingProblem, including: int | None = None) -> Ints:
    """The choice of sites that pays the least rent."""
    siting = problem.siting
    pool = np.concatenate([siting.closable, siting.free if siting.count else siting.free[:0]])
    by_rent = pool[np.argsort(problem.rent[pool], kind="stable")]
    return siting.complete([*([] if including is None else [including]), *by_rent])


def open_with_a_plan(problem: PricingProblem, search: Search[Offers], rng: np.random.Generator) -> Offers:
    """Offer the warm start, or else random sites with locally best prices. Returns a copy to work on."""
    buyers = problem.buyers
    offers = (search.initial or random_offers(problem, rng)).copy()
    search.offer(descend(buyers, *offers, 0, new_till(buyers)), offers, "A first plan")
    if not np.diff(buyers.start)[problem.siting.allowed].any():
        idle = cheapest_sites(problem)
        cheapest = Offers(idle, buyers.idle[idle])
        search.offer(least := descend(buyers, *cheapest, 0, new_till(buyers)), cheapest, "The least rent")
        search.tighten(least)
    return offers.copy()
