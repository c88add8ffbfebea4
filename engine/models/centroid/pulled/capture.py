"""Which sites take most from an opponent who stays put: the follower's problem, by branch and bound.

Each client gets a level, a share at which it is valued whatever opens, and a site scores what it offers above the
levels. The levels and the best few scores bound every choice, and subgradient steps lower that bound. Under
`strongest` this is the Lagrangian bound of the p-median. Under `proportional` a share is concave in the summed odds:
a weak site scores along the tangent at the level, and one that passes the level alone scores its own share.

Weights are scaled up and each term is rounded to a whole number. Sums are then exact in any order, so vector
instructions of any width take the same path, and effort is counted in terms, not seconds.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.pulled.board import Board, among, ratio
from engine.search.kernels import copy_into, halted, kernel, kernel_leaf, kernel_sum, runtime_int, sort_by_key

WHOLE = 2.0**48  # all the weight, as scaled
SLACK = 1e-10 * WHOLE
LONGEST_ODDS = 1e15
ROOT_STEPS, NODE_STEPS = 400, 30
# What the loops that are not vectorised cost in one step, in terms for each client.
STEP_OVERHEAD = 30


class Contest(NamedTuple):
    """`offer` is sites by clients: the odds against the opponent if pulls are `summed`, and else the share.

    `held` is the same for the stores that are open already. `meter` holds the effort left.
    """

    offer: Floats
    held: Floats
    weight: Floats
    summed: bool
    meter: Floats
    halt: Ints


class Node(NamedTuple):
    """The first `size[0]` of `sites` may still open."""

    held: Floats
    level: Floats
    sites: Ints
    size: Ints


@kernel_leaf
def write_offers(out: Floats, pull: Floats, opponent: Floats, board: Board) -> None:
    summed, steep = board.rule.summed, board.rule.steep
    for row in range(len(pull)):
        for client in range(len(opponent)):
            odds = ratio(pull[row, client], opponent[client], steep)
            odds = odds if odds < LONGEST_ODDS else LONGEST_ODDS
            out[row, client] = odds if summed else odds / (1 + odds)


@kernel_sum
def _taken(contest: Contest, held: Floats, site: int) -> float:
    """With one more site open."""
    weight, offer, total = contest.weight, contest.offer[site], 0.0
    if contest.summed:
        for client in range(len(weight)):
            odds = held[client] + offer[client]
            total += np.rint(weight[client] * odds / (1 + odds))
    else:
        for client in range(len(weight)):
            total += np.rint(weight[client] * max(held[client], offer[client]))
    contest.meter[0] -= len(weight)
    return total


@kernel_leaf
def _open(contest: Contest, held: Floats, site: int) -> None:
    offer = contest.offer[site]
    for client in range(len(held)):
        held[client] = held[client] + offer[client] if contest.summed else max(held[client], offer[client])
    contest.meter[0] -= len(held)


@kernel_leaf
def _hold(contest: Contest, held: Floats, chosen: Ints, but: int) -> None:
    copy_into(held, contest.held, len(held))
    for slot in range(len(chosen)):
        if slot != but:
            _open(contest, held, chosen[slot])


@kernel_leaf
def _refill(contest: Contest, held: Floats, chosen: Ints, slot: int, sites: Ints, least: float) -> float:
    """Give a slot the best of the sites, if one takes more than `least`."""
    _hold(contest, held, chosen, slot)
    for site in sites:
        value = _taken(contest, held, site)
        if value > least and not among(site, chosen):
            least, chosen[slot] = value, site
    return least


@kernel_leaf
def _spent(contest: Contest) -> bool:
    return contest.meter[0] <= 0 or halted(contest.halt)


@kernel
def choose_greedily(contest: Contest, sites: Ints, count: int) -> Ints:
    """The best site each time. Gains only fall, so a site whose last gain was too small is not tried again."""
    chosen, held, gain = np.empty(count, np.int64), contest.held.copy(), np.full(len(sites), np.inf)
    taken = 0.0
    for slot in range(count):
        best, most = 0, -np.inf
        for at in range(len(sites)):
            if gain[at] > most and (most == -np.inf or not halted(contest.halt)):
                gain[at] = _taken(contest, held, sites[at]) - taken
                if gain[at] > most:
                    best, most = at, gain[at]
        chosen[slot], gain[best], taken = sites[best], -np.inf, taken + most
        _open(contest, held, sites[best])
    return chosen


@kernel
def swap(contest: Contest, chosen: Ints, sites: Ints) -> float:
    """Improve the choice by single swaps. Returns what it takes."""
    held, slot, idle = np.empty(len(contest.held)), runtime_int(0), 0
    _hold(contest, held, chosen, slot)
    taken = _taken(contest, held, chosen[slot])
    while idle < len(chosen) and not _spent(contest):
        before = chosen[slot]
        value = _refill(contest, held, chosen, slot, sites, taken + SLACK / 8)
        taken, idle = (taken, idle + 1) if chosen[slot] == before else (value, 1)
        slot = (slot + 1) % len(chosen)
    return taken


@kernel_sum
def _set_levels(contest: Contest, held: Floats, level: Floats, lines: Floats) -> float:
    """What the clients are worth whatever opens. `lines` gets each one's intercept, slope and point of tangency."""
    total = 0.0
    for client in range(len(held)):
        if contest.summed:
            reach = max(level[client] / (1 - level[client] + 1 / LONGEST_ODDS) - held[client], 0.0)
            rest = 1 / (1 + held[client] + reach)
            level[client] = 1 - rest
            lines[0, client], lines[1, client], lines[2, client] = 1 - rest - rest * rest * reach, rest * rest, reach
        else:
            level[client] = lines[0, client] = max(level[client], held[client])
        total += np.rint(contest.weight[client] * lines[0, client])
    return total


