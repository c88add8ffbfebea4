"""The most that options with additive gains can bring: one for each site, so many sites, within a budget.

The budget is relaxed by charging a rate for each unit of cost. Any rate gives a valid bound.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints
from engine.search.kernels import kernel, runtime_int, sort_by_key

MOST_RATES = 20


class Shelf(NamedTuple):
    """Options in order of site. `more` sites must open, or any number if it is negative."""

    site: Ints
    gain: Floats
    cost: Floats
    required: Bools
    more: int
    budget: float


class Packing(NamedTuple):
    """`chosen` holds places on the shelf, required sites first. `if_taken` bounds each option's best plan."""

    bound: float
    chosen: Ints
    if_taken: Floats


@kernel
def _pack_at(shelf: Shelf, rate: float) -> Packing:
    size = len(shelf.site)
    net, keys, items = np.empty(size), np.empty(2 * size), np.empty(2 * size, np.int64)
    sites = runtime_int(0)
    for at in range(size):
        net[at] = shelf.gain[at] - rate * shelf.cost[at]
        if not at or shelf.site[at] != shelf.site[at - 1]:
            items[sites] = at
            sites += 1
        elif net[at] > net[items[sites - 1]]:
            items[sites - 1] = at
    wanted, required = 0, 0
    for place in range(sites):
        keys[place] = -np.inf if shelf.required[shelf.site[items[place]]] else -net[items[place]]
        wanted += keys[place] < 0
        required += keys[place] == -np.inf
    sort_by_key(keys, items, sites)
    wanted = wanted if shelf.more < 0 else shelf.more
    if wanted > sites or required < np.count_nonzero(shelf.required):
        return Packing(-np.inf, items[:0], net)
    bound = rate * shelf.budget
    # Taking an option displaces its own site's choice, or else the weakest choice.
    displaced = np.full(len(shelf.required), -keys[wanted - 1] if shelf.more > 0 else 0.0)
    for at in items[:wanted]:
        bound += net[at]
        displaced[shelf.site[at]] = net[at]
    for at in range(size):
        net[at] += bound - displaced[shelf.site[at]]
    return Packing(bound, items[:wanted], net)


@kernel
def pack(shelf: Shelf, needed: float) -> Packing:
    """The packing at the rate that gives the lowest bound, or the first whose bound is below `needed`."""
    best = packing = _pack_at(shelf, 0.0)
    # The bound is convex in the rate. Keep a packing over budget and one within it, and try where their lines cross.
    over_gain, over_cost, within_gain, within_cost, rate = 0.0, 0.0, 0.0, 0.0, 0.0
    for _ in range(MOST_RATES):
        gained, spent = 0.0, 0.0
        for at in packing.chosen:
            gained, spent = gained + shelf.gain[at], spent + shelf.cost[at]
        if best.bound < needed or spent == shelf.budget or (spent < shelf.budget and rate == 0):
            break
        if spent > shelf.budget:
            over_gain, over_cost = gained, spent
        else:
            within_gain, within_cost = gained, spent
        crossing = max((over_gain - within_gain) / (over_cost - within_cost), 0.0)
        if crossing == rate:
            break
        rate = crossing
        packing = _pack_at(shelf, rate)
        if packing.bound < best.bound:
            best = packing
    return best
