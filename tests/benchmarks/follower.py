"""The follower's exact reply beside HiGHS, at 50 clients and p = r = 10.

Our time includes listing the regions. HiGHS is handed that list, and only its solve is timed.
"""

from statistics import median

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import engine
from engine.market.generators import generate
from engine.models.centroid.cover import Effort
from engine.models.centroid.disks import reach_of
from engine.models.centroid.ground import follower_on, regions_within, taken_from
from engine.models.centroid.problem import CentroidProblem
from engine.search.kernels import never
from tests.benchmarks.measuring import print_table, timed

R = 10


def on_highs(sets, weight):
    options, clients = len(sets.start) - 1, len(weight)
    members = sets.member[: sets.start[-1]]
    holds = sparse.csr_array((np.ones(len(members)), members, sets.start), shape=(options, clients))
    is_set = np.r_[np.ones(options), np.zeros(clients)]
    rules = [
        LinearConstraint(sparse.hstack([-holds.T, sparse.eye_array(clients)]), ub=0),
        LinearConstraint(is_set, ub=R),
    ]
    cost = np.r_[np.zeros(options), -weight]
    seconds, found = timed(
        milp, cost, constraints=rules, integrality=is_set, bounds=Bounds(0, 1), options={"mip_rel_gap": 0}
    )
    return seconds, -found.fun


def compare(title, leader_for):
    ours, theirs = [], []
    for seed in range(20):
        problem = CentroidProblem(generate("uniform", 50, seed=seed).with_settings("centroid", {"p": 10, "r": R}))
        ground, leader = problem.space.ground, leader_for(problem, seed)
        weight, effort = ground.demand.weight, Effort(np.inf, never())
        runs = [timed(taken_from, ground, leader, follower_on(ground, R, effort), np.inf) for _ in range(9)]
        seconds, taken = on_highs(regions_within(ground, reach_of(ground.xy, leader), never()).sets, weight)
        assert abs(taken - runs[0][1]) < 1e-6
        ours.append(median(seconds for seconds, _ in runs))
        theirs.append(seconds)
    return {
        "Leader's plan, 20 markets": title,
        "Ours, mean": f"{1000 * np.mean(ours):.3f} ms",
        "HiGHS, mean": f"{1000 * np.mean(theirs):.1f} ms",
        "Ratio": f"{sum(theirs) / sum(ours):.0f}×",
    }


def run(_arguments):
    def searched(problem, seed):
        return problem.space.read(engine.solve(problem.scenario, "centroid", seed=seed, iterations=8).facilities)

    def scattered(_problem, seed):
        return np.random.default_rng(seed + 100).uniform(0, 100, (10, 2))

    print_table([compare("random", scattered), compare("searched", searched)])
