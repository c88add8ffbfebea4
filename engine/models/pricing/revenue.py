"""Kernels for revenue and prices, with the open sites given.

They work with ceilings: the most that a client would pay at a site, which is its budget less its travel. A
client takes the site that leaves it the largest surplus (ceiling less price), and the dearer one on a tie.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import kernel, kernel_leaf, runtime_int, sort_by_key

MILL, UNIFORM, DISCRIMINATORY = range(3)
NO_SLOT = -1


class Buyers(NamedTuple):
    """`client[start[s]:start[s + 1]]` could buy at site s; `limit` holds their ceilings there, highest first.

    At its `idle` price a site sells nothing. Amounts within `tie` of each other are equal but for rounding.
    """

    ceiling: Floats
    weight: Floats
    start: Ints
    client: Ints
    limit: Floats
    idle: Floats
    tie: float
    policy: int


class Till(NamedTuple):
    """Working arrays: each client's surplus, the price it pays and the slot it buys from, and room to sort."""

    surplus: Floats
    paid: Floats
    slot: Ints
    keys: Floats
    items: Ints


@kernel
def new_till(buyers: Buyers) -> Till:
    size = len(buyers.weight)
    return Till(np.zeros(size), np.zeros(size), np.full(size, 0), np.zeros(2 * size), np.full(2 * size, 0))


@kernel_leaf
def sell(buyers: Buyers, sites: Ints, price: Floats, without: int, till: Till) -> float:
    """Let every client choose among the open sites, but for the one in slot `without`. Returns the revenue."""
    surplus, paid, tie = till.surplus, till.paid, buyers.tie
    for client in range(len(paid)):
        surplus[client], paid[client], till.slot[client] = 0.0, 0.0, NO_SLOT
    total = 0.0
    for slot in range(len(sites)):
        if slot == without:
            continue
        asked = price[slot]
        for at in range(buyers.start[sites[slot]], buyers.start[sites[slot] + 1]):
            client, left = buyers.client[at], buyers.limit[at] - asked
            if left < -tie:
                break
            if left > surplus[client] + tie or (left >= surplus[client] - tie and asked > paid[client]):
                total += buyers.weight[client] * (asked - paid[client])
                surplus[client], paid[client], till.slot[client] = left, asked, slot
    return total


@kernel_leaf
def best_price(buyers: Buyers, site: int, to_beat: float, till: Till) -> tuple[float, float]:
    """The most that a site adds to the sales in the till, and its price. May say 0 unless it adds `to_beat`."""
    keys, items, weight, paid = till.keys, till.items, buyers.weight, till.paid
    count, hope = runtime_int(0), 0.0
    for at in range(buyers.start[site], buyers.start[site + 1]):
        client = buyers.client[at]
        switch_at = buyers.limit[at] - till.surplus[client]
        keys[count], items[count] = -switch_at, client
        count += switch_at > buyers.tie
        hope += weight[client] * max(switch_at - paid[client], 0.0)
    best, best_at = 0.0, buyers.idle[site]
    if hope <= to_beat:
        return best, best_at
    sort_by_key(keys, items, count)
    won, lost, at = 0.0, 0.0, 0
    while at < count:
        asked = -keys[at]
        gain = asked * won - lost
        while at < count and -keys[at] >= asked - buyers.tie:
            client = items[at]
            gain += weight[client] * max(asked - paid[client], 0.0)  # on a tie it comes only if it pays more here
            won += weight[client]
            lost += weight[client] * paid[client]
            at += 1
        if gain > best:
            best, best_at = gain, asked
    return best, best_at


