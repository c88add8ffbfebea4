"""Proofs: on candidate sites, and on the plane where p = 0, or r = 0, or p = r = 1 on an empty market.

Among finitely many plans, the master problem asks for the one that keeps most against every reply met so far. It is
solved by branch and bound, first over the stores to close and then over the sites to open. A plan that survives all
those replies gets its own best reply, which joins them.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.cover import Effort, demand_of
from engine.models.centroid.depth import deepest_point
from engine.models.centroid.game import FULL_EFFORT, Placement, Positions
from engine.models.centroid.opening import open_with
from engine.models.centroid.plane import Plane
from engine.models.centroid.problem import CentroidProblem
from engine.models.centroid.recall import weight_nearer
from engine.models.centroid.sites import Sites, reach_from
from engine.search import Lane, Search, meets
from engine.search.kernels import halted, kernel, runtime_int, sort_by_key
from engine.search.proving import HOPELESS, LIKELY, Proof, chance_among
from engine.search.tree import prove, worth_exploring

OPENING_ITERATIONS = 13
NODES_PER_ITERATION = 60
MOST_REPLIES = 150
# On the plane, `auto` tries a maximum cover or a choice of closings for up to so many clients.
MOST_TRIED_CLIENTS = 400


class Node(NamedTuple):
    """Rows of the distances. Some of the `live` ones will join the `opened`, and `closing` of the `closable` leave."""

    opened: Ints
    live: Ints
    closable: Ints
    closing: int


def _run(problem: CentroidProblem, search: Search[Placement], open_well: Callable[[], None]) -> None:
    search.tighten(problem.total)
    space = problem.space
    closing = len(space.stores) - space.staying
    if isinstance(space, Sites):
        if not problem.r and space.few_closings:
            _without_reply(problem, search)  # much the quicker, but its effort is capped
        root = Node(np.r_[space.stores, space.required], space.siting.free, space.stores, closing)
        _among(problem, search, np.arange(len(space.distance)), root, open_well)
    elif not problem.p:
        rows = np.arange(len(space.stores))
        _among(problem, search, space.stores, Node(rows, rows[:0], rows, closing), open_well)
    elif not problem.r:
        _without_reply(problem, search)
    else:
        _one_against_one(problem, search)


def _chance(problem: CentroidProblem) -> float:
    space, clients = problem.space, len(problem.space.weight)
    if isinstance(space, Sites):
        return chance_among(space.siting.choices, len(space.distance), clients)
    assert isinstance(space, Plane)
    if problem.p and problem.r:
        return LIKELY if problem.p == problem.r == 1 and space.bare else HOPELESS
    if clients > MOST_TRIED_CLIENTS or (problem.p and not space.few_closings):
        return HOPELESS
    return chance_among(math.comb(len(space.stores), space.staying), len(space.stores), clients)


def _one_against_one(problem: CentroidProblem, search: Search[Placement]) -> None:
    plane, lane = problem.space, search.lane()
    assert isinstance(plane, Plane)
    deepest = deepest_point(plane.xy, plane.weight, search.halt)
    open_with(problem, search, deepest.point[None])
    found = problem.submit(lane, deepest.point[None], "The deepest point of the market")
    if plane.listable:
        # This follower must be nearer by the margin, so among clients almost in line another point may keep more.
        deepest = deepest_point(plane.xy, plane.weight, search.halt, plane.ground.margin)
        if found and not meets(problem.total - deepest.taken, found.kept):
            problem.submit(lane, deepest.point[None], "The deepest point, with clients almost in line")
    if deepest.proved:
        search.tighten(problem.total - deepest.taken)


def _without_reply(problem: CentroidProblem, search: Search[Placement]) -> None:
    """Maximum capture, for each way to close stores. On the plane, a gap stays if the best place is a mere touch of
    circles."""
    space, lane, effort = problem.space, search.lane(), Effort(FULL_EFFORT, search.halt)
    open_with(problem, search, space.draw(lane.rng))
    bound, turns = 0.0, iter(lane)
    for stores in space.closings():
        if next(turns, None) is None:
            return
        leader = space.complete(space.capture(stores, space.nowhere, effort), lane.rng)
        problem.submit(lane, leader, "The most that can be won from the rivals")
        bound = max(bound, space.most_captured(stores, effort))
    if not lane.halt[0]:
        search.tighten(bound)


def _among(
    problem: CentroidProblem, search: Search[Placement], places: Positions, root: Node, open_well: Callable[[], None]
) -> None:
    """Prove which choice of `places` is best. A reply is kept as how far from each client we may be against it."""
    if search.proved:
        return
    open_well()
    assert search.best
    space, weight = problem.space, problem.space.weight
    distance = space.distances(places)
    replies = deque([space.hold.furthest(space.nearest(search.best.solution.reply.follower))], MOST_REPLIES)
    grain = round(demand_of(weight).grain) if (weight % 1 == 0).all() and problem.total < 1e8 else 0

    def expand(first: Node, lane: Lane[Placement]) -> list[tuple[float, Node]]:
        stack, known = [(np.inf, first)], np.array(list(replies))
        for _ in range(NODES_PER_ITERATION):
            assert search.best
            if not stack or lane.halt[0]:
                break
            (bound, node), needed = stack.pop(), worth_exploring(search.best.value, grain)
            more = problem.count + node.closing - len(node.opened)
            if more:
                live, bounds = _children(distance, weight, known, node, more, needed, lane.halt)
                lane.evaluations += 1
                most = bounds.max(initial=-np.inf)
            else:
                most = ((reach_from(distance, node.opened) <= known) @ weight).min()
            if most < needed:
                continue
            if node.closing:  # closing a store wins no client, so the bound holds whichever it is
                stack += [(min(bound, most), child) for child in _closing_one(node)]
            elif more:
                stack += [
                    (
                        min(bound, bounds[at]),
                        node._replace(opened=np.append(node.opened, live[at]), live=live[at + 1 :]),
                    )
                    for at in np.flatnonzero(bounds >= needed)[::-1]
                ]
            elif placement := problem.submit(lane, places[node.opened], "Found while proving"):
                replies.append(space.hold.furthest(space.nearest(placement.reply.follower)))
                known = np.array(list(replies))
            else:
                stack.append((bound, node))
        return stack

    if not search.proved:
        prove(search, root, expand, grain)


def _closing_one(node: Node) -> Iterator[Node]:
    for at, store in enumerate(node.closable[: len(node.closable) - node.closing + 1]):
        yield Node(node.opened[node.opened != store], node.live, node.closable[at + 1 :], node.closing - 1)


@kernel
def _children(
    distance: Floats, weight: Floats, replies: Floats, node: Node, more: int, needed: float, halt: Ints
) -> tuple[Ints, Floats]:
    """The live sites that can still help, and a bound for opening each while closing those before it.

    Against one reply, a site wins back no more with others than it does alone.
    """
    reach, total = reach_from(distance, node.opened), weight.sum()
    live, count = node.live.copy(), len(node.live)
    keys, items, at_stake = np.empty(2 * count), np.empty(2 * count, np.int64), np.empty(len(weight))
    tightest, order, bounds = np.inf, live.copy(), np.full(count, total)
    for reply in replies[::-1]:
        if count < more or halted(halt):
            break
        for client in range(len(weight)):
            at_stake[client] = weight[client] * (reply[client] < reach[client])
        lost = at_stake.sum()
        for at in range(count):
            keys[at], items[at] = weight_nearer(at_stake, reply, distance[live[at]]) - lost, live[at]
        sort_by_key(keys, items, runtime_int(count))  # by falling gain
        others = total - lost - keys[: more - 1].sum()
        while count and others - keys[count - 1] < needed:
            count -= 1
        live = items[:count].copy()
        if count >= more and others - keys[more - 1] < tightest:
            tightest, order, bounds = others - keys[more - 1], live, np.full(count, -np.inf)
            for at in range(count - more + 1):
                bounds[at] = total - lost - keys[at : at + more].sum()
    useful = np.zeros(len(distance), np.bool_)
    for site in live:
        useful[site] = count >= more
    kept = useful[order]
    return order[kept], bounds[kept]


PROOF = Proof(_run, OPENING_ITERATIONS, _chance, pace=3)