@kernel_sum
def _score(contest: Contest, held: Floats, lines: Floats, site: int) -> float:
    weight, offer, total = contest.weight, contest.offer[site], 0.0
    intercept, slope, reach = lines[0], lines[1], lines[2]
    if contest.summed:
        for client in range(len(weight)):
            odds = held[client] + offer[client]
            alone, along = odds / (1 + odds) - intercept[client], slope[client] * offer[client]
            total += np.rint(weight[client] * (alone if offer[client] >= reach[client] else along))
    else:
        for client in range(len(weight)):
            total += np.rint(weight[client] * max(offer[client] - intercept[client], 0.0))
    return total


@kernel_sum
def _steer(contest: Contest, node: Node, lines: Floats, need: int, heading: Floats, fresh: float) -> float:
    """Turn the heading toward raising the levels of clients that are counted more than once. Returns its norm."""
    for client in range(len(heading)):
        heading[client] = (1 - fresh) * heading[client] - fresh
    for site in node.sites[:need]:
        offer = contest.offer[site]
        if contest.summed:
            for client in range(len(heading)):
                heading[client] += fresh * min(offer[client] / (lines[2, client] + 1e-300), 1.0)
        else:
            for client in range(len(heading)):
                heading[client] += fresh * (offer[client] > lines[0, client])
    norm = 1.0
    for client in range(len(heading)):
        movable = heading[client] > 0 or (
            lines[2, client] > 0 if contest.summed else lines[0, client] > node.held[client]
        )
        norm += np.rint(contest.weight[client] * heading[client] ** 2 / 64) * movable
    return 64 * norm


