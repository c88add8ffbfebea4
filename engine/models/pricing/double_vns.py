"""Diakova and Kochetov (2012): a search over sites, each set of which is priced by a VNS of its own."""

import math

from engine.models.pricing.opening import open_with_a_plan
from engine.models.pricing.options import DoubleVnsOptions, PriceVnsOptions, SaVnsOptions
from engine.models.pricing.price_search import price_by_vns
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.swaps import Priced, Swaps
from engine.search import Search


class _TwoLevels:
    def __init__(self, problem: PricingProblem, search: Search[Offers], options: PriceVnsOptions) -> None:
        self.lane = search.lane()
        self.swaps = Swaps(problem, self.lane)
        self._problem, self._options = problem, options
        self.start = self.priced(open_with_a_plan(problem, search, self.lane.rng), "Prices by VNS")

    def priced(self, offers: Offers, note: str) -> Priced:
        offers, options = offers.copy(), self._options
        value = price_by_vns(
            self._problem.buyers, *offers, options.prices_changed, options.price_rounds, self.lane.halt
        )
        self.lane.evaluations += 1
        self.lane.offer(value, offers, note)
        return Priced(value, offers)

    def shaken(self, current: Priced, moves: int) -> Priced:
        return self.priced(self.swaps.shaken(current.offers, moves), f"A random {moves}-swap")

    def descend_lin_kernighan(self, current: Priced) -> Priced:
        while True:
            chain = [
                self.priced(link.offers, "A Lin-Kernighan chain") for link in self.swaps.lin_kernighan(current.offers)
            ]
            best = max(chain, key=lambda link: link.value, default=current)
            if not best.beats(current):
                return current
            current = best


def run_vns(problem: PricingProblem, search: Search[Offers], options: DoubleVnsOptions) -> None:
    levels = _TwoLevels(problem, search, options)
    incumbent, failures = levels.start, 0
    for _ in levels.lane:
        shaken = levels.shaken(incumbent, failures % options.sites_moved + 1)
        found = levels.priced(levels.swaps.descend(shaken).offers, "Shaken, then improved by swaps")
        if not found.beats(incumbent) and (failures + 1) % options.patience == 0:
            found = levels.descend_lin_kernighan(incumbent)
        incumbent, failures = (found, 0) if found.beats(incumbent) else (incumbent, failures + 1)


def run_annealing(problem: PricingProblem, search: Search[Offers], options: SaVnsOptions) -> None:
    levels = _TwoLevels(problem, search, options)
    current, lane = levels.start, levels.lane
    hottest = temperature = options.start_temperature * (current.value + problem.rent[current.offers.sites].sum())
    for _ in lane:
        for _ in range(options.steps):
            neighbour = levels.shaken(current, 1)
            if neighbour.value >= current.value + temperature * math.log(1 - lane.rng.random()):
                current = neighbour
            if lane.halt[0]:
                return
        temperature = temperature * options.cooling if temperature > hottest / 100 else hottest
        current = levels.descend_lin_kernighan(current)
