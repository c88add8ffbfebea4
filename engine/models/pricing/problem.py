"""Facility location with mill pricing.

Open p sites i with prices price(i). Client j's payment there is price(i) + transport_rate × d(i, j). It buys
where that is least, if that is within its budget; between equal payments it takes the nearer, so dearer, site.

    maximise  sum of weight(j) × price(site of j)  over the clients that buy

A rival with a price lowers each budget to the payment at that rival.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.basics.wording import number
from engine.errors import InputError, some_of
from engine.models.pricing import revenue
from engine.models.pricing.defaults import default_budgets
from engine.models.pricing.revenue import Buyers
from engine.models.problem import Problem
from engine.models.siting import Siting
from engine.result import Outcome, Plan, Service
from engine.scenario import Scenario

# Best prices sit exactly on ties, so payments within this share of a client's budget count as equal.
TIE = 1e-9
ROUNDING = 1e-13
POLICIES = {"mill": revenue.MILL, "uniform": revenue.UNIFORM, "discriminatory": revenue.DISCRIMINATORY}


class Offers(NamedTuple):
    """The open sites' rows and their prices, which a discriminatory policy ignores."""

    sites: Ints
    price: Floats

    def copy(self) -> "Offers":
        return Offers(self.sites.copy(), self.price.copy())


class Sales(NamedTuple):
    """By client: its best slot, whether it buys there, and the price that it is asked."""

    slot: Ints
    buys: np.ndarray
    asked: Floats


