"""The game where clients choose by pull.

Each case is searched and proved, beside the time that its source reports. Then the follower's reply under `strongest`
is timed beside the same p-median on HiGHS. Our time includes working out the shares, which HiGHS is handed.
"""

import re
import time
from statistics import median

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import engine
from engine.market.generators import generate
from engine.models.centroid.choice import by_pull
from engine.models.centroid.pulled.problem import PulledProblem
from tests.benchmarks.cases import read_cases
from tests.benchmarks.measuring import print_table, seconds, seconds_to, timed

LIMITS = {"auto": 10, "exact": 60}
REPLIES = [(200, 50, 5, 5), (100, 100, 10, 5), (200, 200, 10, 5)]  # clients, sites, p, r
MARKETS = 5
ROUNDING = 1e-6  # of the targets


def solved(case, arguments):
    scenario = engine.load(case.path)
    results, work = {}, {}
    for method, limit in LIMITS.items():
        began = time.process_time()
        results[method] = engine.solve(scenario, "centroid", method, time_limit=arguments.seconds or limit)
        work[method] = time.process_time() - began
    for method, result in results.items() if arguments.save else ():
        (path := arguments.save / method / f"{case.name}.json").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(result.model_dump_json(), encoding="utf-8")
    found, proof = results.values()
    reported = re.search(r"(proved in|open after) \d+ s", case.source)
    return {
        "Case": f"`{case.name.partition('/')[2]}`",
        "Target": f"{case.target:.3f}",
        "`auto`, of target": f"{found.objective / case.target:.3%}",
        "To target": seconds(seconds_to(found, case.target - ROUNDING)),
        "`exact`": f"{proof.objective:.3f}",
        "Proved in": f"{proof.seconds:.2g} s" if proof.status == "optimal" else f"gap {proof.gap:.3%}",
        "Processor time": f"{work['exact']:.2g} s",
        "Published": reported[0].removeprefix("proved in ") if reported else "",
    }


def on_highs(shares, weight, r):
    """Open r sites, and give each client to one of them."""
    sites, clients = shares.shape
    is_site = np.r_[np.ones(sites), np.zeros(shares.size)]
    of_site = sparse.kron(sparse.eye_array(sites), np.ones((clients, 1)))
    of_client = sparse.kron(np.ones((1, sites)), sparse.eye_array(clients))
    rules = [
        LinearConstraint(sparse.hstack([-of_site, sparse.eye_array(shares.size)]), ub=0),
        LinearConstraint(sparse.hstack([sparse.csr_array((clients, sites)), of_client]), ub=1),
        LinearConstraint(is_site, ub=r),
    ]
    cost = np.r_[np.zeros(sites), -(shares * weight).ravel()]
    took, found = timed(
        milp, cost, constraints=rules, integrality=is_site, bounds=Bounds(0, 1), options={"mip_rel_gap": 0}
    )
    return took, -found.fun


def replied(clients, sites, p, r):
    ours, theirs = [], []
    for seed in range(MARKETS):
        settings = {"space": "sites", "choice": "strongest", "decay": "exponential", "beta": 0.1, "p": p, "r": r}
        problem = PulledProblem(generate("uniform", clients, sites, seed=seed).with_settings("centroid", settings))
        leader, pull = problem.siting.draw(np.random.default_rng(seed)), np.exp(problem.pulls.sites)
        runs = [timed(problem.answer, leader) for _ in range(9)]
        took, taken = on_highs(pull / (pull + pull[leader].max(axis=0)), problem.market.weight, r)
        assert runs[0][1].proved
        assert np.isclose(problem.total - taken, runs[0][1].kept, rtol=1e-6)
        ours.append(median(took for took, _ in runs))
        theirs.append(took)
    return {
        "Clients, sites, p, r": f"{clients}, {sites}, {p}, {r}",
        "Ours, mean": f"{1000 * np.mean(ours):.2f} ms",
        "HiGHS, mean": f"{1000 * np.mean(theirs):.0f} ms",
        "Ratio": f"{sum(theirs) / sum(ours):,.0f}×",
    }


def run(arguments):
    games = (case for case in read_cases(arguments) if case.model == "centroid")
    print_table(solved(case, arguments) for case in games if by_pull(engine.load(case.path)))
    print_table(replied(*shape) for shape in REPLIES)