@kernel
def prices_for(buyers: Buyers, sites: Ints, slot_of: Ints, price: Floats) -> None:
    """The highest prices at which each client keeps to its slot: shortest paths over "at most so much dearer"."""
    count = len(sites)
    dearer = np.full((count, count), np.inf)
    for slot in range(count):
        price[slot] = buyers.idle[sites[slot]]
    for client in range(len(slot_of)):
        slot = slot_of[client]
        if slot != NO_SLOT:
            ceiling = buyers.ceiling[sites[slot], client]
            price[slot] = min(price[slot], ceiling)
            for other in range(count):
                dearer[slot, other] = min(dearer[slot, other], ceiling - buyers.ceiling[sites[other], client])
    for _ in range(count):
        settled = True
        for slot in range(count):
            for other in range(count):
                if price[other] + dearer[slot, other] < price[slot] - buyers.tie / count:
                    price[slot], settled = max(price[other] + dearer[slot, other], 0.0), False
        if settled:
            break


@kernel_leaf
def plain_revenue(buyers: Buyers, sites: Ints, price: Floats, till: Till) -> float:
    """Under a uniform or discriminatory policy the best prices are plain to see. Sets them, and returns the revenue."""
    highest, weight = till.surplus, buyers.weight
    highest[:] = 0.0
    for site in sites:
        for client in range(len(highest)):
            highest[client] = max(highest[client], buyers.ceiling[site, client])
    total, common, count = 0.0, 0.0, runtime_int(0)
    for client in range(len(highest)):
        total += weight[client] * highest[client]
        till.keys[count], till.items[count] = -highest[client], client
        count += highest[client] > 0
    if buyers.policy == UNIFORM:
        sort_by_key(till.keys, till.items, count)
        total, buying = 0.0, 0.0
        for at in range(count):
            buying += weight[till.items[at]]
            if -till.keys[at] * buying > total:
                total, common = -till.keys[at] * buying, -till.keys[at]
    price[:] = common
    return total


@kernel_leaf
def flip(buyers: Buyers, sites: Ints, price: Floats, slot: int, till: Till) -> float:
    """Give one slot its best price, the others being fixed. Returns the revenue."""
    rest = sell(buyers, sites, price, slot, till)
    gain, price[slot] = best_price(buyers, sites[slot], np.float64(0), till)
    return rest + gain


@kernel_leaf
def descend(buyers: Buyers, sites: Ints, price: Floats, first: int, till: Till) -> float:
    """Local search in the Flip neighbourhood, going round the slots from `first`. Returns the revenue."""
    if buyers.policy != MILL:
        return plain_revenue(buyers, sites, price, till)
    value, settled, slot = -1.0, 0, first
    while settled < len(sites):
        slot %= len(sites)
        before = price[slot]
        after = flip(buyers, sites, price, slot, till)
        if after > value * (1 + 1e-12):
            value, settled = after, 1
        else:
            price[slot], settled = before, settled + 1
        slot += 1
    return value


@kernel
def polish(buyers: Buyers, sites: Ints, price: Floats, till: Till) -> float:
    """Raise all prices together as far as the clients' present choices allow. Returns the revenue."""
    if buyers.policy != MILL:
        return plain_revenue(buyers, sites, price, till)
    sell(buyers, sites, price, runtime_int(NO_SLOT), till)
    prices_for(buyers, sites, till.slot, price)
    return sell(buyers, sites, price, runtime_int(NO_SLOT), till)


@kernel
def best_for_slot(
    buyers: Buyers, sites: Ints, price: Floats, slot: int, candidates: Ints, till: Till
) -> tuple[float, int, float]:
    """The revenue, site and price of the best closed candidate for a slot. The site is -1 if there is none."""
    best, best_site, best_at = -1.0, -1, 0.0
    rest = sell(buyers, sites, price, slot, till)
    trial, common = sites.copy(), price.copy()
    for site in candidates:
        if site in sites:
            continue
        if buyers.policy == MILL:
            gain, asked = best_price(buyers, site, best - rest, till)
            value = rest + gain
        else:
            trial[slot] = site
            value, asked = plain_revenue(buyers, trial, common, till), common[0]
        if value > best:
            best, best_site, best_at = value, site, asked
    return best, best_site, best_at
