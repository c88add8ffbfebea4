"""Maximum cover: choose r sets of clients that hold the most weight between them.

This is the follower's problem once its options are listed. Greedy choice and swaps give a good reply;
a decision diagram (see `diagram`) or branch and bound proves or improves it. The bound is Lagrangian: charge
each client a toll between 0 and its weight, and no reply takes more than the untolled weight plus the r sets
richest in tolls.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.diagram import cover_by_diagram
from engine.search.kernels import copy_into, halted, kernel, kernel_glue, kernel_leaf, runtime_int

# The diagram is tried where a client lies in no more than this many sets on average.
SPARSE_OVERLAP = 8
MOST_DIAGRAM_SETS = 400
ROOT_STEPS = 300
NODE_STEPS = 30
RELATIVE_SLACK = 1e-9


class Sets(NamedTuple):
    """Set k holds the clients `member[start[k]:start[k + 1]]`."""

    start: Ints
    member: Ints


class Demand(NamedTuple):
    """Clients' weights. Two totals that differ at all differ by at least `grain`."""

    weight: Floats
    grain: float


class Effort(NamedTuple):
    """When to give up: after so many visits to a set's member, or when the halt flag is raised.

    A `trusting` caller only wants an estimate, and on giving up gets the best choice found in place of a bound.
    """

    visits: float
    halt: Ints
    trusting: bool = False


class Cover(NamedTuple):
    """The sets chosen (-1 in a slot not needed), their weight, and the most that any choice holds."""

    chosen: Ints
    taken: float
    at_most: float


def demand_of(weight: Floats) -> Demand:
    slack = RELATIVE_SLACK * float(weight.sum())
    whole = len(weight) > 0 and bool((weight == np.round(weight)).all())
    divisor = float(np.gcd.reduce(weight.astype(np.int64))) if whole else 0.0
    return Demand(np.ascontiguousarray(weight), max(divisor - slack, slack))


@kernel
def sets_within(distance: Floats, reach: Floats) -> Sets:
    """For each row of distances, the clients that it is strictly nearer to than their reach."""
    start, member = np.full(len(distance) + 1, 0), np.empty(distance.size + 1, np.uint32)
    count = 0
    for site in range(len(distance)):
        for client in range(len(reach)):
            member[count] = client
            count += distance[site, client] < reach[client]
        start[site + 1] = count
    return Sets(start, member)


@kernel_leaf
def _worth(sets: Sets, k: int, value: Floats) -> float:
    total = 0.0
    for at in range(sets.start[k], sets.start[k + 1]):
        total += value[sets.member[at]]
    return total


@kernel_leaf
def _hold(sets: Sets, k: int, change: int, weight: Floats, holders: Ints, unheld: Floats) -> None:
    """Add set k to the choice (change 1) or take it out (-1)."""
    if k >= 0:
        for at in range(sets.start[k], sets.start[k + 1]):
            client = sets.member[at]
            holders[client] += change
            unheld[client] = weight[client] if holders[client] == 0 else 0.0


@kernel
def improve(sets: Sets, weight: Floats, chosen: Ints, enough: float, halt: Ints) -> float:
    """Refill each slot of `chosen` in turn with the best set, until none gains. Returns the weight held."""
    holders, unheld = np.zeros(len(weight), np.int64), weight.copy()
    taken, add = 0.0, runtime_int(1)
    for k in chosen:
        if k >= 0:
            taken += _worth(sets, k, unheld)
            _hold(sets, k, add, weight, holders, unheld)
    slot, settled = 0, 0
    while settled < len(chosen) and taken <= enough and not halted(halt):
        _hold(sets, chosen[slot], -add, weight, holders, unheld)
        before = _worth(sets, chosen[slot], unheld) if chosen[slot] >= 0 else 0.0
        best = before
        for k in range(len(sets.start) - 1):
            gain = _worth(sets, k, unheld)
            if gain > best * (1 + 1e-12):
                best, chosen[slot] = gain, k
        _hold(sets, chosen[slot], add, weight, holders, unheld)
        taken += best - before
        settled = 1 if best > before else settled + 1
        slot = (slot + 1) % len(chosen)
    return taken


