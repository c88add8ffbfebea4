"""The pulls as kernels see them, and the few sums that are made of them."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import copy_into, kernel_leaf, kernel_sum

# If the logarithms of one client's pulls spread wider than this, plain numbers cannot hold them.
WIDEST_SPREAD = 300.0
# The rivals never pull less than this, so that no share is 0/0.
FAINTEST, FAINTEST_LOG = 1e-200, -1e300


class Rule(NamedTuple):
    """A side's pulls are `summed`, or else its strongest counts. On a `steep` market they are kept as logarithms."""

    summed: bool
    steep: bool
    shared_sites: bool


class Board(NamedTuple):
    """`pull` is sites by clients, and `rival` the standing rivals' pull together."""

    pull: Floats
    rival: Floats
    weight: Floats
    rule: Rule


def board_of(log_pull: Floats, log_rival: Floats, weight: Floats, *, summed: bool, shared_sites: bool) -> Board:
    top = np.maximum(log_pull.max(axis=0), log_rival)
    top[np.isinf(top)] = 0
    pull, rival = np.ascontiguousarray(log_pull - top), log_rival - top
    if any(own.min(where=np.isfinite(own), initial=0) < -WIDEST_SPREAD for own in (pull, rival)):
        return Board(pull, rival.clip(min=FAINTEST_LOG), weight, Rule(summed, True, shared_sites))
    return Board(np.exp(pull, out=pull), np.exp(rival).clip(min=FAINTEST), weight, Rule(summed, False, shared_sites))


@kernel_leaf
def share(ours: float, theirs: float, steep: bool) -> float:
    return 1 / (1 + math.exp(theirs - ours)) if steep else ours / (ours + theirs)


@kernel_leaf
def ratio(pull: float, other: float, steep: bool) -> float:
    return math.exp(pull - other) if steep else pull / other


@kernel_leaf
def no_pull(steep: bool) -> float:
    return -np.inf if steep else 0.0


@kernel_leaf
def joined(one: float, other: float, rule: Rule) -> float:
    low, high = min(one, other), max(one, other)
    if not rule.steep:
        return one + other if rule.summed else high
    return high + math.log1p(math.exp(low - high)) if rule.summed and low > high - 40 else high


@kernel_leaf
def join(out: Floats, one: Floats, other: Floats, rule: Rule) -> None:
    """The pull of two groups of stores on the same side. `out` may be `one`."""
    if not rule.summed:
        for client in range(len(out)):
            out[client] = max(one[client], other[client])
    elif not rule.steep:
        for client in range(len(out)):
            out[client] = one[client] + other[client]
    else:
        for client in range(len(out)):
            out[client] = joined(one[client], other[client], rule)


@kernel_leaf
def our_pull(out: Floats, board: Board, sites: Ints, but: int) -> None:
    """Of all the sites but the one in that slot."""
    for client in range(len(out)):
        out[client] = no_pull(board.rule.steep)
    for slot in range(len(sites)):
        if slot != but:
            join(out, out, board.pull[sites[slot]], board.rule)


@kernel_leaf
def their_pull(out: Floats, board: Board, sites: Ints, but: int) -> None:
    """Of the standing rivals, and all the sites but the one in that slot."""
    copy_into(out, board.rival, len(out))
    for slot in range(len(sites)):
        if slot != but:
            join(out, out, board.pull[sites[slot]], board.rule)


@kernel_sum
def kept_by(weight: Floats, ours: Floats, theirs: Floats, steep: bool) -> float:
    total = 0.0
    if steep:
        for client in range(len(weight)):
            total += weight[client] / (1 + math.exp(theirs[client] - ours[client]))
    else:
        for client in range(len(weight)):
            total += weight[client] * ours[client] / (ours[client] + theirs[client])
    return total


@kernel_leaf
def among(site: int, sites: Ints) -> bool:
    found = False
    for other in sites:
        found |= other == site
    return found
