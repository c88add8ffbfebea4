"""Branch and cut for the leader. Any reply bounds every plan from above, so the bound is valid at any moment."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints
from engine.models.centroid.pulled import simplex
from engine.models.centroid.pulled.branching import FRACTIONAL, best_split
from engine.models.centroid.pulled.cuts import LOWEST, LOWEST_LOG
from engine.models.centroid.pulled.judge import Judge
from engine.models.centroid.pulled.problem import Answered, PulledProblem
from engine.models.centroid.pulled.relaxation import Choice, Patience, relax
from engine.models.centroid.pulled.simplex import Rows
from engine.search import Lane, Search
from engine.search.proving import HOPELESS, LIKELY, Proof
from engine.search.tree import prove, worth_exploring

PATIENCE = Patience(cuts=4, telling=0.1, trail=0.9, explore=1, rounds=4, steady=0.8)
ROOT_PATIENCE = Patience(cuts=4, telling=0.02, trail=0.9, explore=2, rounds=4, steady=0.8)
# One pass over a node adds so many cuts at most, and keeps so many besides those that bind.
NEW_CUTS, SPARE_CUTS = 40, 15
SPLITS_TRIED = 10
PASSES, ROOT_PASSES = 3, 60
LANDMARKS = 24
# Every few steps the fractional plan is rounded and annealed at this heat, in search of a better plan.
ROUNDING_EVERY, HEAT = 4, 0.001
# As a share of all demand: what two ways of adding up the same plan may differ by.
DUST = 1e-13
MOST_CELLS = 20_000_000
TRIAL_CELLS = 2_000_000


class Node(NamedTuple):
    """The plans that open the sure sites and obey the rows. `passes` is how often it may still be given more cuts."""

    choice: Choice
    rows: Rows
    passes: int
    root: bool = False

    def narrowed(self, opened: Bools, left: Bools) -> "Node":
        (sure, sites, centre, levels), (slope, constant, cut) = self.choice, self.rows
        choice = Choice(np.concatenate([sure, sites[opened]]), sites[left], centre[left], levels)
        return self._replace(choice=choice, rows=Rows(slope.compress(left, axis=1), constant + slope @ opened, cut))

    def with_one_of(self, inside: Bools) -> "Node":
        if inside.sum() == 1:
            return self.narrowed(inside, ~inside)
        slope, constant, cut = self.rows
        return self._replace(rows=Rows(np.vstack([inside, slope]), np.append(-1.0, constant), np.append(False, cut)))

    def with_none_of(self, inside: Bools) -> "Node":
        return self.narrowed(np.zeros_like(inside), ~inside)


Stack = list[tuple[float, Node]]


class Relaxed(NamedTuple):
    """A node with its new cuts, its fractional plan `x`, and what opening each site is `worth` to its bound."""

    node: Node
    lp: simplex.Tableau
    x: Floats
    worth: Floats
    bound: float
    settled: bool


def run(problem: PulledProblem, search: Search[Answered], open_well: Callable[[], None]) -> None:
    open_well()
    if not search.proved and not search.halt[0]:
        tree = _Tree(problem, search)
        prove(search, [(np.inf, tree.root())], tree.expand)


class _Tree:
    """Values are in a unit that makes a store's about 1, which suits the simplex."""

    def __init__(self, problem: PulledProblem, search: Search[Answered]) -> None:
        self._problem, self._search = problem, search
        self._unit = problem.total / (problem.count + problem.replies) or 1.0
        self._board = problem.board._replace(weight=problem.board.weight / self._unit)
        self._judges: dict[int, Judge] = {}
        self._cells = 0
        distance = problem.pulls.distance[:, :: 1 + len(problem.board.weight) // LANDMARKS]
        self._profile = distance.clip(max=2 * distance.max(where=np.isfinite(distance), initial=1))

    def root(self) -> Node:
        """Each kind of site has its count, and all the demand is a first cut."""
        problem, siting = self._problem, self._problem.siting
        sites = np.r_[siting.closable, siting.free]
        kinds = np.array([siting.standing[sites], ~siting.standing[sites]], dtype=float)
        counts = np.array([siting.first_new - len(siting.fixed), problem.count - siting.first_new])
        slope = np.vstack([-kinds, kinds, np.zeros(len(sites))])
        rows = Rows(slope, np.r_[counts, -counts, problem.total / self._unit], np.arange(5) == 4)
        assert self._search.best
        leader = self._search.best.solution.leader
        pull = problem.pull_of(leader)
        levels = pull.clip(min=LOWEST_LOG) if self._board.rule.steep else np.log(pull.clip(min=LOWEST))
        centre = np.isin(sites, leader).astype(float)
        return Node(Choice(siting.fixed, sites, centre, levels), rows, ROOT_PASSES, root=True)

    def expand(self, stack: Stack, lane: Lane[Answered]) -> list[tuple[float, Stack]]:
        """Once the open nodes take too much room they stay in their stacks, and so are searched depth first."""
        *waiting, (inherited, node) = stack
        children = [(min(bound, inherited), child) for bound, child in self._step(node, lane)]
        self._cells += sum(child.rows.slope.size for _, child in children) - node.rows.slope.size
        waiting += children
        if waiting and self._cells > MOST_CELLS:
            return [(max(bound for bound, _ in waiting), waiting)]
        return [(entry[0], [entry]) for entry in waiting]

    @property
    def _floor(self) -> float:
        assert self._search.best
        return worth_exploring(self._search.best.value) + DUST * self._problem.total

    def _step(self, node: Node, lane: Lane[Answered]) -> list[tuple[float, Node]]:
        """Bound a node, and hand back what is left of it: nothing, itself for another pass, or its two halves."""
        problem, floor = self._problem, self._floor
        if lane.number not in self._judges:
            self._judges[lane.number] = Judge(problem, self._search, lane)
        judge = self._judges[lane.number]
        node, lp, x, worth, bound, settled = self._relax(node, judge, floor, lane.halt)
        if bound <= floor:
            return []
        sure, sites = node.choice[:2]
        plan = np.concatenate([sure, sites[x > 0.5]])
        if (np.minimum(x, 1 - x) <= FRACTIONAL).all() and problem.allows(plan) and judge.test(plan, floor):
            return [(bound, node)]
        if not len(sites):
            return [(bound, node)] if lane.halt[0] else []
        if lane.iterations % ROUNDING_EVERY == 0:
            judge.test(
                judge.anneal(problem.siting.complete([*sure, *sites[np.argsort(-x, kind="stable")]]), HEAT), floor
            )
        left = np.abs(worth) < bound - floor
        node = node.narrowed(~left & (worth > 0), left)
        if (not settled and node.passes > 1) or lane.halt[0] or not left.any():
            return [(bound, node._replace(passes=node.passes - 1))]
        inside = best_split(lp, x, sites, self._profile, floor / self._unit, SPLITS_TRIED, lane.halt)[left] > 0
        if not inside.any():
            inside[x[left].argmax()] = True
        node = node._replace(passes=PASSES, root=False)
        return [(bound, node.with_none_of(inside)), (bound, node.with_one_of(inside))]

    def _relax(self, node: Node, judge: Judge, floor: float, halt: Ints) -> Relaxed:
        width, used = len(node.choice.sites), len(node.rows.cut)
        room = used + NEW_CUTS
        rows = Rows(np.empty((room, width)), np.empty(room), np.zeros(room, dtype=bool))
        for target, source in zip(rows, node.rows, strict=True):
            target[:used] = source
        choice = node.choice._replace(centre=node.choice.centre.copy(), levels=node.choice.levels.copy())
        lp, x, worth, price = simplex.blank(room, width), np.empty(width), np.empty(width), np.empty(room)
        barred = np.empty(0 if self._board.rule.shared_sites else self._problem.count, np.int64)
        patience = ROOT_PATIENCE if node.root else PATIENCE
        used, stuck, settled = relax(
            self._board, judge.pool, choice, rows, used, lp, x, barred, floor / self._unit, patience, halt
        )
        bound = simplex.certified(lp, rows, stuck, worth, price)
        node = node._replace(choice=choice, rows=_useful(rows, used, price, x))
        return Relaxed(node, lp, x, worth * self._unit, bound * self._unit, settled)


def _useful(rows: Rows, used: int, price: Floats, x: Floats) -> Rows:
    """The rows on counts, the cuts that bind, and a few that nearly do. The one that counts most comes last."""
    slope, constant, cut = rows.slope[:used], rows.constant[:used], rows.cut[:used]
    order = np.lexsort((-(constant + slope @ x), price[:used], cut))
    counts = used - int(cut.sum())
    kept = int((price[:used][cut] > 0).sum()) + SPARE_CUTS
    order = np.concatenate([order[:counts], order[counts:][-kept:]])
    return Rows(slope[order], constant[order], cut[order])


PROOF = Proof(
    run, opening=16, chance=lambda problem: LIKELY if problem.board.pull.size <= TRIAL_CELLS else HOPELESS, pace=1
)
