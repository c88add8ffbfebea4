"""Kernels for the demand that a plan captures. A plan is two arrays by slot, sites and designs."""

import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints
from engine.models.siting import Pools
from engine.search.kernels import halted, kernel, kernel_leaf, kernel_sum, runtime_int

EMPTY = -1  # the design of a slot that is not used


class Town(NamedTuple):
    """A facility's utility to a client is `appeal[site, design] * decay[site, client]`.

    `elasticity` is infinite for fixed demand. `cost` includes the site's fixed cost.
    """

    decay: Floats
    rivalry: Floats
    weight: Floats
    elasticity: float
    appeal: Floats
    cost: Floats
    budget: float


class Rules(NamedTuple):
    """Slots are in the order of `pools`. The first `settled` hold standing stores that cannot close, so nothing about
    them changes. With `all_slots`, none may stay empty."""

    pools: Pools
    settled: int
    all_slots: bool


@kernel_sum
def captured(town: Town, utility: Floats, site: int, appeal: float) -> float:
    """The demand captured with these utilities, plus those of a facility of the given appeal at `site`."""
    decay, weight, rivalry = town.decay[site], town.weight, town.rivalry
    total = 0.0
    if town.elasticity == np.inf:
        for client in range(len(weight)):
            ours = max(utility[client] + appeal * decay[client], 0.0)
            total += weight[client] * ours / max(ours + rivalry[client], 1e-300)
    else:
        for client in range(len(weight)):
            ours = max(utility[client] + appeal * decay[client], 0.0)
            everyone = max(ours + rivalry[client], 1e-300)
            total -= weight[client] * math.expm1(-town.elasticity * everyone) * ours / everyone
    return total


@kernel_leaf
def shift(town: Town, utility: Floats, site: int, design: int, sign: float) -> None:
    """Add a facility's utilities (sign 1) or take them away (-1)."""
    if design != EMPTY:
        appeal = sign * town.appeal[site, design]
        for client in range(len(utility)):
            utility[client] += appeal * town.decay[site, client]


@kernel
def utility_of(town: Town, sites: Ints, designs: Ints) -> Floats:
    utility = np.zeros(len(town.weight))
    for slot in range(len(sites)):
        shift(town, utility, sites[slot], designs[slot], 1.0)
    return utility


@kernel
def value_of(town: Town, sites: Ints, designs: Ints) -> float:
    return captured(town, utility_of(town, sites, designs), sites[0], 0.0)


@kernel_leaf
def cost_of(town: Town, sites: Ints, designs: Ints) -> float:
    total = 0.0
    for slot in range(len(sites)):
        if designs[slot] != EMPTY:
            total += town.cost[sites[slot], designs[slot]]
    return total


@kernel
def open_mask(town: Town, sites: Ints, designs: Ints) -> Bools:
    is_open = np.zeros(len(town.decay), np.bool_)
    for slot in range(len(sites)):
        is_open[sites[slot]] |= designs[slot] != EMPTY
    return is_open


@kernel_leaf
def refresh_gains(town: Town, utility: Floats, options: Ints, gain: Floats, halt: Ints) -> None:
    """What each option (site × number of designs + design) would add. After a halt the rest keep their old gains."""
    designs = town.appeal.shape[1]
    before = captured(town, utility, runtime_int(0), 0.0)
    for at in range(len(options)):
        if halted(halt):
            return
        site, design = divmod(options[at], designs)
        gain[at] = captured(town, utility, site, town.appeal[site, design]) - before
