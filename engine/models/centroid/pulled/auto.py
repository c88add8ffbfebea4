"""Our own search: simulated annealing on every core, against a pool of replies that follows the leader about."""

from engine.basics.arrays import Ints
from engine.models.centroid.pulled.classical import counter
from engine.models.centroid.pulled.judge import Judge
from engine.models.centroid.pulled.problem import Answered, PulledProblem
from engine.models.centroid.pulled.proof import PROOF
from engine.models.model import NoOptions
from engine.search import Lane, Search, cooling
from engine.search.proving import prove_then_search, search_with_trial

# Temperatures, as shares of the demand that falls to one facility of either player.
HOT, COLD = 0.02, 0.0005
FIRST_COOLING = 8
# A reply that is slow to prove is proved every so many iterations, and at once when this share of the limit is spent.
SETTLING_EVERY, LATE = 64, 0.7


def run(problem: PulledProblem, search: Search[Answered], _options: NoOptions) -> None:
    search_with_trial(problem, search, improve, PROOF)


def run_exact(problem: PulledProblem, search: Search[Answered], _options: NoOptions) -> None:
    prove_then_search(problem, search, improve, PROOF)


def improve(problem: PulledProblem, search: Search[Answered], iterations: int | None = None) -> None:
    """Anneal until the search's limits, or for so many iterations on each lane."""
    siting, known = problem.siting, search.best
    start = known.solution.leader if known else problem.open_with(search, _greedy_plan(problem, search))

    def work(lane: Lane[Answered]) -> None:
        leader = siting.complete(start) if search.initial or not lane.number else siting.draw(lane.rng)
        judge = Judge(problem, search, lane)
        for iteration, heat in zip(lane, cooling(HOT, COLD, FIRST_COOLING, lane), strict=False):
            judge.note(judge.anneal(leader, heat))
            if lane.spent > LATE or iteration % SETTLING_EVERY == SETTLING_EVERY - 1:
                judge.settle()
        judge.settle()

    if len(siting.fixed) < problem.count and not search.proved:
        search.on_every_core(work, iterations)


def _greedy_plan(problem: PulledProblem, search: Search[Answered]) -> Ints:
    """Against a random reply. On a very large market the search may have time for little more."""
    follower = search.lane().rng.permutation(len(problem.board.pull))[: problem.replies]
    return counter(problem, follower, search.halt, effort=0)