@kernel
def _tighten(
    contest: Contest, node: Node, path: Ints, depth: int, best: Ints, taken: float, steps: int
) -> tuple[float, float, int]:
    """Bound a node and drop its hopeless sites. Returns the bound, the best value met, and the site to branch on."""
    clients, need, sites = len(node.held), len(path) - depth, node.sites
    lines, heading, held = np.empty((3, clients)), np.zeros(clients), np.empty(clients)
    loss, usage = np.empty(len(sites)), np.zeros(len(contest.offer))
    level, bound, pace, stale, sure = node.level.copy(), np.inf, 1.0, 0, -1
    if need == 1:  # with the levels at the shares held, each score is a site's true gain
        level.fill(0.0)
    for step in range(steps):
        size, value = node.size[0], _set_levels(contest, node.held, level, lines)
        for at in range(size):
            loss[at] = -_score(contest, node.held, lines, sites[at])
        contest.meter[0] -= clients * (size + need + STEP_OVERHEAD)
        sort_by_key(loss, sites, size)
        for at in range(need):
            value, path[depth + at] = value - loss[at], sites[at]
        _hold(contest, held, path, runtime_int(0))
        found = _taken(contest, held, path[0])
        if found > taken:
            taken = found
            copy_into(best, path, len(path))
        stale += 1
        if value < bound:
            bound, stale = value, 0
            copy_into(node.level, level, clients)
        while size > need and value + loss[need - 1] - loss[size - 1] <= taken + SLACK:
            size -= 1
        node.size[0] = size
        if size == need or need == 1 or bound <= taken + SLACK:
            return taken, taken, -1
        if value + loss[0] - loss[need] <= taken + SLACK:
            sure = sites[0]
        if stale >= 8:
            pace, stale = pace / 2, 0
        if _spent(contest) or pace < 1e-3 or sure >= 0:
            break
        fresh = max(1 / (step + 1), 0.3)
        length = pace * fresh * (value - taken) / _steer(contest, node, lines, need, heading, fresh)
        for client in range(clients):
            level[client] = min(max(level[client] + length * heading[client], 0.0), 1.0)
        for at in range(size):
            usage[sites[at]] += max(1 / (step + 1), 0.1) * ((at < need) - usage[sites[at]])
    if sure >= 0:
        return bound, taken, sure
    found = swap(contest, path, sites[: node.size[0]]) if steps > NODE_STEPS else 0.0
    if found > taken:
        taken = found
        copy_into(best, path, len(path))
    branch = sites[0]
    for site in sites[: node.size[0]]:
        if abs(usage[site] - 0.6) < abs(usage[branch] - 0.6):
            branch = site
    return bound, taken, branch


@kernel
def prove(contest: Contest, best: Ints, taken: float, candidates: Ints, enough: float) -> tuple[float, float]:
    """Improve `best` until it is proved, takes `enough`, or effort runs out. Returns what it takes, and a bound."""
    count, clients = len(best), len(contest.held)
    held, level, bounds = np.empty((count, clients)), np.empty((count, clients)), np.full(count, WHOLE)
    sites, size = np.empty((count, 2 * len(candidates)), np.int64), np.full((count, 1), len(candidates))
    opened, path, depth, steps = best.copy(), best.copy(), runtime_int(0), runtime_int(ROOT_STEPS)
    copy_into(sites[0], candidates, len(candidates))
    copy_into(held[0], contest.held, clients)
    _hold(contest, level[0], best, runtime_int(-1))
    for client in range(clients * contest.summed):
        level[0, client] /= 1 + level[0, client]
    while depth >= 0 and taken < enough and not _spent(contest):
        copy_into(path, opened, depth)
        node = Node(held[depth], level[depth], sites[depth], size[depth])
        before = contest.meter[0]
        bound, taken, branch = _tighten(contest, node, path, depth, best, taken, steps)
        bounds[depth] = min(bounds[depth], bound)
        # A site that must open cuts the first steps short, so they go on below it.
        steps = max(steps - int((before - contest.meter[0]) / (clients * (node.size[0] + STEP_OVERHEAD))), NODE_STEPS)
        if bounds[depth] <= taken + SLACK:
            depth -= 1
            continue
        left = 0
        for site in node.sites[: node.size[0]]:
            if site != branch:
                sites[depth, left] = sites[depth + 1, left] = site
                left += 1
        size[depth, 0] = size[depth + 1, 0] = left
        opened[depth], bounds[depth + 1] = branch, bounds[depth]
        copy_into(level[depth + 1], level[depth], clients)
        copy_into(held[depth + 1], held[depth], clients)
        depth += 1
        _open(contest, held[depth], branch)
    return taken, taken if depth < 0 else max(bounds[0], taken)
