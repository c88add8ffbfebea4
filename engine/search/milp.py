"""Mixed-integer programs on HiGHS, built from arrays and run under a search's limits."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from engine.basics.arrays import Floats, Ints
from engine.search.highs_process import HighsProcess
from engine.search.lanes import Search

# HiGHS accepts constraints that are broken by 1e-6, so its bound and our recount may differ by as much.
SOLVER_TOLERANCE = 1e-6
# How long HiGHS may overrun its share of the time before it is ended.
GRACE_SECONDS = 0.3


class Solved(NamedTuple):
    values: Floats | None
    bound: float
    optimal: bool


class Program:
    """A maximisation. Variables and constraints are added in blocks, as arrays of indices.

    Solve it inside `with`, which holds a process for it. It may grow between solves, until one is cut short.
    """

    def __init__(self) -> None:
        self.integers = False
        self._columns = 0
        self._calls: list[tuple[Any, ...]] = []  # HiGHS's methods with their arguments, sent with the next solve
        self._reduced_gains = np.zeros(0)
        self._process: HighsProcess | None = None
        self._solving = False

    def __enter__(self) -> Self:
        self._process = HighsProcess.take()
        return self

    def __exit__(self, *_error: object) -> None:
        assert self._process
        if self._solving:
            self._process.end()
        else:
            self._process.give_back()
        self._process = None

    def variables(
        self, count: int, *, gain: ArrayLike = 0.0, low: ArrayLike = 0.0, high: ArrayLike = 1.0, whole: bool = False
    ) -> Ints:
        index = np.arange(count, dtype=np.int32) + self._columns
        gains, lows, highs = (np.full(count, part, dtype=float) for part in (gain, low, high))
        self._columns += count
        self._calls += [("addVars", count, lows, highs), ("changeColsCost", count, index, gains)]
        if whole:
            self.make_whole(index)
        return index

    def make_whole(self, index: Ints) -> None:
        self.integers = True
        self._calls.append(("changeColsIntegrality", len(index), index, np.ones(len(index), dtype=np.uint8)))

    def drop_unpromising(self, slack: float) -> None:
        """After a linear solve: fix at 0 each variable that would cost more than `slack` to raise to 1."""
        index = np.flatnonzero(self._reduced_gains < -slack - 1e-4).astype(np.int32)
        self._calls.append(("changeColsBounds", len(index), index, np.zeros(len(index)), np.zeros(len(index))))

    def constrain(
        self, *terms: tuple[ArrayLike, ArrayLike, ArrayLike], low: ArrayLike = -math.inf, high: ArrayLike = math.inf
    ) -> None:
        """Add rows. A term is (row within this block, variable, coefficient), each broadcast against the others."""
        parts = [[array.ravel() for array in np.broadcast_arrays(*term)] for term in terms]
        rows, columns, values = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
        if not len(rows):
            return
        count = int(rows.max()) + 1
        block = sparse.csr_array((values.astype(float), (rows, columns)), shape=(count, self._columns))
        lows, highs = (np.full(count, part, dtype=float) for part in (low, high))
        self._calls.append(("addRows", count, lows, highs, block.nnz, block.indptr[:-1], block.indices, block.data))

    def solve(
        self,
        search: Search[Any],
        on_solution: Callable[[Floats], object] = lambda _values: None,
        on_bound: Callable[[float], object] = lambda _bound: None,
        *,
        share: float = 1.0,
    ) -> Solved:
        """Run for at most `share` of the time left. An iteration limit counts branch-and-bound nodes."""
        process, bound, earlier_nodes = self._process, math.inf, search.nodes or 0
        assert process
        assert not self._solving
        while not process.ready and not search.halt[0]:
            with search.clock.standing_still():
                process.receive()
        if search.halt[0]:
            return Solved(None, bound, optimal=False)
        seconds = max(share * ((search.limits.seconds or math.inf) - search.clock.seconds), 0.001)
        deadline = search.clock.seconds + seconds + GRACE_SECONDS
        self._start(process, search, seconds)
        while not search.halt[0]:
            kind, content = process.receive()
            if kind == "solution":
                on_solution(content)
            elif kind == "progress":
                bound = min(bound, content[0])
                if self.integers:
                    search.nodes = earlier_nodes + max(content[1], 0)
                    on_bound(bound)
            elif kind == "end":
                (ending, values, self._reduced_gains), self._solving = content, False
                if ending in ("time limit", "iterations"):
                    search.stopped = ending
                return Solved(values, bound, ending == "optimal")
            if kind != "solution" and search.clock.seconds > deadline:
                search.stopped = "time limit"
                break
        return Solved(None, bound, optimal=False)

    def _start(self, process: HighsProcess, search: Search[Any], seconds: float) -> None:
        options = {
            "random_seed": search.seed % 2**31,
            "mip_max_nodes": min(search.limits.iterations or 2**31, 2**31 - 1),
        }
        calls = [*self._calls, *(("setOptionValue", *option) for option in options.items())]
        process.send((calls, seconds, self.integers))
        self._calls, self._solving = [], True
        if self.integers:
            search.nodes = search.nodes or 0


def reconciled(bound: float, value: float, unit: float = 0.0) -> float:
    """A solver's bound, made our recount of a plan if only its tolerance parts them. Further below, it is no bound.

    `unit` is what 1 in the solver's objective stands for.
    """
    if abs(bound - value) <= SOLVER_TOLERANCE * max(abs(value), unit):
        return value
    return bound if bound > value else math.inf
