"""The kernel of our own search: disturb a plan, repair its prices, and accept it as annealing would."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.pricing.revenue import MILL, Buyers, Till, best_for_slot, descend, new_till, polish
from engine.search.kernels import copy_into, halted, kernel, pick, runtime_int

CANDIDATES = 6


class Choices(NamedTuple):
    """The sites free to open, those most alike to each site, and how many leading slots hold required ones."""

    free: Ints
    alike: Ints
    fixed: int


@kernel
def _disturb(buyers: Buyers, choices: Choices, sites: Ints, price: Floats, till: Till) -> int:
    """Move one facility or shift its price, sometimes with another out of the way. Returns its slot."""
    slot, kind = pick(len(sites)), np.random.random()
    if buyers.policy == MILL and np.random.random() < 0.35:
        other = pick(len(sites))
        price[other] = buyers.idle[sites[other]]
    if slot < choices.fixed or len(choices.free) == 0 or (kind < 0.2 and buyers.policy == MILL):
        price[slot] = min(price[slot] * (0.5 + np.random.random()), buyers.idle[sites[slot]])
        return slot
    candidates = np.empty(CANDIDATES if buyers.policy == MILL else 1, np.int64)
    for at in range(len(candidates)):
        if kind < 0.55:
            candidates[at] = choices.alike[sites[slot], int(np.random.random() ** 2 * choices.alike.shape[1])]
        else:
            candidates[at] = choices.free[pick(len(choices.free))]
    _, site, asked = best_for_slot(buyers, sites, price, slot, candidates, till)
    if site >= 0:
        sites[slot], price[slot] = site, asked
    return slot


@kernel
def anneal(
    buyers: Buyers, choices: Choices, sites: Ints, price: Floats, steps: int, temperature: float, halt: Ints
) -> tuple[float, Ints, Floats]:
    """Change the plan in place. Returns the best revenue met, with its sites and prices."""
    till = new_till(buyers)
    value = best = descend(buyers, sites, price, runtime_int(0), till)
    best_sites, best_price = sites.copy(), price.copy()
    for _ in range(steps):
        if halted(halt):
            break
        trial_sites, trial_price = sites.copy(), price.copy()
        slot = _disturb(buyers, choices, trial_sites, trial_price, till)
        found = descend(buyers, trial_sites, trial_price, slot + 1, till)
        if buyers.policy == MILL:
            found = polish(buyers, trial_sites, trial_price, till)
        if found >= value + temperature * math.log(1 - np.random.random()):
            value = found
            copy_into(sites, trial_sites, len(sites))
            copy_into(price, trial_price, len(sites))
            if value > best:
                best, best_sites, best_price = value, trial_sites, trial_price
    return best, best_sites, best_price
