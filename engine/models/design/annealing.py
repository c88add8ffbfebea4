"""Levanova and Gnusarev (2018), section 3.

Two departures: the paper's rule accepts decreases, as for a minimum, so the sign is flipped. And its one move
keeps the mix of designs, so each iteration is a whole annealing run from a new random mix.
"""

from engine.models.design.moves import anneal_sites
from engine.models.design.opening import open_with_a_plan, random_stores
from engine.models.design.options import AnnealingOptions
from engine.models.design.problem import DesignProblem, Stores
from engine.search import Search


def run(problem: DesignProblem, search: Search[Stores], options: AnnealingOptions) -> None:
    lane = search.lane()
    stores = open_with_a_plan(problem, search, lane.rng).used()
    schedule = (options.start_temperature, options.end_temperature, options.cooling, options.steps)
    for run_number in lane:
        value, sites, tried = anneal_sites(problem.town, problem.rules, *stores, schedule, lane.halt)
        lane.evaluations += tried
        lane.offer(value, Stores(sites, stores.designs), f"The best of annealing run {run_number + 1}")
        stores = random_stores(problem, lane.rng)
