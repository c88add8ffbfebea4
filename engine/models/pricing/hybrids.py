"""Kochetov, Panin and Plyasunov (2015), section 2.3: price the sites, swap them, and jump when stuck."""

from collections.abc import Callable

from engine.basics.arrays import Ints
from engine.models.pricing.opening import drawable_choices, open_with_a_plan, random_offers
from engine.models.pricing.options import GeneticOptions, VndOptions
from engine.models.pricing.price_search import price_by_genetics, price_by_vnd
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.swaps import Priced, Swaps
from engine.search import Search


def run_genetic(problem: PricingProblem, search: Search[Offers], options: GeneticOptions) -> None:
    def price(offers: Offers, halt: Ints) -> float:
        return price_by_genetics(problem.buyers, *offers, options.population, options.generations, halt)

    _local_search(problem, search, price, "Prices by the genetic search")


def run_vnd(problem: PricingProblem, search: Search[Offers], options: VndOptions) -> None:
    def price(offers: Offers, halt: Ints) -> float:
        return price_by_vnd(problem.buyers, *offers, options.improvements, options.price_rounds, halt)

    _local_search(problem, search, price, "Prices by descent")


def _local_search(
    problem: PricingProblem, search: Search[Offers], price: Callable[[Offers, Ints], float], note: str
) -> None:
    lane = search.lane()
    swaps, offers = Swaps(problem, lane), open_with_a_plan(problem, search, lane.rng)
    locations = drawable_choices(problem)
    tabu: set[frozenset[int]] = set()
    for _ in lane:
        tabu.add(frozenset(offers.sites.tolist()))
        priced = Priced(price(offers, lane.halt), offers)
        lane.offer(*priced, note)
        swapped = swaps.descend(priced)
        if swapped.beats(priced):
            lane.offer(*swapped, "Sites by swaps")
            offers = swapped.offers.copy()
        elif len(tabu) >= locations:
            return
        else:
            while frozenset(offers.sites.tolist()) in tabu:
                offers = random_offers(problem, lane.rng)
