"""Mixed-integer programs on HiGHS, built from arrays and run under a search's limits."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from engine.basics.arrays import Floats, Ints
from engine.search.lanes import Search

# HiGHS accepts constraints that are broken by 1e-6, so its bound and our recount may differ by as much.
SOLVER_TOLERANCE = 1e-6


class Solved(NamedTuple):
    values: Floats | None
    bound: float
    optimal: bool


class Program:
    """A maximisation. Variables and constraints are added in blocks, as arrays of indices."""

    def __init__(self) -> None:
        self.highs = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
            self.highs.setOptionValue(name, value)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self.integers = False

    def variables(
        self, count: int, *, gain: ArrayLike = 0.0, low: ArrayLike = 0.0, high: ArrayLike = 1.0, whole: bool = False
    ) -> Ints:
        index = np.arange(count, dtype=np.int32) + self.highs.getNumCol()
        gains, lows, highs = (np.full(count, part, dtype=float) for part in (gain, low, high))
        self.highs.addVars(count, lows, highs)
        self.highs.changeColsCost(count, index, gains)
        if whole:
            self.make_whole(index)
        return index

    def make_whole(self, index: Ints) -> None:
        self.integers = True
        self.highs.changeColsIntegrality(len(index), index, np.ones(len(index), dtype=np.uint8))

    def drop_unpromising(self, slack: float) -> None:
        """After a linear solve: fix at 0 each variable that would cost more than `slack` to raise to 1."""
        index = np.flatnonzero(np.array(self.highs.getSolution().col_dual) < -slack - 1e-4).astype(np.int32)
        self.highs.changeColsBounds(len(index), index, np.zeros(len(index)), np.zeros(len(index)))

    def constrain(
        self, *terms: tuple[ArrayLike, ArrayLike, ArrayLike], low: ArrayLike = -math.inf, high: ArrayLike = math.inf
    ) -> None:
        """Add rows. A term is (row within this block, variable, coefficient), each broadcast against the others."""
        parts = [[array.ravel() for array in np.broadcast_arrays(*term)] for term in terms]
        rows, columns, values = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
        if not len(rows):
            return
        count = int(rows.max()) + 1
        block = sparse.csr_array((values.astype(float), (rows, columns)), shape=(count, self.highs.getNumCol()))
        lows, highs = (np.full(count, part, dtype=float) for part in (low, high))
        self.highs.addRows(count, lows, highs, block.nnz, block.indptr[:-1], block.indices, block.data)

    def solve(
        self,
        search: Search[Any],
        on_solution: Callable[[Floats], object] = lambda _values: None,
        on_bound: Callable[[float], object] = lambda _bound: None,
        *,
        share: float = 1.0,
    ) -> Solved:
        """Run for at most `share` of the time left. An iteration limit counts branch-and-bound nodes."""
        highs, (seconds, nodes, _) = self.highs, search.limits
        if search.halt[0]:
            return Solved(None, math.inf, optimal=False)
        if seconds is not None:
            spent = 0.0 if self.integers else highs.getRunTime()  # the simplex clock runs on from earlier calls
            highs.setOptionValue("time_limit", spent + max(share * (seconds - search.clock.seconds), 0.001))
        if nodes is not None:
            highs.setOptionValue("mip_max_nodes", min(nodes, 2**31 - 1))
        highs.setOptionValue("random_seed", search.seed % 2**31)

        def check(event: Any) -> None:
            event.data_in.user_interrupt = bool(search.halt[0])

        def check_with_bound(event: Any) -> None:
            on_bound(event.data_out.mip_dual_bound)
            check(event)

        highs.cbSimplexInterrupt.subscribe(check)
        highs.cbMipInterrupt.subscribe(check_with_bound)
        highs.cbMipImprovingSolution.subscribe(lambda event: on_solution(np.array(event.data_out.mip_solution)))
        highs.run()
        highs.clearCallbacks()
        return self._outcome(search)

    def _outcome(self, search: Search[Any]) -> Solved:
        status, info = self.highs.getModelStatus(), self.highs.getInfo()
        optimal = status == highspy.HighsModelStatus.kOptimal
        if status == highspy.HighsModelStatus.kTimeLimit:
            search.stopped = "time limit"
        elif status == highspy.HighsModelStatus.kSolutionLimit:
            search.stopped = "iterations"
        feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        values = np.array(self.highs.getSolution().col_value) if feasible else None
        if self.integers and feasible:
            return Solved(values, info.mip_dual_bound, optimal)
        return Solved(values, info.objective_function_value if optimal else math.inf, optimal)


def reconciled(bound: float, value: float) -> float:
    """A solver's bound, brought down to our recount of its plan if only its tolerance parts them."""
    return value if bound <= value + SOLVER_TOLERANCE * abs(value) else bound
