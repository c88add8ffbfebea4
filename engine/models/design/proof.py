"""A proof by branch and bound.

Capture is concave in our utility, so a facility adds no more to a larger plan than to a smaller one. What is built
so far, plus a knapsack over the options' present gains, therefore bounds every plan that goes on from here.
Which standing stores close is settled first, at the top of the tree.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints
from engine.models.design.capture import captured, refresh_gains, utility_of
from engine.models.design.closing import Closing, choices
from engine.models.design.knapsack import Packing, Shelf, pack
from engine.models.design.problem import DesignProblem, Stores
from engine.models.design.tangents import tangent_bound
from engine.search import Lane, Search
from engine.search.proving import HOPELESS, LIKELY, POSSIBLE, Proof, chance_among
from engine.search.tree import prove, worth_exploring

OPENING_ITERATIONS = 25
NODES_PER_ITERATION = 40
# The bound is strong however many plans there are, so `auto` also tries any market with so few sites times clients.
MOST_LIKELY_PAIRS, MOST_POSSIBLE_PAIRS = 5_000, 30_000


class Node(NamedTuple):
    """Options are numbered site × number of designs + design. Unless `fresh`, `gain` is the parent's: a bound."""

    built: tuple[int, ...]
    live: Ints
    gain: Floats
    fresh: bool


def _run(problem: DesignProblem, search: Search[Stores], open_well: Callable[[], None]) -> None:
    open_well()
    tangent_bound(problem, search)

    def expand(first: Node | Closing, lane: Lane[Stores]) -> list[tuple[float, Node | Closing]]:
        stack = [(np.inf, first)]
        for _ in range(NODES_PER_ITERATION):
            if stack and not lane.halt[0]:
                bound, node = stack.pop()
                children = (
                    _branch(problem, search, lane, node)
                    if isinstance(node, Node)
                    else _close_one(problem, search, lane, node)
                )
                stack += [(min(bound, own), child) for own, child in children]
        return stack

    standing, options = np.flatnonzero(problem.siting.standing), problem.options
    root = Closing(standing[:0], standing, problem.siting.close)
    if not search.proved:
        prove(search, _onward(problem, root, np.full(len(options), problem.market.weight.sum())), expand)


def _close_one(
    problem: DesignProblem, search: Search[Stores], lane: Lane[Stores], node: Closing
) -> list[tuple[float, Node | Closing]]:
    children, gain = choices(problem, node, problem.options, lane.halt)
    lane.evaluations += len(node.undecided) + len(gain)
    assert search.best
    needed = worth_exploring(search.best.value)
    return [(bound, _onward(problem, child, gain)) for bound, child in children if bound >= needed]


def _onward(problem: DesignProblem, node: Closing, gain: Floats) -> Node | Closing:
    """The node itself while there is a choice of stores to close, and then the choice of new ones."""
    if 0 < node.more < len(node.undecided):
        return node
    kept = node.kept if node.more else np.r_[node.kept, node.undecided]
    return Node(tuple(kept * problem.kinds), problem.options, gain, fresh=False)


def _branch(problem: DesignProblem, search: Search[Stores], lane: Lane[Stores], node: Node) -> list[tuple[float, Node]]:
    """The nodes without and with the most promising option, or none if this one holds nothing better."""
    town, siting, kinds = problem.town, problem.siting, problem.kinds
    stores = Stores(*np.divmod(np.array(node.built, dtype=int), kinds))
    utility, left = utility_of(town, *stores), town.budget - town.cost[stores].sum()
    value = captured(town, utility, 0, 0.0)
    waiting = siting.required.copy()
    waiting[stores.sites] = False
    more = -1 if siting.count is None else siting.count - len(node.built)
    if node.built and more <= 0 and not waiting.any():
        lane.offer(value, stores, "Found while proving")
    assert search.best
    needed = worth_exploring(search.best.value) - value

    def bounded(live: Ints, gain: Floats, keep: Bools) -> tuple[Ints, Floats, Packing | None]:
        live, gain = live[keep], gain[keep]
        if not more or not len(live):
            return live, gain, None
        packing = pack(Shelf(live // kinds, gain, town.cost.ravel()[live], waiting, more, left), needed)
        return live, gain, packing if packing.bound >= needed else None

    live, gain, packing = bounded(node.live, node.gain, town.cost.ravel()[node.live] <= left)
    if packing and not node.fresh:
        keep = packing.if_taken >= needed
        live, gain = live[keep], gain[keep]
        refresh_gains(town, utility, live, gain, lane.halt)
        lane.evaluations += len(live)
        live, gain, packing = bounded(live, gain, np.full(len(live), True))
    if packing is None:
        return []
    at = packing.chosen[0] if len(packing.chosen) else gain.argmax()
    rest = (packing.if_taken >= needed) & (live != live[at])
    elsewhere = rest & (live // kinds != live[at] // kinds)
    return [
        (value + packing.bound, Node(node.built, live[rest], gain[rest], fresh=True)),
        (value + packing.bound, Node((*node.built, live[at]), live[elsewhere], gain[elsewhere], fresh=False)),
    ]


def _chance(problem: DesignProblem) -> float:
    sites, clients = problem.distance.shape
    if sites * clients <= MOST_LIKELY_PAIRS:
        return LIKELY
    least = POSSIBLE if sites * clients <= MOST_POSSIBLE_PAIRS else HOPELESS
    return max(chance_among(problem.siting.choices, sites, clients), least)


PROOF = Proof(_run, OPENING_ITERATIONS, _chance, pace=0.5)
