"""Competitive location and design.

Open sites, each in one design, within a budget. A facility's utility to a client is attractiveness × (d + 1)^-beta.
With U the sum of ours and C the sum of the rivals':

    maximise  sum of weight × (1 - exp(-elasticity × (U + C))) × U / (U + C)

With no elasticity the middle factor is 1 (Huff's model). With no p, the budget alone limits the count.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.errors import InputError, Remedy, some_of
from engine.models.design.attraction import log_total, log_utility, split
from engine.models.design.capture import EMPTY, Rules, Town
from engine.models.design.defaults import default_designs
from engine.models.problem import Problem
from engine.models.siting import Siting
from engine.result import Outcome, Plan, Service
from engine.scenario import Scenario
from engine.settings import DesignSettings

# Costs such as 0.1 + 0.2 must fit a budget of 0.3.
BUDGET_SLACK = 1e-13
# Under fixed demand the kernels cap our utility at this many times the rivals', so that a facility can be
# subtracted from a sum again. The share is then off by at most its reciprocal.
OVERWHELMING = 1e8


class Stores(NamedTuple):
    """Sites and designs by slot. A slot whose design is EMPTY is not used."""

    sites: Ints
    designs: Ints

    def copy(self) -> "Stores":
        return Stores(self.sites.copy(), self.designs.copy())

    def used(self) -> "Stores":
        return Stores(self.sites[self.designs != EMPTY], self.designs[self.designs != EMPTY])


class DesignProblem(Problem[Stores]):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.settings: DesignSettings = scenario.settings("design")
        self.siting = Siting(scenario, "design")
        if self.settings.budget is None or not self.settings.designs:
            lacking = "a budget" if self.settings.designs else "designs (each with an attractiveness and a cost)"
            raise InputError(f"This model needs {lacking}. Add them to its settings.", default_designs(self.market))
        self.budget = self.settings.budget * (1 + BUDGET_SLACK)
        self.design_ids = [design.id for design in self.settings.designs]
        self.appeal, self.cost = self._by_site("attractiveness"), self._by_site("cost")
        self.cost += np.array([site.fixed_cost for site in scenario.sites])[:, None]
        self.distance = self.market.site_distances()
        self.rivals = self._rival_utilities()
        self.cheapest = self._cheapest_plan()

    def _by_site(self, field: str) -> Floats:
        values = np.tile([float(getattr(design, field)) for design in self.settings.designs], (len(self.siting.ids), 1))
        for row, site in enumerate(self.scenario.sites):
            for name, override in site.designs.items():
                if name not in self.design_ids:
                    raise InputError(
                        f"Site {site.id} has its own values for the design {name}, but the designs are "
                        f"{some_of(self.design_ids)}."
                    )
                if getattr(override, field) is not None:
                    values[row, self.design_ids.index(name)] = getattr(override, field)
        return values

    def _rival_utilities(self) -> Floats:
        scenario = self.scenario
        if scenario.rivals and scenario.distances and not scenario.rival_distances:
            straight = Remedy("Drop the table and measure straight lines", {"distances": None})
            raise InputError(
                "The sites' distances come from a table, so the rivals' must too, in the same unit. Add "
                f"rival_distances, with {len(scenario.rivals)} rows (rivals) of {len(scenario.clients)} values "
                "(clients), or import a table of distances that includes the rivals.",
                straight if scenario.located else None,
            )
        appeal = np.array([rival.attractiveness for rival in scenario.rivals])
        return log_utility(appeal, self.market.rival_distances(), self.settings.beta)

    def _cheapest_plan(self) -> Stores:
        siting, least = self.siting, self.cost.min(axis=1)
        by_cost = siting.free[np.argsort(least[siting.free], kind="stable")]
        sites = siting.complete(by_cost if siting.count else by_cost[: not len(siting.fixed)])
        if not len(sites):
            raise InputError("Every site is forbidden.")
        if (needed := float(least[sites].sum())) > self.budget:
            raised = self.scenario.with_settings("design", {"budget": needed}).models
            raise InputError(
                f"The budget is {self.settings.budget:.10g}, but the cheapest plan with {len(sites)} "
                f"{'facility' if len(sites) == 1 else 'facilities'} costs {needed:.10g}.",
                Remedy(f"Raise the budget to {needed:.10g}", {"models": raised}),
            )
        return Stores(sites, self.cost[sites].argmin(axis=1))

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.siting.free, len(self.siting.fixed), self.siting.count is not None)

    @cached_property
    def slots(self) -> int:
        """The most facilities that a plan can have."""
        least = np.sort(self.cost.min(axis=1)[self.siting.allowed])
        return self.siting.count or int((np.cumsum(least) <= self.budget).sum())

    @cached_property
    def town(self) -> Town:
        decay, rivalry = np.log1p(self.distance), log_total(self.rivals)
        decay *= -self.settings.beta
        if self.settings.elasticity is None:  # only ratios matter, so measure each client's in units of its rivals'
            decay -= rivalry
            decay.clip(max=np.log(OVERWHELMING / self.appeal.min(where=self.appeal > 0, initial=1e300)), out=decay)
            rivalry = np.where(np.isfinite(rivalry), 0.0, -np.inf)
        elasticity = self.settings.elasticity or np.inf
        weight = self.market.weight
        return Town(np.exp(decay, out=decay), np.exp(rivalry), weight, elasticity, self.appeal, self.cost, self.budget)

    def padded(self, stores: Stores) -> Stores:
        """With the required sites first, and an empty slot for each facility that could still be added."""
        sites, designs = stores.used()
        order, spare = np.argsort(~self.siting.required[sites], kind="stable"), max(self.slots - len(sites), 0)
        return Stores(np.r_[sites[order], np.zeros(spare, int)], np.r_[designs[order], np.full(spare, EMPTY)])

    def read(self, plan: Plan) -> Stores:
        sites = self.siting.read(plan.facilities)
        for facility in plan.facilities:
            if facility.design not in self.design_ids:
                raise InputError(
                    f"The plan gives {facility.site} the design {facility.design}, but the designs are "
                    f"{some_of(self.design_ids)}."
                )
        designs = np.array([self.design_ids.index(str(facility.design)) for facility in plan.facilities], dtype=int)
        if (spent := self.cost[sites, designs].sum()) > self.budget:
            raise InputError(f"That plan costs {spent:.10g}, but the budget is {self.settings.budget:.10g}.")
        return Stores(sites, designs)

    def adapt(self, plan: Plan) -> Stores:
        known = {row: facility.design for row, facility in self.siting.usable(plan.facilities).items()}
        sites = self.siting.complete(known)
        designs = cheapest = self.cost[sites].argmin(axis=1)
        if not len(sites) or self.cost[sites, cheapest].sum() > self.budget:
            return self.padded(self.cheapest)
        for slot, site in enumerate(sites):
            if (name := known.get(site)) in self.design_ids:
                wanted = np.where(np.arange(len(sites)) == slot, self.design_ids.index(name), designs)
                designs = wanted if self.cost[sites, wanted].sum() <= self.budget else designs
        return self.padded(Stores(sites, designs))

    def furnish(self, plan: Plan) -> Plan:
        """A facility without a design gets its site's cheapest."""
        cheapest = (self.design_ids[self.cost[site].argmin()] for site in self.siting.read(plan.facilities))
        facilities = (
            facility.model_copy(update={"design": facility.design or name})
            for facility, name in zip(plan.facilities, cheapest, strict=True)
        )
        return Plan(model="design", facilities=tuple(facilities))

    def write(self, solution: Stores) -> Plan:
        facilities = (
            self.market.facility_at(site, design=self.design_ids[design])
            for site, design in zip(*solution.used(), strict=True)
        )
        return Plan(model="design", facilities=tuple(facilities))

    def evaluate(self, solution: Stores) -> Outcome:
        sites, designs = solution.used()
        weight, count, elasticity = self.market.weight, len(sites), self.settings.elasticity
        ours = log_utility(self.appeal[sites, designs], self.distance[sites], self.settings.beta)
        shares, spent = split(np.vstack([ours, self.rivals]), elasticity)
        our_share, their_share = shares[:count].sum(axis=0), shares[count:].sum(axis=0)
        sales, spent_before = shares * spent * weight, split(self.rivals, elasticity).spent
        leading = (our_share >= their_share) & (our_share > 0)
        allocation = (
            Service(
                client=client.id,
                side="ours" if leads else "rival" if theirs else "nobody",
                facility=int(column[:count].argmax()) if leads else int(column[count:].argmax()) if theirs else None,
                value=client.weight * spends * share,
                figures={"share": share, "spent": spends},
            )
            for client, column, leads, share, theirs, spends in zip(
                self.scenario.clients, shares.T, leading, our_share.tolist(), their_share, spent.tolist(), strict=True
            )
        )
        facilities = (
            facility.scored(captured=sold, cost=self.cost[site, design], attractiveness=self.appeal[site, design])
            for facility, site, design, sold in zip(
                self.write(solution).facilities, sites, designs, sales[:count].sum(axis=1), strict=True
            )
        )
        figures = {
            "demand": weight.sum(),
            "rivals": sales[count:].sum(),
            "unspent": weight @ (1 - spent),
            "taken_from_rivals": max(weight @ spent_before - sales[count:].sum(), 0.0),
            "new_demand": max(weight @ (spent - spent_before), 0.0),
            "cost": self.cost[sites, designs].sum(),
        }
        return Outcome(
            model="design",
            facilities=tuple(facilities),
            objective=float(sales[:count].sum()),
            allocation=tuple(allocation),
            figures=figures,
        )
