"""Branch and bound over boxes: open or close a site, or halve an open site's price interval."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.pricing.bounds import CLOSED, FREE, OPEN, Box, Relaxed, box_in, lower_bound_toward, worth_curve
from engine.models.pricing.revenue import MILL, UNIFORM, Buyers, new_till, polish
from engine.search.kernels import copy_into, halted, kernel, kernel_leaf

ROOT_STEPS = 200
NODE_STEPS = 8
# An open site's interval is split before any more sites are chosen while it is wider than this share of its top.
WIDE = 0.3
# Under one common price, the interval is split down to this share before any site is chosen.
WIDE_UNIFORM = 0.003


class Rules(NamedTuple):
    """With `whole_prices` the data are whole numbers, so some best plan has whole prices too."""

    p: int
    whole_prices: bool


@kernel_leaf
def _narrow_prices(buyers: Buyers, box: Box, site: int, least: float, whole: bool, work: Relaxed) -> None:
    """Cut from both ends of a site's interval the prices at which it is worth less than `least`."""
    points = worth_curve(buyers.weight, box, site, work)
    price, worth = work.curve_price, work.curve_worth
    top, bottom = 0, points - 1
    while top < bottom and worth[top] < least:
        top += 1
    while bottom > top and worth[bottom] < least:
        bottom -= 1
    low = price[bottom]
    if bottom + 1 < points and worth[bottom] >= least:  # between two points the worth lies under their chord
        low -= (low - price[bottom + 1]) * (worth[bottom] - least) / (worth[bottom] - worth[bottom + 1])
    box.low[site] = max(box.low[site], math.ceil(low - 1e-7) if whole else low)
    box.high[site] = max(price[top], box.low[site])


@kernel_leaf
def _narrow(buyers: Buyers, box: Box, rules: Rules, room: float, count: int, work: Relaxed) -> None:
    """Rule out whatever would lower the bound by more than `room`."""
    p, ranked, worth = rules.p, work.ranked, work.worth
    full = box.status[ranked[p - 1]] == OPEN
    for at in range(count):
        site = ranked[at]
        least = worth[ranked[min(at, p - 1)]] - room
        if at >= p and (full or worth[site] < least):
            box.status[site] = CLOSED
            continue
        if at < p and (count == p or worth[ranked[p]] < least):
            box.status[site] = OPEN
        if buyers.policy == MILL and least > 0:
            _narrow_prices(buyers, box, site, least, rules.whole_prices, work)


@kernel_leaf
def _each_at_its_limit(buyers: Buyers, p: int, work: Relaxed) -> float:
    """With all p sites open, a bound that needs no tolls and closes in on the truth as the intervals shrink."""
    most = work.drift
    most[:] = 0.0
    for site in work.ranked[:p]:
        for at in range(work.start[site], work.start[site + 1]):
            most[work.client[at]] = max(most[work.client[at]], buyers.weight[work.client[at]] * work.limit[at])
    return most.sum()


@kernel_leaf
def _split(buyers: Buyers, box: Box, other: Box, rules: Rules, work: Relaxed) -> bool:
    """Make two halves of a box and its copy. False if nothing is left to decide."""
    free, widest, most = -1, -1, 0.0
    for site in work.ranked[: rules.p]:
        if box.status[site] == FREE:
            free = site if free < 0 else free
        elif box.high[site] - box.low[site] > buyers.tie:
            at_stake = (box.high[site] - box.low[site]) * (work.start[site + 1] - work.start[site])
            if at_stake > most:
                widest, most = site, at_stake
    if buyers.policy == UNIFORM and free >= 0 and box.high[free] - box.low[free] > WIDE_UNIFORM * box.high[free]:
        middle = (box.low[free] + box.high[free]) / 2
        box.high[:], other.low[:] = middle, middle
    elif (
        buyers.policy == MILL
        and widest >= 0
        and (free < 0 or box.high[widest] - box.low[widest] > WIDE * box.high[widest])
    ):
        middle = (box.low[widest] + box.high[widest]) / 2
        box.high[widest] = math.floor(middle) if rules.whole_prices else middle
        other.low[widest] = box.high[widest] + rules.whole_prices
    elif free >= 0:
        box.status[free], other.status[free] = CLOSED, OPEN
    else:
        return False
    return True


@kernel
def explore(
    buyers: Buyers, rules: Rules, stack: Floats, needed: float, nodes: int, work: Relaxed, halt: Ints
) -> tuple[int, int, float, Ints, Floats]:
    """Search depth first from the box in `stack[0]`, for so many nodes or until a plan earns `needed`.

    Returns the number of boxes left on the stack, the nodes visited, and the last plan tried with its revenue.
    """
    sites, till, size = len(buyers.idle), new_till(buyers), stack.shape[1]
    chosen, price, value = np.full(rules.p, 0), np.zeros(rules.p), -1.0
    depth, visited = 1, 0
    while 0 < depth < len(stack) and visited < nodes and value < needed and not halted(halt):
        depth -= 1
        row = stack[depth]
        if row[0] < needed:
            continue
        box, visited = box_in(row, sites), visited + 1
        steps = ROOT_STEPS if row[0] == np.inf else NODE_STEPS
        bound, count = lower_bound_toward(buyers, box, rules.p, needed, steps, work, halt)
        row[0] = min(row[0], bound)
        if bound < needed:
            continue
        _narrow(buyers, box, rules, bound - needed, count, work)
        opened = 0
        for slot in range(rules.p):
            site = chosen[slot] = work.ranked[slot]
            price[slot] = work.price[site]
            opened += box.status[site] == OPEN
        if opened == rules.p:
            for site in work.ranked[rules.p : count]:
                box.status[site] = CLOSED
            row[0] = min(row[0], _each_at_its_limit(buyers, rules.p, work))
            value = polish(buyers, chosen, price, till)
        copy_into(stack[depth + 1], row, size)
        if _split(buyers, box, box_in(stack[depth + 1], sites), rules, work):
            depth += 2
    return depth, visited, value, chosen, price
