"""Maximum cover by dynamic programming, for sets that overlap only their neighbours.

A good leader leaves the follower many small, interlocking regions, on which a Lagrangian bound is weak.
But taken in a good order, few clients are ever shared between the sets behind and the sets ahead. All that
matters about past choices is which of those clients are won, so the choices merge into a narrow diagram.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import kernel, kernel_leaf, runtime_int

MOST_SHARED = 62  # each shared client is one bit of a state
MOST_STATES = 6000
TABLE_BITS = 12
WIDEST_LAYER = 1 << (TABLE_BITS - 2)


class Diagram(NamedTuple):
    """For each state: the set to decide on, the state after skipping it and after taking it, and the gain."""

    option: Ints
    skip: Ints
    take: Ints
    gain: Floats


@kernel
def _narrow_order(start: Ints, member: Ints, uses: Ints) -> Ints:
    """Greedily, the set that starts on the fewest clients and does most to finish those already started."""
    order, left = np.arange(len(start) - 1), uses.copy()
    cost = np.empty(len(uses))
    for client in range(len(uses)):
        cost[client] = 1.0 if uses[client] > 1 else 0.0
    for step in range(len(order)):
        best, least = step, np.inf
        for place in range(step, len(order)):
            total = 0.0
            for at in range(start[order[place]], start[order[place] + 1]):
                total += cost[member[at]]
            if total < least:
                best, least = place, total
        order[step], order[best] = order[best], order[step]
        for at in range(start[order[step]], start[order[step] + 1]):
            left[member[at]] -= 1
            cost[member[at]] = -1 / max(left[member[at]], 1)
    return order


@kernel_leaf
def _state_for(mask: int, won: Ints, table: Ints, layer: int, count: int) -> int:
    """The state from `layer` on in which these clients are won. If there is none it becomes state `count`."""
    slot = (mask * 0x1E3779B97F4A7C15 >> 50) & (len(table) - 1)
    while table[slot] >= layer:
        if won[table[slot]] == mask:
            return table[slot]
        slot = (slot + 1) & (len(table) - 1)
    table[slot], won[count] = count, mask
    return count


@kernel
def _build(start: Ints, member: Ints, weight: Floats, diagram: Diagram) -> int:
    """Fill the diagram. Returns the number of its last state, or -1 if it would be too large."""
    uses = np.full(len(weight), 0)
    for at in range(start[-1]):
        uses[member[at]] += 1
    bit, won = np.full(len(weight), 0), np.empty(MOST_STATES, np.int64)
    table = np.zeros(1 << TABLE_BITS, np.int16)
    won[0], in_use, layer, count = 0, runtime_int(0), runtime_int(0), runtime_int(1)
    for k in _narrow_order(start, member, uses):
        held = 0
        for at in range(start[k], start[k + 1]):
            if not bit[member[at]]:
                bit[member[at]] = ~in_use & (in_use + 1)
                in_use |= bit[member[at]]
                if in_use >> MOST_SHARED:
                    return -1
            held |= bit[member[at]]
        for at in range(start[k], start[k + 1]):
            uses[member[at]] -= 1
            if not uses[member[at]]:
                in_use ^= bit[member[at]]
        following = count
        if following - layer > WIDEST_LAYER or count + 2 * (following - layer) > MOST_STATES:
            return -1
        for state in range(layer, following):
            gain = 0.0
            for at in range(start[k], start[k + 1]):
                gain += weight[member[at]] * (won[state] & bit[member[at]] == 0)
            diagram.option[state], diagram.gain[state] = k, gain
            skip = diagram.skip[state] = _state_for(won[state] & in_use, won, table, following, count)
            count += skip == count
            take = diagram.take[state] = _state_for((won[state] | held) & in_use, won, table, following, count)
            count += take == count
        layer = following
    return layer


@kernel
def cover_by_diagram(start: Ints, member: Ints, weight: Floats, chosen: Ints) -> float:
    """Put the best sets in `chosen` and return their weight, or return -1 if the sets overlap too much."""
    links = np.empty((3, MOST_STATES), np.int64)
    diagram = Diagram(links[0], links[1], links[2], np.empty(MOST_STATES))
    last = _build(start, member, weight, diagram)
    if last < 0:
        return -1.0
    r = len(chosen)
    ahead = np.zeros((last + 1, r + 1))  # the most still to be won from a state, by the slots left
    for state in range(last - 1, -1, -1):
        skip, take, gain = diagram.skip[state], diagram.take[state], diagram.gain[state]
        for slots in range(r):
            ahead[state, slots + 1] = max(ahead[skip, slots + 1], gain + ahead[take, slots])
    chosen[:] = -1
    state, slots = 0, r
    while state < last:
        if ahead[state, slots] > ahead[diagram.skip[state], slots]:
            slots -= 1
            chosen[slots], state = diagram.option[state], diagram.take[state]
        else:
            state = diagram.skip[state]
    return ahead[0, r]
