"""Branch and bound on every core, with a valid bound at any moment.

A model supplies `expand`, which works on one open node for a short while and hands back the nodes that it
leaves open. Lanes take the node with the highest bound, so the bound falls as the search goes on.
"""

import heapq
import itertools
import math
import threading
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from engine.search.lanes import PROOF_TOLERANCE, Lane, Search, Solution

Node = TypeVar("Node")


def worth_exploring(value: float, grain: float = 0.0) -> float:
    """The least bound under which a plan better than `value` may hide, if values differ by whole grains."""
    return value + max(grain * (1 - 1e-6), PROOF_TOLERANCE / 2 * abs(value), 1e-300)


def prove(
    search: Search[Solution],
    root: Node,
    expand: Callable[[Node, Lane[Solution]], Iterable[tuple[float, Node]]],
    grain: float = 0.0,
) -> None:
    """The search must already hold a plan. With a `grain`, every plan's value is a multiple of it."""
    tree = _Tree(search, root, grain)

    def work(lane: Lane[Solution]) -> None:
        for _ in lane:
            if (taken := tree.take(lane.number)) is None:
                return
            tree.give_back(lane.number, list(expand(taken, lane)))

    if search.reproducible:
        work(search.lane())
    else:
        search.on_every_core(work)


class _Tree(Generic[Solution, Node]):
    def __init__(self, search: Search[Solution], root: Node, grain: float) -> None:
        self._search, self._grain = search, grain
        self._serial = itertools.count(0, -1)  # of equal bounds the newest goes first, which keeps the heap small
        self._open = [(-math.inf, next(self._serial), root)]
        self._in_hand: dict[int, float] = {}
        self._changed = threading.Condition()

    def take(self, lane: int) -> Node | None:
        with self._changed:
            while not self._open and self._in_hand and not self._search.halt[0]:
                self._changed.wait(0.02)
            if not self._open:
                return None
            negated, _, node = heapq.heappop(self._open)
            self._in_hand[lane] = -negated
            return node

    def give_back(self, lane: int, nodes: list[tuple[float, Node]]) -> None:
        with self._changed:
            assert self._search.best
            inherited, value = self._in_hand.pop(lane), self._search.best.value
            for bound, node in nodes:
                heapq.heappush(self._open, (-min(bound, inherited), next(self._serial), node))
            if self._open and -self._open[0][0] < worth_exploring(value, self._grain):
                self._open.clear()
            bound = max([value, *self._in_hand.values(), *(-top[0] for top in self._open[:1])])
            if self._grain and math.isfinite(bound):
                bound = max(math.floor(bound / self._grain + 1e-6) * self._grain, value)
            self._search.tighten(bound)
            self._changed.notify_all()
