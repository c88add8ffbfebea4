"""The papers' neighbourhoods over sites. A newcomer gets its best price while the other prices stay."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.revenue import MILL, best_for_slot, new_till
from engine.search import Lane


class Priced(NamedTuple):
    value: float
    offers: Offers

    def beats(self, other: "Priced") -> bool:
        return self.value > other.value * (1 + 1e-12)


class Swaps:
    def __init__(self, problem: PricingProblem, lane: Lane[Offers]) -> None:
        self._buyers, self._siting, self._lane = problem.buyers, problem.siting, lane
        self._till = new_till(self._buyers)

    def best(self, offers: Offers, barred: Collection[int] = ()) -> Priced | None:
        """The best exchange of an open site for a closed one, even if it loses. `barred` sites stay as they are."""
        candidates, found = np.setdiff1d(self._siting.free, list(barred)) if barred else self._siting.free, None
        for slot, leaving in enumerate(offers.sites):
            if self._siting.required[leaving] or leaving in barred or self._lane.halt[0]:
                continue
            value, site, price = best_for_slot(self._buyers, *offers, slot, candidates, self._till)
            self._lane.evaluations += len(candidates)
            if site >= 0 and (found is None or value > found.value):
                found = Priced(value, offers.copy())
                found.offers.sites[slot] = site
                found.offers.price[slot if self._buyers.policy == MILL else slice(None)] = price
        return found

    def descend(self, current: Priced) -> Priced:
        while (neighbour := self.best(current.offers)) and neighbour.beats(current):
            current = neighbour
        return current

    def lin_kernighan(self, offers: Offers) -> list[Priced]:
        """A chain of best swaps in which no site moves twice, so at most min(p, sites - p) long."""
        chain: list[Priced] = []
        moved: set[int] = set()
        while link := self.best(offers, moved):
            moved |= set(offers.sites) ^ set(link.offers.sites)
            chain.append(link)
            offers = link.offers
        return chain
