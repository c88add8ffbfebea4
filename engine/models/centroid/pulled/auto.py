"""Our own search: simulated annealing on every core, against a pool of replies that follows the leader about."""

from engine.basics.arrays import Ints
from engine.models.centroid.pulled import moves
from engine.models.centroid.pulled.judge import Judge
from engine.models.centroid.pulled.problem import Answered, PulledProblem
from engine.models.model import NoOptions
from engine.search import Lane, Search, cooling

ROUNDS_PER_ITERATION = 20
# Temperatures, as shares of the demand that falls to one facility of either player.
HOT, COLD = 0.02, 0.0005
FIRST_COOLING = 8


def run(problem: PulledProblem, search: Search[Answered], _options: NoOptions) -> None:
    improve(problem, search)


def improve(problem: PulledProblem, search: Search[Answered], iterations: int | None = None) -> None:
    """Anneal until the search's limits, or for so many iterations on each lane."""
    siting = problem.siting
    start = problem.open_with(search, siting.draw(search.lane().rng))

    def work(lane: Lane[Answered]) -> None:
        leader: Ints = siting.complete(start) if search.initial or not lane.number else siting.draw(lane.rng)
        judge, unit = Judge(problem, search, lane), problem.total / (problem.count + problem.replies)
        for _, heat in zip(lane, cooling(HOT, COLD, FIRST_COOLING, lane), strict=False):
            lane.evaluations += ROUNDS_PER_ITERATION * moves.TRIES_PER_SLOT * (8 + 2 * problem.replies)
            judge.consider(
                moves.anneal(
                    judge.pool,
                    problem.board,
                    siting.pools,
                    problem.alike,
                    leader,
                    heat * unit,
                    ROUNDS_PER_ITERATION,
                    lane.halt,
                )
            )

    if len(siting.fixed) < problem.count:
        search.on_every_core(work, iterations)
