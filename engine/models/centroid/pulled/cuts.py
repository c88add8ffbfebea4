"""Linear bounds on what the leader keeps against one reply, which are tight at a fractional plan.

They are those of `capture`, with each client's level given as a pull. The best level for a fractional plan does not
depend on the reply: it is the pull at which the plan's stores, the strongest first, add up to one whole store.
"""

import math

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.pulled.board import Board, Rule, joined, kept_by, no_pull, ratio, share
from engine.models.centroid.pulled.pool import Blend
from engine.search.kernels import kernel, kernel_leaf, kernel_sum

TRACE = 1e-6  # of a store
# Below any store's pull, and far below the least that the rivals are given.
LOWEST, LOWEST_LOG = 1e-250, -1e301


@kernel_sum
def _next_strongest(board: Board, sites: Ints, x: Floats, ceiling: Floats, found: Floats) -> None:
    """For each client: the strongest pull under its ceiling, the x that has it, and the sum of x by pull over it."""
    top, mass, below, steep = found[0], found[1], found[2], board.rule.steep
    for client in range(len(top)):
        top[client], mass[client], below[client] = no_pull(steep), 0.0, 0.0
    for at in range(len(sites)):
        if x[at] > TRACE:
            pull, part = board.pull[sites[at]], x[at]
            for client in range(len(top)):
                own, best, so_far = pull[client], top[client], mass[client]
                ahead = (own < ceiling[client]) & (own > best)
                mass[client] = part if ahead else so_far + (part if own == best else 0.0)
                top[client] = own if ahead else best
    for at in range(len(sites) * board.rule.summed):
        if x[at] > TRACE:
            pull, part = board.pull[sites[at]], x[at]
            for client in range(len(top)):
                below[client] += part * ratio(pull[client], top[client], steep) if pull[client] <= top[client] else 0.0


@kernel_leaf
def _level(rule: Rule, base: float, last: float, rest: float, top: float, mass: float, below: float) -> float:
    """The client's level, if it is reached with `rest` of a store still to be found. Otherwise NaN."""
    if rule.summed:
        if top == no_pull(rule.steep):
            return top
        if below < rest - TRACE:
            return np.nan
        return top + math.log(below / rest) if rule.steep else top * below / rest
    if rest < TRACE:  # any level between two stores is tight, and the middle stays nearly so when they move
        return (last + max(top, base)) / 2 if rule.steep else math.sqrt(last * max(top, base))
    return max(top, base) if top <= base or mass > rest + TRACE else np.nan


@kernel
def set_levels(board: Board, base: Floats, sites: Ints, x: Floats, level: Floats, blend: Blend) -> None:
    """The levels for x beside the pull `base` of the stores that are sure. `blend` gets x as the follower sees it."""
    clients, layers, rule = len(base), len(blend.weight), board.rule
    found, ceiling, rest = np.empty((3, clients)), np.full(clients, np.inf), np.ones(clients)
    blend.weight.fill(0.0)
    blend.pull.fill(0.0)
    unsettled = clients
    while unsettled:
        _next_strongest(board, sites, x, ceiling, found)
        for client in range(clients):
            if ceiling[client] == -np.inf:
                continue
            top, mass = found[0, client], found[1, client]
            own = _level(rule, base[client], ceiling[client], rest[client], top, mass, found[2, client])
            ceiling[client] = top
            if not math.isnan(own):
                top = level[client] = max(own, LOWEST_LOG if rule.steep else LOWEST)
                mass, ceiling[client], unsettled = rest[client], -np.inf, unsettled - 1
            if mass > TRACE:
                layer = min(int((1 - rest[client] + mass / 2) * layers), layers - 1)
                blend.weight[layer, client] += mass
                blend.pull[layer, client] += mass * joined(base[client], top, rule)
            rest[client] -= mass
    for layer in range(layers):
        for client in range(clients):
            blend.pull[layer, client] /= max(blend.weight[layer, client], TRACE)
            blend.weight[layer, client] *= board.weight[client]


@kernel_sum
def _slope(board: Board, pull: Floats, theirs: Floats, base: Floats, level: Floats, lines: Floats) -> float:
    weight, intercept, tangent, rule, total = board.weight, lines[0], lines[1], board.rule, 0.0
    if rule.steep:
        for client in range(len(pull)):
            if pull[client] >= level[client]:
                own = share(joined(base[client], pull[client], rule), theirs[client], rule.steep)
                total += weight[client] * (own - intercept[client])
            elif rule.summed:
                total += weight[client] * tangent[client] * math.exp(pull[client] - level[client])
    elif rule.summed:
        for client in range(len(pull)):
            ours, along = base[client] + pull[client], tangent[client] * pull[client]
            alone = ours / (ours + theirs[client]) - intercept[client]
            total += weight[client] * (alone if pull[client] >= level[client] else along)
    else:
        for client in range(len(pull)):
            total += weight[client] * max(pull[client] / (pull[client] + theirs[client]) - intercept[client], 0.0)
    return total


@kernel
def write_cut(board: Board, theirs: Floats, base: Floats, level: Floats, sites: Ints, slope: Floats) -> float:
    """Against the pull `theirs`, any plan keeps at most the constant returned and the slopes of its sites."""
    lines, rule, constant = np.zeros((2, len(base))), board.rule, 0.0
    for client in range(len(base)):
        ours = joined(base[client], level[client], rule)
        lines[0, client] = share(ours, theirs[client], rule.steep)
        if rule.summed:
            rise = lines[0, client] * (1 - lines[0, client]) * ratio(level[client], ours, rule.steep)
            lines[0, client] -= rise
            lines[1, client] = rise if rule.steep else rise / level[client]
        constant += board.weight[client] * lines[0, client]
    for at in range(len(sites)):
        slope[at] = _slope(board, board.pull[sites[at]], theirs, base, level, lines)
    return constant


@kernel_leaf
def blocking_gain(board: Board, site: int, theirs: Floats) -> float:
    """The most that the leader gains because a reply loses this site to it, where sites are not shared."""
    return kept_by(board.weight, board.pull[site], theirs, board.rule.steep)
