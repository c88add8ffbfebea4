"""A proof: a short run of our own search for a good plan, then branch and bound (see `bounds`, `branching`)."""

import numpy as np

from engine.basics.arrays import Floats
from engine.models.model import NoOptions
from engine.models.pricing.auto import improve
from engine.models.pricing.bounds import CLOSED, FREE, OPEN, box_in, workspace_for
from engine.models.pricing.branching import Rules, explore
from engine.models.pricing.opening import open_with_a_plan
from engine.models.pricing.problem import Offers, PricingProblem
from engine.search import Lane, Search
from engine.search.tree import prove, worth_exploring

WARM_UP_ITERATIONS = 61
PAIRS_PER_ITERATION = 3_000_000
STACK_DEPTH = 200


def run(problem: PricingProblem, search: Search[Offers], _options: NoOptions) -> None:
    buyers, siting = problem.buyers, problem.siting
    p = len(open_with_a_plan(problem, search, np.random.default_rng(search.seed)).sites)
    # No client pays more than its ceiling at its best site.
    search.tighten(float(buyers.weight @ problem.ceiling.max(axis=0, where=siting.allowed[:, None], initial=0)))
    improve(problem, search, WARM_UP_ITERATIONS)

    whole_prices = bool((buyers.limit % 1 == 0).all())
    grain = float(whole_prices and (buyers.weight % 1 == 0).all())
    rules = Rules(p, whole_prices)
    nodes = 1 + PAIRS_PER_ITERATION // (len(buyers.client) + 1000)

    def expand(row: Floats, lane: Lane[Offers]) -> list[tuple[float, Floats]]:
        assert search.best
        stack = np.empty((STACK_DEPTH, len(row)))
        stack[0] = row
        needed = worth_exploring(search.best.value, grain)
        depth, visited, value, sites, price = explore(
            buyers, rules, stack, needed, nodes, workspace_for(buyers), lane.halt
        )
        lane.evaluations += visited
        lane.offer(value, Offers(sites, price), "Found while proving")
        return [(left[0], left.copy()) for left in stack[:depth]]

    prove(search, _root(problem), expand, grain)


def _root(problem: PricingProblem) -> Floats:
    sites, clients = problem.ceiling.shape
    row = np.zeros(1 + 3 * sites + clients)
    row[0], box = np.inf, box_in(row, sites)
    box.status[:] = np.select([problem.siting.required, problem.siting.allowed], [OPEN, FREE], CLOSED)
    box.high[:] = problem.buyers.idle if problem.policy == "mill" else problem.buyers.idle.max()
    box.toll[:] = problem.ceiling.max(axis=0).clip(min=0) / 2
    return row
