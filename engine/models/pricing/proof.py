"""The proof: a short run of our own search for a good plan, then branch and bound (see `bounds`, `branching`)."""

from collections.abc import Callable

import numpy as np

from engine.basics.arrays import Floats
from engine.models.pricing.bounds import ANY_COUNT, CLOSED, FREE, NEW, OPEN, STANDING, Rules, workspace_for
from engine.models.pricing.branching import STACK_DEPTH, explore, whole_box
from engine.models.pricing.buyers import Buyers, rent_of
from engine.models.pricing.opening import cheapest_sites
from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.steps import on_step
from engine.search import Lane, Search
from engine.search.proving import Proof, chance_among
from engine.search.tree import prove, worth_exploring

OPENING_ITERATIONS = 61
PAIRS_PER_ITERATION = 3_000_000


def _run(problem: PricingProblem, search: Search[Offers], open_well: Callable[[], None]) -> None:
    buyers, siting = problem.buyers, problem.siting
    # No client pays more than its ceiling at its best site.
    highest = problem.ceiling.max(axis=0, where=siting.allowed[:, None], initial=buyers.cost)
    search.tighten(float(buyers.weight @ (highest - buyers.cost)) - rent_of(buyers, cheapest_sites(problem)))
    open_well()
    if search.proved:
        return

    quota = np.array([ANY_COUNT if siting.p is None else siting.p, siting.kept])
    rules = Rules(np.where(siting.standing, STANDING, NEW), quota, _spacing(buyers))
    grain = _grain(buyers, rules.spacing)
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

    status = np.select([siting.required, siting.allowed], [OPEN, FREE], CLOSED)
    prove(search, whole_box(buyers, rules, status), expand, grain)


def _spacing(buyers: Buyers) -> float:
    """Where the ceilings are whole numbers, so are some best plan's prices, if the step allows them."""
    return 1.0 if (buyers.limit % 1 == 0).all() and (1 / (buyers.step or 1)).is_integer() else buyers.step


def _grain(buyers: Buyers, spacing: float) -> float:
    """What the values of plans with such prices are multiples of, or 0."""
    whole = (buyers.weight % 1 == 0).all() and all(on_step(cost, spacing) for cost in (buyers.cost, *buyers.rent))
    return spacing if whole else 0.0


def _chance(problem: PricingProblem) -> float:
    return chance_among(problem.siting.choices, *problem.ceiling.shape)


PROOF = Proof(_run, OPENING_ITERATIONS, _chance, pace=0.06)