class _Node(NamedTuple):
    """One level of the search tree: the weight still free, its tolls, and the sets still in play."""

    weight: Floats
    toll: Floats
    live: Ints


class _Scratch(NamedTuple):
    richness: Floats
    richest: Ints
    holders: Ints
    drift: Floats
    best_toll: Floats
    visits: Floats


@kernel_leaf
def _relax(sets: Sets, node: _Node, count: int, slots: int, work: _Scratch) -> float:
    """The bound at the node's tolls. Leaves the places in `live` of the richest sets, richest first."""
    richness, richest = work.richness, work.richest
    ranked, visits = 0, len(node.weight)
    for place in range(count):
        k = node.live[place]
        worth = richness[place] = _worth(sets, k, node.toll)
        visits += sets.start[k + 1] - sets.start[k]
        if ranked < slots or worth > richness[richest[slots - 1]]:
            ranked = min(ranked + 1, slots)
            at = ranked - 1
            while at > 0 and richness[richest[at - 1]] < worth:
                richest[at] = richest[at - 1]
                at -= 1
            richest[at] = place
    work.visits[0] += visits
    bound = 0.0
    for client in range(len(node.weight)):
        bound += node.weight[client] - node.toll[client]
    for at in range(ranked):
        bound += richness[richest[at]]
    return bound


@kernel_leaf
def _step_tolls(sets: Sets, node: _Node, slots: int, distance: float, work: _Scratch) -> bool:
    """A subgradient step with momentum that aims `distance` lower. False if the tolls cannot move."""
    holders, drift = work.holders, work.drift
    holders[:] = 0
    for slot in range(slots):
        k = node.live[work.richest[slot]]
        for at in range(sets.start[k], sets.start[k + 1]):
            holders[sets.member[at]] += 1
    norm = 0.0
    for client in range(len(holders)):
        push = 1 - holders[client] + 0.6 * drift[client]
        blocked = node.toll[client] >= node.weight[client] if push > 0 else node.toll[client] <= 0
        drift[client] = 0.0 if blocked else push
        norm += node.weight[client] * drift[client] ** 2
    if norm == 0:
        return False
    for client in range(len(holders)):
        moved = node.toll[client] + distance / norm * node.weight[client] * drift[client]
        node.toll[client] = min(max(moved, 0.0), node.weight[client])
    return True


@kernel_leaf
def _drop_hopeless(node: _Node, count: int, slots: int, room: float, work: _Scratch) -> int:
    """Drop each set that would cost the bound more than `room` if it were forced in."""
    needed = work.richness[work.richest[slots - 1]] - room
    kept = 0
    for place in range(count):
        if work.richness[place] >= needed:
            node.live[kept] = node.live[place]
            kept += 1
    return kept


@kernel_leaf
def _bound(
    sets: Sets, node: _Node, count: int, slots: int, needed: float, steps: int, work: _Scratch, effort: Effort
) -> tuple[float, int]:
    """Lower the bound toward `needed`. Returns it, and how many sets could still reach `needed`."""
    best, pace, idle = np.inf, 1.5, 0
    work.drift[:] = 0.0
    copy_into(work.best_toll, node.toll, len(node.toll))
    for _ in range(steps):
        bound = _relax(sets, node, count, slots, work)
        if bound < needed:
            return bound, count
        if bound < best:
            best, idle = bound, 0
            copy_into(work.best_toll, node.toll, len(node.toll))
        else:
            idle += 1
            if idle % 6 == 0:
                pace *= 0.6
        distance = pace * (bound - needed + 0.002 * needed)
        moved = _step_tolls(sets, node, min(slots, count), distance, work)
        if count > slots:
            count = _drop_hopeless(node, count, slots, bound - needed, work)
        if not moved or pace < 0.03 or work.visits[0] > effort.visits or halted(effort.halt):
            break
    copy_into(node.toll, work.best_toll, len(node.toll))
    return _relax(sets, node, count, slots, work), count


