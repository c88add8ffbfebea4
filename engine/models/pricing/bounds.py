"""An upper bound on the value of all plans in a box: some sites open or closed, each price in an interval.

Relax the clients' choice: each takes the dearest offer that it would accept, where an open site at the top of
its interval already guarantees it some surplus. Then charge client j a toll, of the unit cost or more, for being served
at all. No plan earns more than the tolls above that cost plus the most valuable sites that the count allows, each
valued at its own best price, net of tolls and rent.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.pricing.buyers import MILL, Buyers, rent_of, step_down
from engine.search.kernels import copy_into, halted, kernel, kernel_leaf, runtime_int, sort_by_key

CLOSED, FREE, OPEN = -1.0, 0.0, 1.0
NEW, STANDING = range(2)
ANY_COUNT = -1


class Rules(NamedTuple):
    """Each site's `pool` is NEW or STANDING, and a plan opens its `quota` of each.

    Unless `spacing` is 0, some best plan has all its prices on multiples of it.
    """

    pool: Ints
    quota: Ints
    spacing: float


class Box(NamedTuple):
    """Views into one row of floats, which also holds the box's bound in its first cell."""

    status: Floats
    low: Floats
    high: Floats
    toll: Floats


class Relaxed(NamedTuple):
    """`client[start[s]:start[s + 1]]` would accept site s at prices up to `limit`, which fall along the list.

    `ranked` holds the sites that are not closed: those chosen, then the others, each by falling `worth` with the open
    ones first. By pool, `last_in` is the worth given up to make room for another site, and `first_out` the worth that
    steps in when a chosen one leaves.
    """

    start: Ints
    client: Ints
    limit: Floats
    worth: Floats
    price: Floats
    ranked: Ints
    places: Ints
    last_in: Floats
    first_out: Floats
    assured: Floats
    drift: Floats
    best_toll: Floats
    keys: Floats
    items: Ints
    curve_price: Floats
    curve_worth: Floats


@kernel
def box_in(row: Floats, sites: int) -> Box:
    return Box(
        row[1 : 1 + sites], row[1 + sites : 1 + 2 * sites], row[1 + 2 * sites : 1 + 3 * sites], row[1 + 3 * sites :]
    )


def workspace_for(buyers: Buyers) -> Relaxed:
    sites, clients = buyers.ceiling.shape
    room = 2 * max(sites, clients) + 2
    lengths = {"worth": sites, "price": sites, "keys": room, "curve_price": room, "curve_worth": room}
    lengths |= {"last_in": 2, "first_out": 2}
    lengths |= dict.fromkeys(("assured", "drift", "best_toll"), clients)
    return Relaxed(
        start=np.zeros(sites + 1, np.int64),
        client=np.empty_like(buyers.client),
        limit=np.empty_like(buyers.limit),
        ranked=np.zeros(sites, np.int64),
        places=np.zeros(2, np.int64),
        items=np.zeros(room, np.int64),
        **{name: np.zeros(length) for name, length in lengths.items()},
    )


@kernel_leaf
def list_acceptances(buyers: Buyers, box: Box, work: Relaxed) -> None:
    assured = work.assured
    assured[:] = 0.0
    for site in range(len(box.status)):
        if box.status[site] == OPEN and buyers.policy == MILL:
            for at in range(buyers.start[site], buyers.start[site + 1]):
                assured[buyers.client[at]] = max(assured[buyers.client[at]], buyers.limit[at] - box.high[site])
    for site in range(len(box.status)):
        count, low = runtime_int(0), box.low[site] * (1 - buyers.tie)
        for at in range(buyers.start[site], buyers.start[site + 1]):
            if box.status[site] == CLOSED or buyers.limit[at] < low:
                break
            limit = min(step_down(buyers.limit[at] - assured[buyers.client[at]], buyers.step), box.high[site])
            work.keys[count], work.items[count] = -limit, buyers.client[at]
            count += limit >= low
        sort_by_key(work.keys, work.items, count)
        first = work.start[site]
        for at in range(count):
            work.limit[first + at], work.client[first + at] = -work.keys[at], work.items[at]
        work.start[site + 1] = first + count


@kernel_leaf
def worth_curve(weight: Floats, box: Box, site: int, work: Relaxed) -> int:
    """A mill site's worth before rent wherever a paying client drops out, highest price first, and at its lowest."""
    toll, keys, items = box.toll, work.keys, work.items
    count = runtime_int(0)
    for at in range(work.start[site], work.start[site + 1]):
        client = work.client[at]
        keys[count], items[count] = -toll[client], client
        count += work.limit[at] > toll[client]
    sort_by_key(keys, items, count)
    buying, tolls, spent, points = 0.0, 0.0, 0, 0
    for at in range(work.start[site], work.start[site + 1] + 1):
        if at < work.start[site + 1]:
            client, price = work.client[at], work.limit[at]
            if price <= toll[client]:
                continue
            buying += weight[client]
            tolls += weight[client] * toll[client]
        else:
            price = box.low[site]
        while spent < count and -keys[spent] >= price:  # these are worth nothing at so low a price
            buying -= weight[items[spent]]
            tolls += weight[items[spent]] * keys[spent]
            spent += 1
        points -= points > 0 and work.curve_price[points - 1] == price
        work.curve_price[points], work.curve_worth[points] = price, price * buying - tolls
        points += 1
    return points


