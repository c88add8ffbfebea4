"""Proofs: on candidate sites, and for p = r = 1 on the plane.

On sites, the master problem asks for the plan that keeps most against every reply met so far. It is solved by
branch and bound, and a plan that survives all those replies gets its own best reply, which joins them.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.auto import improve
from engine.models.centroid.depth import deepest_point
from engine.models.centroid.game import Placement
from engine.models.centroid.opening import open_with
from engine.models.centroid.problem import CentroidProblem
from engine.models.centroid.recall import weight_nearer
from engine.models.centroid.sites import Sites, reach_from
from engine.models.model import NoOptions
from engine.search import Lane, Search
from engine.search.kernels import halted, kernel, runtime_int, sort_by_key
from engine.search.tree import prove, worth_exploring

WARM_UP_ITERATIONS = 13
NODES_PER_ITERATION = 60
MOST_REPLIES = 150


class Node(NamedTuple):
    opened: Ints
    live: Ints


def run(problem: CentroidProblem, search: Search[Placement], _options: NoOptions) -> None:
    search.tighten(problem.total)
    if isinstance(problem.space, Sites):
        _on_sites(problem, problem.space, search)
        return
    deepest = deepest_point(problem.market.clients, problem.market.weight, search.halt)
    open_with(problem, search, deepest.point[None])
    problem.submit(search.lane(), deepest.point[None], "The deepest point of the market")
    if deepest.proved:
        search.tighten(problem.total - deepest.taken)


def _on_sites(problem: CentroidProblem, sites: Sites, search: Search[Placement]) -> None:
    improve(problem, search, WARM_UP_ITERATIONS)
    assert search.best
    replies = deque([reach_from(sites.distance, search.best.solution.reply.follower)], MOST_REPLIES)
    grain = round(sites.demand.grain) if (sites.weight % 1 == 0).all() and problem.total < 1e8 else 0

    def expand(first: Node, lane: Lane[Placement]) -> list[tuple[float, Node]]:
        stack, known = [(np.inf, first)], np.array(list(replies))
        for _ in range(NODES_PER_ITERATION):
            assert search.best
            if not stack or lane.halt[0]:
                break
            (bound, node), needed = stack.pop(), worth_exploring(search.best.value, grain)
            more = problem.p - len(node.opened)
            if more:
                live, bounds = _children(sites.distance, sites.weight, known, node, more, needed, lane.halt)
                lane.evaluations += 1
                stack += [
                    (min(bound, bounds[at]), Node(np.append(node.opened, live[at]), live[at + 1 :]))
                    for at in np.flatnonzero(bounds >= needed)[::-1]
                ]
            elif ((reach_from(sites.distance, node.opened) <= known) @ sites.weight).min() >= needed:
                if placement := problem.submit(lane, node.opened, "Found while proving"):
                    replies.append(reach_from(sites.distance, placement.reply.follower))
                    known = np.array(list(replies))
                else:
                    stack.append((bound, node))
        return stack

    if not search.proved:
        prove(search, Node(sites.siting.fixed, sites.siting.free), expand, grain)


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
