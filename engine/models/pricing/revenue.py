"""Kernels for prices, with the open sites given. A plan's value is its revenue less the unit cost and the rent."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.pricing.buyers import MILL, UNIFORM, Buyers, allowed_price, rent_of, step_down
from engine.search.kernels import copy_into, kernel, kernel_leaf, runtime_int, sort_by_key

NO_SLOT = -1


class Till(NamedTuple):
    """Working arrays: each client's surplus, the price it pays and the slot it buys from, and room to sort.

    A client that buys nothing is entered as paying the unit cost, which is worth the same to us.
    """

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
def beats(value: float, other: float) -> bool:
    """Better by more than rounding."""
    return value - 1e-12 * abs(value) > other


@kernel_leaf
def sell(buyers: Buyers, sites: Ints, price: Floats, without: int, till: Till) -> float:
    """Let every client choose among the open sites, but for the one in slot `without`. Returns the value."""
    surplus, paid, tie = till.surplus, till.paid, buyers.tie
    for client in range(len(paid)):
        surplus[client], paid[client], till.slot[client] = 0.0, buyers.cost, NO_SLOT
    total = 0.0
    for slot in range(len(sites)):
        if slot == without:
            continue
        asked, slack = price[slot], tie * price[slot]
        total -= buyers.rent[sites[slot]]
        for at in range(buyers.start[sites[slot]], buyers.start[sites[slot] + 1]):
            client, left = buyers.client[at], buyers.limit[at] - asked
            if left < -slack:
                break
            if left > surplus[client] + tie * paid[client] or (
                left >= surplus[client] - slack and asked > paid[client]
            ):
                total += buyers.weight[client] * (asked - paid[client])
                surplus[client], paid[client], till.slot[client] = left, asked, slot
    return total


@kernel_leaf
def best_price(buyers: Buyers, site: int, to_beat: float, till: Till) -> tuple[float, float]:
    """The most that a site adds to the till before rent, and its price. May say 0 unless it adds `to_beat`."""
    keys, items, weight, paid = till.keys, till.items, buyers.weight, till.paid
    count, hope = runtime_int(0), 0.0
    for at in range(buyers.start[site], buyers.start[site + 1]):
        client = buyers.client[at]
        switch_at = step_down(buyers.limit[at] - till.surplus[client], buyers.step)
        keys[count], items[count] = -switch_at, client
        count += switch_at > buyers.cost + buyers.tie * paid[client]
        hope += weight[client] * max(switch_at - paid[client], 0.0)
    best, best_at = 0.0, buyers.idle[site]
    if hope <= to_beat:
        return best, best_at
    sort_by_key(keys, items, count)
    won, lost, at = 0.0, 0.0, 0
    while at < count:
        asked = -keys[at]
        gain = asked * won - lost
        while at < count and -keys[at] >= asked * (1 - buyers.tie):
            client = items[at]
            # On a tie it comes only if it pays more here. A step down from the tie, it comes even at our loss.
            if asked > paid[client] or (
                buyers.step > 0
                and buyers.ceiling[site, client] - asked > till.surplus[client] + buyers.tie * paid[client]
            ):
                gain += weight[client] * (asked - paid[client])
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
            price[slot] = min(price[slot], allowed_price(buyers, ceiling))
            for other in range(count):
                dearer[slot, other] = min(dearer[slot, other], ceiling - buyers.ceiling[sites[other], client])
    for _ in range(count):
        settled = True
        for slot in range(count):
            for other in range(count):
                if price[other] + dearer[slot, other] < price[slot] * (1 - buyers.tie / count):
                    price[slot], settled = allowed_price(buyers, price[other] + dearer[slot, other]), False
        if settled:
            break


@kernel_leaf
def plain_prices(buyers: Buyers, sites: Ints, price: Floats, till: Till) -> float:
    """Under a uniform or discriminatory policy the best prices are plain to see. Sets them, and returns the value."""
    highest, weight = till.surplus, buyers.weight
    highest[:] = buyers.cost
    for site in sites:
        for client in range(len(highest)):
            highest[client] = max(highest[client], buyers.ceiling[site, client])
    total, common, count = 0.0, buyers.lowest, runtime_int(0)
    for client in range(len(highest)):
        total += weight[client] * (highest[client] - buyers.cost)
        till.keys[count], till.items[count] = -step_down(highest[client], buyers.step), client
        count += highest[client] > buyers.cost
    if buyers.policy == UNIFORM:
        sort_by_key(till.keys, till.items, count)
        total, buying = 0.0, 0.0
        for at in range(count):
            buying += weight[till.items[at]]
            if (-till.keys[at] - buyers.cost) * buying > total:
                total, common = (-till.keys[at] - buyers.cost) * buying, -till.keys[at]
    price[:] = common
    return total - rent_of(buyers, sites)


@kernel_leaf
def flip(buyers: Buyers, sites: Ints, price: Floats, slot: int, till: Till) -> float:
    """Give one slot its best price, the others being fixed. Returns the value."""
    rest = sell(buyers, sites, price, slot, till)
    gain, price[slot] = best_price(buyers, sites[slot], np.float64(0), till)
    return rest + gain - buyers.rent[sites[slot]]


@kernel_leaf
def descend(buyers: Buyers, sites: Ints, price: Floats, first: int, till: Till) -> float:
    """Local search in the Flip neighbourhood, going round the slots from `first`. Returns the value."""
    if buyers.policy != MILL or len(sites) == 0:
        return plain_prices(buyers, sites, price, till)
    value, settled, slot = -np.inf, 0, first
    while settled < len(sites):
        slot %= len(sites)
        before = price[slot]
        after = flip(buyers, sites, price, slot, till)
        if beats(after, value):
            value, settled = after, 1
        else:
            price[slot], settled = before, settled + 1
        slot += 1
    return value


@kernel
def polish(buyers: Buyers, sites: Ints, price: Floats, till: Till) -> float:
    """Raise all prices together as far as the clients' present choices allow. Returns the value."""
    if buyers.policy != MILL:
        return plain_prices(buyers, sites, price, till)
    sell(buyers, sites, price, runtime_int(NO_SLOT), till)
    prices_for(buyers, sites, till.slot, price)
    return sell(buyers, sites, price, runtime_int(NO_SLOT), till)


