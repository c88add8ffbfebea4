"""Facility location with mill pricing.

Open p sites i with prices price(i). Client j's payment there is price(i) + transport_rate × d(i, j). It buys
where that is least, if that is within its budget; between equal payments it takes the nearer, so dearer, site.

    maximise  sum of weight(j) × price(site of j)  over the clients that buy

A rival with a price lowers each budget to the payment at that rival. With profit as the goal, the unit cost comes off
each price, and every open site's fixed cost off the sum.
"""

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.pricing import refusals, revenue
from engine.models.pricing.accounts import outcome_of
from engine.models.pricing.buyers import allowed_price
from engine.models.pricing.selling import Offers, Selling
from engine.models.pricing.steps import snapped
from engine.result import Outcome, Plan

__all__ = ["Offers", "PricingProblem"]


class PricingProblem(Selling):
    def read(self, plan: Plan) -> Offers:
        sites = self.siting.read(plan.facilities)
        if self.policy == "discriminatory":
            return Offers(sites, np.zeros(len(sites)))
        refusals.check_prices(self.scenario, plan.facilities)
        return Offers(sites, np.array([facility.price for facility in plan.facilities], dtype=float))

    def adapt(self, plan: Plan) -> Offers:
        """Prices below the unit cost rise to it, and those off the step fall to it."""
        known = {row: facility.price for row, facility in self.siting.usable(plan.facilities).items()}
        sites = self.siting.complete(known)
        allowed = {row: allowed_price(self.buyers, price) for row, price in known.items() if price is not None}
        return self._priced(sites, np.array([allowed.get(site) for site in sites], dtype=float))

    def furnish(self, plan: Plan) -> Plan:
        """A price off the step moves to the nearest that is on it."""
        stated = [None if own.price is None else snapped(own.price, self.step) for own in plan.facilities]
        return self.write(self._priced(self.siting.read(plan.facilities), np.array(stated, dtype=float)))

    def _priced(self, sites: Ints, price: Floats) -> Offers:
        """Prices that are missing (NaN), or that break the policy, become the best ones given the rest."""
        stated, buyers = set(price[~np.isnan(price)]), self.buyers
        if self.policy == "uniform" and len(stated) == 1:
            price[:] = stated.pop()
        elif self.policy != "mill":
            revenue.plain_prices(buyers, sites, price, revenue.new_till(buyers))
        unpriced = np.flatnonzero(np.isnan(price))
        price[unpriced] = buyers.idle[sites[unpriced]]
        for slot in unpriced.tolist():
            revenue.flip(buyers, sites, price, slot, revenue.new_till(buyers))
        return Offers(sites, price)

    def standing_plan(self, model: str) -> Plan:
        return self.write(self.today[0])

    def evaluate(self, solution: Offers) -> Outcome:
        return outcome_of(self, solution)