@kernel_leaf
def _value_site(buyers: Buyers, box: Box, site: int, work: Relaxed) -> None:
    worth, price = 0.0, box.high[site]
    if buyers.policy == MILL:
        for point in range(worth_curve(buyers.weight, box, site, work)):
            if work.curve_worth[point] > worth:
                worth, price = work.curve_worth[point], work.curve_price[point]
    else:
        for at in range(work.start[site], work.start[site + 1]):
            worth += buyers.weight[work.client[at]] * max(work.limit[at] - box.toll[work.client[at]], 0.0)
    work.worth[site], work.price[site] = worth - buyers.rent[site], price


@kernel_leaf
def _choose(box: Box, rules: Rules, count: int, work: Relaxed) -> int:
    """Rank the sites in `work.items`, which come best first. Returns how many are chosen."""
    for pool in (NEW, STANDING):
        work.places[pool] = rules.quota[pool]
        work.last_in[pool] = 0.0 if rules.quota[pool] == ANY_COUNT else np.inf
        work.first_out[pool] = -work.last_in[pool]
    chosen, others = 0, 0
    for at in range(count):
        site = work.items[at]
        pool, worth = rules.pool[site], work.worth[site]
        if box.status[site] == OPEN or (worth > 0 if rules.quota[pool] == ANY_COUNT else work.places[pool] > 0):
            work.ranked[chosen] = site
            work.places[pool] -= 1
            chosen += 1
            if box.status[site] == FREE:
                work.last_in[pool] = min(work.last_in[pool], worth)
        else:
            work.items[others] = site
            work.first_out[pool] = max(work.first_out[pool], worth)
            others += 1
    copy_into(work.ranked[chosen:], work.items, others)
    return chosen


@kernel_leaf
def relax(buyers: Buyers, box: Box, rules: Rules, work: Relaxed) -> tuple[float, int, int]:
    """The bound at the box's tolls, the number of sites that it chooses, and the number that are not closed."""
    count = runtime_int(0)
    for site in range(len(box.status)):
        if box.status[site] != CLOSED:
            _value_site(buyers, box, site, work)
            work.ranked[count] = site
            count += 1
    for at in range(count):
        site = work.items[at] = work.ranked[at]
        work.keys[at] = -np.inf if box.status[site] == OPEN else -work.worth[site]
    sort_by_key(work.keys, work.items, count)
    chosen, bound = _choose(box, rules, count, work), 0.0
    for client in range(len(box.toll)):
        bound += buyers.weight[client] * (box.toll[client] - buyers.cost)
    for at in range(chosen):
        bound += work.worth[work.ranked[at]]
    return bound, chosen, count


@kernel_leaf
def _step_tolls(buyers: Buyers, box: Box, chosen: int, distance: float, work: Relaxed) -> bool:
    """A subgradient step with momentum that aims `distance` lower. False if the tolls cannot move."""
    drift, toll = work.drift, box.toll
    for client in range(len(toll)):
        drift[client] = 0.5 * drift[client] - 1
    for site in work.ranked[:chosen]:
        for at in range(work.start[site], work.start[site + 1]):
            price = work.price[site] if buyers.policy == MILL else work.limit[at]
            drift[work.client[at]] += work.limit[at] >= price > toll[work.client[at]]
    norm = 0.0
    for client in range(len(toll)):
        if toll[client] <= buyers.cost:
            drift[client] = max(drift[client], 0.0)
        norm += buyers.weight[client] * drift[client] ** 2
    if norm == 0:
        return False
    for client in range(len(toll)):
        toll[client] = max(toll[client] + distance / norm * drift[client], buyers.cost)
    return True


@kernel
def lower_bound_toward(
    buyers: Buyers, box: Box, rules: Rules, needed: float, steps: int, work: Relaxed, halt: Ints
) -> tuple[float, int, int]:
    """Adjust the tolls, closing on the way any site that cannot be part of a plan that earns `needed`."""
    list_acceptances(buyers, box, work)
    best, pace, idle = np.inf, 1.5, 0
    work.drift[:] = 0.0
    for _ in range(steps):
        bound, chosen, count = relax(buyers, box, rules, work)
        if bound < needed:
            return bound, chosen, count
        for site in work.ranked[chosen:count]:
            if bound - work.last_in[rules.pool[site]] + work.worth[site] < needed:
                box.status[site] = CLOSED
        if bound < best:
            best, idle = bound, 0
            copy_into(work.best_toll, box.toll, len(box.toll))
        else:
            idle += 1
            pace *= 0.6 if idle % 3 == 0 else 1.0
        rent = rent_of(buyers, work.ranked[:chosen])
        aim = min(0.997 * (needed + rent), 1.003 * (needed + rent)) - rent
        if halted(halt) or not _step_tolls(buyers, box, chosen, pace * (bound - aim), work):
            break
    copy_into(box.toll, work.best_toll, len(box.toll))
    return relax(buyers, box, rules, work)
