"""Plans to start from."""

import numpy as np

from engine.models.design.capture import value_of
from engine.models.design.problem import DesignProblem, Stores
from engine.search import Search


def random_stores(problem: DesignProblem, rng: np.random.Generator) -> Stores:
    """Random sites with a random mix of designs, upgraded until the budget allows no more. No slot is empty."""
    siting, cost, appeal = problem.siting, problem.cost, problem.appeal
    least = cost.min(axis=1)
    sites = problem.cheapest.sites.tolist()
    if siting.close:
        sites[len(siting.fixed) : siting.first_new] = rng.permutation(siting.closable)[: siting.kept]
    count = siting.count or int(rng.integers(len(sites), problem.slots + 1))
    left = problem.budget - least[sites].sum()
    for slot in range(siting.first_new, count):
        refund = least[sites[slot : slot + 1]].sum()
        choices = np.setdiff1d(siting.free[least[siting.free] <= left + refund], sites[:slot] + sites[slot + 1 :])
        if len(choices):
            sites[slot : slot + 1] = [site := rng.choice(choices)]
            left += refund - least[site]
    rows = np.arange(len(sites))
    cost, appeal, designs = cost[sites], appeal[sites], cost[sites].argmin(axis=1)
    while True:
        extra = cost - cost[rows, designs, None]
        upgrades = np.argwhere((appeal > appeal[rows, designs, None]) & (extra <= left))
        if not len(upgrades):
            return Stores(np.array(sites), designs)
        row, design = rng.choice(upgrades)
        designs[row], left = design, left - extra[row, design]


def open_with_a_plan(problem: DesignProblem, search: Search[Stores], rng: np.random.Generator) -> Stores:
    """Offer the warm start, or else a random plan. Returns a copy to work on."""
    stores = search.initial or problem.padded(random_stores(problem, rng))
    value = value_of(problem.town, *stores)
    search.offer(value, stores, "A first plan")
    if problem.rules.settled == problem.slots:  # there is no other plan
        search.tighten(value)
    return stores.copy()