@kernel
def _branch_and_bound(sets: Sets, demand: Demand, known: Cover, enough: float, toll: Floats, effort: Effort) -> Cover:
    chosen, taken = known.chosen, known.taken
    r, size, options = len(chosen), len(demand.weight), len(sets.start) - 1
    weights, tolls = np.zeros((r, size)), np.zeros((r, size))
    live, counts = np.empty((r, options), np.int64), np.full(r, options)
    banked, path = np.zeros(r), np.full(r, -1)
    work = _Scratch(np.zeros(options), np.full(r, 0), np.full(size, 0), np.zeros(size), np.zeros(size), np.zeros(1))
    for k in range(options):
        live[0, k] = k
        for at in range(sets.start[k], sets.start[k + 1]):
            client = sets.member[at]
            weights[0, client], tolls[0, client] = demand.weight[client], toll[client]

    depth, at_most, first = 0, np.inf, True
    while depth >= 0:
        node, slots = _Node(weights[depth], tolls[depth], live[depth]), r - depth
        if slots == 1:
            copy_into(node.toll, node.weight, size)  # exact for one set
        needed = taken + demand.grain - banked[depth]
        steps = ROOT_STEPS if first else NODE_STEPS if slots > 1 else 0
        bound, count = _bound(sets, node, counts[depth], slots, needed, steps, work, effort)
        if depth == 0:
            at_most = min(at_most, bound)
        if first:
            copy_into(toll, node.toll, size)
        if bound < needed or count == 0:
            depth, first = depth - 1, False
            continue
        richest = work.richest[0]
        if first or slots == 1 or count <= slots:
            trial = path.copy()
            for slot in range(slots):
                trial[depth + slot] = node.live[work.richest[slot]] if slot < count else -1
            found = improve(sets, demand.weight, trial, enough, effort.halt)
            if found > taken:
                chosen, taken = trial, found
            if taken > enough:
                return Cover(chosen, taken, np.inf)
        first = False
        if slots == 1 or count <= slots:
            depth -= 1
            continue
        if work.visits[0] > effort.visits or halted(effort.halt):
            return Cover(chosen, taken, taken if effort.trusting else max(at_most, taken + demand.grain))
        # Branch: the next level takes the richest set, and this one goes on without it.
        path[depth] = k = node.live[richest]
        node.live[richest] = node.live[count - 1]
        counts[depth] = counts[depth + 1] = count - 1
        banked[depth + 1] = banked[depth] + _worth(sets, k, node.weight)
        depth += 1
        copy_into(live[depth], node.live, count - 1)
        copy_into(weights[depth], node.weight, size)
        copy_into(tolls[depth], node.toll, size)
        for at in range(sets.start[k], sets.start[k + 1]):
            weights[depth, sets.member[at]] = tolls[depth, sets.member[at]] = 0.0
    return Cover(chosen, taken, taken)


@kernel_glue
def best_cover(sets: Sets, demand: Demand, r: int, enough: float, toll: Floats, effort: Effort) -> Cover:
    """The heaviest r sets, or the first choice found that holds more than `enough`.

    `toll` is the starting point of the bound, and is left at the root's best for a similar problem.
    """
    size, options = len(demand.weight), len(sets.start) - 1
    chosen = np.full(r, -1)
    taken = improve(sets, demand.weight, chosen, enough, effort.halt)
    if taken > enough or halted(effort.halt):
        return Cover(chosen, taken, np.inf)
    if r <= 1 or options <= r:
        return Cover(chosen, taken, taken)
    if r > 3 and sets.start[-1] <= SPARSE_OVERLAP * size and options <= MOST_DIAGRAM_SETS:
        most = cover_by_diagram(sets.start, sets.member, demand.weight, chosen)
        if most >= 0:
            return Cover(chosen, most, most if most <= enough else np.inf)
    return _branch_and_bound(sets, demand, Cover(chosen, taken, np.inf), enough, toll, effort)
