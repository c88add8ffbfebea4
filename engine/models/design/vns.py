"""Variable neighbourhood search: shake with k random moves, descend, and widen k until something improves."""

import numpy as np

from engine.models.design.moves import descend, disturb
from engine.models.design.opening import open_with_a_plan
from engine.models.design.options import ShakingOptions
from engine.models.design.problem import DesignProblem, Stores
from engine.search import Search


def run(problem: DesignProblem, search: Search[Stores], options: ShakingOptions) -> None:
    lane = search.lane()
    town, rules, alike = problem.town, problem.rules, problem.siting.alike(problem.distance)
    incumbent, best, failures = open_with_a_plan(problem, search, lane.rng), -np.inf, 0
    for _ in lane:
        stores, moves = incumbent.copy(), failures % options.most_moves + 1
        for _ in range(moves):
            trial = np.array(stores)
            if disturb(town, rules, alike, *stores, trial):
                stores = Stores(*trial)
        value, tried = descend(town, rules, *stores, lane.halt)
        lane.evaluations += tried
        lane.offer(value, stores, f"Shaken by {moves}, then improved")
        incumbent, best, failures = (
            (stores, value, 0) if value > best * (1 + 1e-12) else (incumbent, best, failures + 1)
        )
