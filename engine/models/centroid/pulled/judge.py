"""Whether a plan beats the best so far, found out as cheaply as can be: old replies first, a proof last."""

import numpy as np

from engine.basics.arrays import Ints
from engine.models.centroid.pulled.moves import appraise
from engine.models.centroid.pulled.pool import empty_pool, remember
from engine.models.centroid.pulled.problem import Answered, PulledProblem
from engine.search import Lane, Search

# A plan must win by this share of its value to be worth a proof.
MARGIN = 1e-9


class Judge:
    """Each lane has its own, and so its own pool of replies."""

    def __init__(self, problem: PulledProblem, search: Search[Answered], lane: Lane[Answered]) -> None:
        self._problem, self._search, self._lane = problem, search, lane
        self._own = -np.inf
        self.pool = empty_pool(problem.board, problem.replies, problem.near)
        remember(self.pool, problem.board, np.arange(problem.replies))

    @property
    def record(self) -> float:
        """The value to beat. Lanes that must be reproducible do not hear of each other's."""
        best = self._search.best
        assert best
        return self._own if self._search.reproducible or not best.solution.proved else max(self._own, best.value)

    def consider(self, leader: Ints) -> None:
        problem, lane, floor = self._problem, self._lane, self.record * (1 + MARGIN)
        if appraise(self.pool, problem.board, leader, floor) <= floor:
            return
        known = self.pool.sites[self.pool.order[0]].copy()
        answered = problem.or_better(problem.answer(leader.copy(), lane.halt, floor=floor), known)
        remember(self.pool, problem.board, answered.follower)
        if answered.kept > floor and not lane.halt[0]:
            self._own = answered.kept
            lane.offer(answered.kept, answered)