@kernel
def with_a_slot_more(sites: Ints, price: Floats) -> tuple[Ints, Floats]:
    """The new slot is the last, and holds no site until `best_for_slot` finds one."""
    more_sites, more_price = np.full(len(sites) + 1, -1), np.zeros(len(sites) + 1)
    copy_into(more_sites, sites, len(sites))
    copy_into(more_price, price, len(sites))
    return more_sites, more_price


@kernel
def without_slot(sites: Ints, price: Floats, slot: int) -> tuple[Ints, Floats]:
    """The last slot takes its place."""
    sites, price = sites.copy(), price.copy()
    sites[slot], price[slot] = sites[-1], price[-1]
    return sites[:-1], price[:-1]


@kernel
def best_for_slot(
    buyers: Buyers, sites: Ints, price: Floats, slot: int, candidates: Ints, till: Till
) -> tuple[float, int, float]:
    """The value, site and price of the best closed candidate for a slot. The site is -1 if there is none."""
    best, best_site, best_at = -np.inf, -1, 0.0
    rest = sell(buyers, sites, price, slot, till)
    trial, common = sites.copy(), price.copy()
    for site in candidates:
        if site in sites:
            continue
        if buyers.policy == MILL:
            gain, asked = best_price(buyers, site, best - rest + buyers.rent[site], till)
            value = rest + gain - buyers.rent[site]
        else:
            trial[slot] = site
            value, asked = plain_prices(buyers, trial, common, till), common[0]
        if value > best:
            best, best_site, best_at = value, site, asked
    return best, best_site, best_at