class PricingProblem(Problem[Offers]):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        settings = scenario.settings("pricing")
        self.policy: str = settings.policy
        self.rate: float = settings.transport_rate
        self.siting = Siting(scenario, "pricing")
        self.own_budget = np.array([np.inf if c.budget is None else c.budget for c in scenario.clients])
        self.rival, self.rival_payment = self._cheapest_rivals()
        self.budget = np.minimum(self.own_budget, self.rival_payment)
        if lacking := [scenario.clients[row].id for row in np.flatnonzero(np.isinf(self.budget))]:
            raise InputError(
                f"Pricing needs each client's budget, the most it would pay with travel included. There is none "
                f"for {some_of(lacking)}. Fill in the budget column, or give a rival a price.",
                default_budgets(self.market, self.rate),
            )
        self.ceiling = self.market.site_distances()
        self.ceiling *= -self.rate
        self.ceiling += self.budget

    def _cheapest_rivals(self) -> tuple[Ints, Floats]:
        prices = np.array([np.inf if rival.price is None else rival.price for rival in self.scenario.rivals])
        if not np.isfinite(prices).any():
            return np.zeros(len(self.own_budget), dtype=int), np.full(len(self.own_budget), np.inf)
        payments = prices[:, None] + self.rate * self.market.rival_distances()
        return payments.argmin(axis=0), payments.min(axis=0)

    @cached_property
    def buyers(self) -> Buyers:
        clients, paying = [], self.market.weight > 0
        for row in self.ceiling:
            able = np.flatnonzero((row > 0) & paying)
            clients.append(able[np.argsort(-row[able])].astype(np.uint32))
        return Buyers(
            ceiling=self.ceiling,
            weight=self.market.weight,
            start=np.cumsum([0, *map(len, clients)]),
            client=np.concatenate(clients),
            limit=np.concatenate([row[able] for row, able in zip(self.ceiling, clients, strict=True)]),
            idle=np.floor(self.ceiling.max(axis=1).clip(min=0) * 1.01) + 1,
            tie=ROUNDING * float(self.budget.max(where=paying, initial=0)),
            policy=POLICIES[self.policy],
        )

    def read(self, plan: Plan) -> Offers:
        sites = self.siting.read(plan.facilities)
        if self.policy == "discriminatory":
            return Offers(sites, np.zeros(len(sites)))
        if unpriced := [str(facility.site) for facility in plan.facilities if facility.price is None]:
            raise InputError(f"The plan gives no price for {some_of(unpriced)}.")
        price = np.array([facility.price for facility in plan.facilities], dtype=float)
        if self.policy == "uniform" and price.min() < price.max():
            raise InputError(
                f"The policy is one price everywhere, but the plan's run from {price.min():g} to {price.max():g}."
            )
        return Offers(sites, price)

    def adapt(self, plan: Plan) -> Offers:
        """Prices that the plan lacks, or that break the policy, become the best ones given the rest."""
        known = {row: facility.price for row, facility in self.siting.usable(plan.facilities).items()}
        sites = self.siting.complete(known)
        price = np.array([known.get(site) for site in sites], dtype=float)
        stated, buyers = set(price[~np.isnan(price)]), self.buyers
        if self.policy == "uniform" and len(stated) == 1:
            price[:] = stated.pop()
        elif self.policy != "mill":
            revenue.plain_revenue(buyers, sites, price, revenue.new_till(buyers))
        unpriced = np.flatnonzero(np.isnan(price))
        price[unpriced] = buyers.idle[sites[unpriced]]
        for slot in unpriced.tolist():
            revenue.flip(buyers, sites, price, slot, revenue.new_till(buyers))
        return Offers(sites, price)

    def furnish(self, plan: Plan) -> Plan:
        sites = self.siting.read(plan.facilities)
        offers = self.adapt(plan)
        return self.write(Offers(sites, offers.price[[offers.sites.tolist().index(site) for site in sites]]))

    def write(self, solution: Offers) -> Plan:
        facilities = (
            self.market.facility_at(site, price=None if self.policy == "discriminatory" else price)
            for site, price in zip(*solution, strict=True)
        )
        return Plan(model="pricing", facilities=tuple(facilities))

    def sales(self, solution: Offers) -> Sales:
        ceiling, everyone = self.ceiling[solution.sites], np.arange(len(self.budget))
        if self.policy == "discriminatory":
            highest = ceiling.max(axis=0)
            return Sales(ceiling.argmax(axis=0), highest > 0, highest.clip(min=0))
        surplus, tie = ceiling - solution.price[:, None], TIE * self.budget
        buys = surplus.max(axis=0) >= -tie
        cheapest = surplus >= np.maximum(surplus.max(axis=0), np.where(buys, 0, -np.inf)) - tie
        slot = np.where(cheapest, solution.price[:, None], -1).argmax(axis=0)
        return Sales(slot, buys & (surplus[slot, everyone] >= -tie), solution.price[slot])

    def revenue_of(self, solution: Offers) -> float:
        _, buys, asked = self.sales(solution)
        return float((self.market.weight * asked)[buys].sum())

    def evaluate(self, solution: Offers) -> Outcome:
        slot, buys, asked = self.sales(solution)
        weight = self.market.weight
        earned = np.where(buys, weight * asked, 0.0)
        lost = ~buys & (self.rival_payment <= self.own_budget) & np.isfinite(self.rival_payment)
        payment = asked + self.budget - self.ceiling[solution.sites[slot], np.arange(len(slot))]
        amounts = {"price": asked, "payment": payment, "budget": self.own_budget, "rival_payment": self.rival_payment}
        allocation = (
            Service(
                client=client.id,
                side="ours" if buys[row] else "rival" if lost[row] else "nobody",
                facility=int(slot[row]) if buys[row] else int(self.rival[row]) if lost[row] else None,
                value=earned[row],
                figures={name: value for name, value in zip(amounts, values, strict=True) if value < np.inf},
            )
            for row, (client, values) in enumerate(
                zip(self.scenario.clients, np.column_stack(list(amounts.values())).tolist(), strict=True)
            )
        )
        facilities = (
            facility.scored(clients=served.sum(), demand=weight[served].sum(), revenue=earned[served].sum())
            for place, facility in enumerate(self.write(solution).facilities)
            for served in [buys & (slot == place)]
        )
        split = {"sold": buys, "lost": lost, "priced_out": ~buys & ~lost}
        figures = {"demand": weight.sum()} | {name: weight[group].sum() for name, group in split.items()}
        if self._highest_ceiling <= 0:
            figures["out_of_reach_by"] = abs(self._highest_ceiling)
        return Outcome(
            model="pricing",
            facilities=tuple(facilities),
            objective=float(earned.sum()),
            allocation=tuple(allocation),
            figures=figures,
            notes=tuple(self._notes()),
        )

    @cached_property
    def _highest_ceiling(self) -> float:
        return float(self.ceiling.max(axis=1)[self.siting.allowed].max())

    def _notes(self) -> list[str]:
        notes = []
        if (nearest_miss := self._highest_ceiling) <= 0:
            notes.append(
                "Nobody can buy at any price: for every client, travel to the nearest site uses up the whole "
                f"budget (the closest call is short by {number(abs(nearest_miss))}). Raise the budgets, lower the "
                "travel cost, or add nearer sites."
            )
        return notes
