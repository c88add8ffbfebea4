"""Our own search: simulated annealing on every core, with an exact reply to each accepted move.

A large market is searched through coarse copies of itself, drawn afresh each round so that no copy's
accidents are learned. The plan of each round then faces the follower on the whole market.
"""

from collections.abc import Callable

import numpy as np

from engine.catalog.options import NoOptions
from engine.centroid import plane_moves, site_moves
from engine.centroid.cover import Effort
from engine.centroid.game import SEARCH_EFFORT, Placement, Positions, Space
from engine.centroid.opening import QUICK_CLIENTS, open_with
from engine.centroid.plane import Plane
from engine.centroid.problem import CentroidProblem
from engine.centroid.sites import Sites
from engine.geometry.distance import distances_between
from engine.search import Lane, Search

MOVES_PER_ITERATION = 200
# Temperatures, as shares of the demand that falls to one facility of either player.
HOT, COLD = 0.08, 0.01
# Where each cooling ends, as a share of the allowance. A short one gives a fair plan early.
COOLING_ENDS = (0.1, 1.0)
COARSE_CLIENTS = {Plane: 120, Sites: 400}
COARSE_ROUND = 3

# Anneals a leader in place at a temperature. Returns the best position met, and what is taken from it.
Annealer = Callable[[Positions, float], tuple[Positions, float]]


def run(problem: CentroidProblem, search: Search[Placement], _options: NoOptions) -> None:
    space = problem.space
    start = open_with(problem, search, space.draw(np.random.default_rng(search.seed)))
    if search.proved or not problem.total:
        return

    def work(lane: Lane[Placement]) -> None:
        leader = space.complete(start, lane.rng) if search.initial or not lane.number else space.draw(lane.rng)
        (_anneal_directly if len(space.weight) <= QUICK_CLIENTS else _anneal_coarsely)(problem, lane, leader)

    search.on_every_core(work)


def _temperature(problem: CentroidProblem, spent: float) -> float:
    begin = max([0.0, *(end for end in COOLING_ENDS[:-1] if end < spent)])
    end = min(end for end in COOLING_ENDS if end > begin)
    return problem.total / (problem.p + problem.r) * HOT * (COLD / HOT) ** ((spent - begin) / (end - begin))


def _anneal_directly(problem: CentroidProblem, lane: Lane[Placement], leader: Positions) -> None:
    anneal, least = _annealer(problem.space, problem, lane), np.inf
    for _ in lane:
        best, taken = anneal(leader, _temperature(problem, lane.spent))
        if taken < least:
            least = taken
            problem.submit(lane, best)


def _anneal_coarsely(problem: CentroidProblem, lane: Lane[Placement], leader: Positions) -> None:
    space, record = problem.space, problem.submit(lane, leader) if not lane.number else None
    for _ in lane:
        size = max(COARSE_CLIENTS[type(space)], 6 * problem.p)
        anneal = _annealer(space.coarse(round(size * (1 + lane.spent)), lane.rng), problem, lane)
        temperature = _temperature(problem, 1.0)
        for step in range(COARSE_ROUND):
            leader, _ = anneal(leader, temperature * 0.3**step)
        placement = problem.submit(lane, leader)
        if placement and (record is None or placement.kept >= record.kept):
            record = placement
        elif record:
            leader = record.leader.copy()


def _annealer(space: Space, problem: CentroidProblem, lane: Lane[Placement]) -> Annealer:
    effort = Effort(SEARCH_EFFORT, lane.halt)
    if isinstance(space, Plane):
        ground = space.ground
        nearby = max(round(1.6 * len(ground.xy) / problem.p), 8)
        neighbours = np.argsort(distances_between(ground.xy, ground.xy), axis=1, kind="stable")[:, :nearby].copy()

        def kernel(leader: Positions, temperature: float) -> tuple[Positions, float]:
            return plane_moves.anneal(ground, neighbours, leader, problem.r, MOVES_PER_ITERATION, temperature, effort)
    else:
        assert isinstance(space, Sites)
        board = site_moves.Board(
            space.distance, space.demand, space.siting.alike(space.distance), len(space.siting.fixed)
        )

        def kernel(leader: Positions, temperature: float) -> tuple[Positions, float]:
            return site_moves.anneal(board, leader, problem.r, MOVES_PER_ITERATION, temperature, effort)

    def anneal(leader: Positions, temperature: float) -> tuple[Positions, float]:
        lane.evaluations += MOVES_PER_ITERATION
        return kernel(leader, temperature)

    return anneal
