"""Branch and bound over boxes: open or close a site, or halve an open site's price interval."""

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.pricing.bounds import (
    ANY_COUNT,
    CLOSED,
    FREE,
    NEW,
    OPEN,
    Box,
    Relaxed,
    Rules,
    box_in,
    lower_bound_toward,
    worth_curve,
)
from engine.models.pricing.buyers import MILL, UNIFORM, Buyers, rent_of, step_down, step_up
from engine.models.pricing.revenue import new_till, polish
from engine.search.kernels import copy_into, halted, kernel, kernel_leaf

STACK_DEPTH = 200
ROOT_STEPS = 200
NODE_STEPS = 8
# An open site's interval is split before any more sites are chosen while it is wider than this share of its top margin.
WIDE = 0.3
# With a free count, deciding sites earlier prunes more, but for those that the bound leaves out.
WIDE_ANY_COUNT = 0.6
# Under one common price, the interval is split down to this share before any site is chosen.
WIDE_UNIFORM = 0.003


def whole_box(buyers: Buyers, rules: Rules, status: Floats) -> Floats:
    """The row of the box that holds every price."""
    sites, clients = buyers.ceiling.shape
    row = np.zeros(1 + 3 * sites + clients)
    row[0], box = np.inf, box_in(row, sites)
    box.status[:] = status
    box.low[:] = step_up(buyers.lowest, rules.spacing)
    box.high[:] = buyers.idle if buyers.policy == MILL else buyers.idle.max()
    box.toll[:] = (buyers.ceiling.max(axis=0).clip(min=buyers.cost) + buyers.cost) / 2
    return row


@kernel_leaf
def _narrow_prices(buyers: Buyers, box: Box, site: int, least: float, spacing: float, work: Relaxed) -> None:
    """Cut from both ends of a site's interval the prices at which it is worth less than `least` before rent."""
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
    box.low[site] = max(box.low[site], step_up(low - 1e-7 * spacing, spacing))
    box.high[site] = max(price[top], box.low[site])


@kernel_leaf
def _narrow(buyers: Buyers, box: Box, rules: Rules, room: float, chosen: int, count: int, work: Relaxed) -> None:
    """Rule out whatever would lower the bound by more than `room`."""
    for at in range(count):
        site = work.ranked[at]
        pool = rules.pool[site]
        least = (work.worth[site] if at < chosen else work.last_in[pool]) - room
        if at >= chosen and work.worth[site] < least:
            box.status[site] = CLOSED
            continue
        if at < chosen and work.first_out[pool] < least:
            box.status[site] = OPEN
        if buyers.policy == MILL and least + buyers.rent[site] > 0:
            _narrow_prices(buyers, box, site, least + buyers.rent[site], rules.spacing, work)


@kernel_leaf
def _first_free(box: Box, sites: Ints) -> int:
    for site in sites:
        if box.status[site] == FREE:
            return site
    return -1


@kernel_leaf
def _each_at_its_limit(buyers: Buyers, sites: Ints, work: Relaxed) -> float:
    """With every site decided, a bound that needs no tolls and closes in on the truth as the intervals shrink."""
    most = work.drift
    most[:] = 0.0
    for site in sites:
        for at in range(work.start[site], work.start[site + 1]):
            client = work.client[at]
            most[client] = max(most[client], buyers.weight[client] * (work.limit[at] - buyers.cost))
    return most.sum() - rent_of(buyers, sites)


@kernel_leaf
def _halves(low: float, high: float, spacing: float) -> tuple[float, float]:
    """The top of an interval's lower half, and the bottom of its upper half."""
    top = step_down((low + high) / 2, spacing)
    return top, step_down(top + 1.5 * spacing, spacing)


@kernel_leaf
def _split(buyers: Buyers, box: Box, other: Box, rules: Rules, chosen: int, count: int, work: Relaxed) -> bool:
    """Make two halves of a box and its copy. False if nothing is left to decide."""
    widest, most = -1, 0.0
    for site in work.ranked[:chosen]:
        if box.status[site] == OPEN and box.high[site] - box.low[site] > buyers.tie * box.high[site]:
            at_stake = (box.high[site] - box.low[site]) * (work.start[site + 1] - work.start[site])
            if at_stake > most:
                widest, most = site, at_stake
    free, wide = _first_free(box, work.ranked[:chosen]), WIDE_ANY_COUNT if rules.quota[NEW] == ANY_COUNT else WIDE
    if free < 0:
        free, wide = _first_free(box, work.ranked[chosen:count]), WIDE
    if buyers.policy == UNIFORM and free >= 0 and box.high[free] - box.low[free] > WIDE_UNIFORM * box.high[free]:
        box.high[:], other.low[:] = _halves(box.low[free], box.high[free], buyers.step)
    elif (
        buyers.policy == MILL
        and widest >= 0
        and (free < 0 or box.high[widest] - box.low[widest] > wide * (box.high[widest] - buyers.cost))
    ):
        box.high[widest], other.low[widest] = _halves(box.low[widest], box.high[widest], rules.spacing)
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

    Returns the number of boxes left on the stack, the nodes visited, and the last plan tried with its value.
    """
    sites, till, size = len(buyers.idle), new_till(buyers), stack.shape[1]
    plan, price, value = np.full(0, 0), np.zeros(0), -np.inf
    depth, visited = 1, 0
    while 0 < depth < len(stack) and visited < nodes and value < needed and not halted(halt):
        depth -= 1
        row = stack[depth]
        if row[0] < needed:
            continue
        box, visited = box_in(row, sites), visited + 1
        steps = ROOT_STEPS if row[0] == np.inf else NODE_STEPS
        bound, chosen, count = lower_bound_toward(buyers, box, rules, needed, steps, work, halt)
        row[0] = min(row[0], bound)
        if bound < needed:
            continue
        _narrow(buyers, box, rules, bound - needed, chosen, count, work)
        if _first_free(box, work.ranked[:chosen]) < 0:
            plan, price = work.ranked[:chosen].copy(), np.empty(chosen)
            for slot in range(chosen):
                price[slot] = work.price[plan[slot]]
            value = polish(buyers, plan, price, till)
            for site in work.ranked[chosen:count]:
                if rules.quota[rules.pool[site]] != ANY_COUNT:
                    box.status[site] = CLOSED
            if _first_free(box, work.ranked[chosen:count]) < 0:
                row[0] = min(row[0], _each_at_its_limit(buyers, plan, work))
        copy_into(stack[depth + 1], row, size)
        if _split(buyers, box, box_in(stack[depth + 1], sites), rules, chosen, count, work):
            depth += 2
    return depth, visited, value, plan, price
