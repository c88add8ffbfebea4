"""The market as the kernels see it.

They work with ceilings: the most that a client would pay at a site, which is its budget less its travel. A
client takes the site that leaves it the largest surplus (ceiling less price), and the dearer one on a tie.
No price below the unit cost is tried, since raising it to that cost never loses anything.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.search.kernels import kernel_leaf

MILL, UNIFORM, DISCRIMINATORY = range(3)
# Best prices sit exactly on ties, so offers within this share of the dearer price count as equal. A share of the
# price, not of a budget or a distance: either may be enormous, to stand for "no limit" or "no road".
TIE = 1e-9
# Free prices can be moved onto a tie, so the search allows only for rounding and never profits from the tolerance.
ROUNDING = 1e-11


class Buyers(NamedTuple):
    """`client[start[s]:start[s + 1]]` could buy at site s at a gain to us; `limit` holds their ceilings, highest first.

    Prices run from `lowest` to a site's `idle` price, at which it sells nothing, in multiples of `step` unless that is
    0. Offers within the share `tie` of the dearer price are equal. Under the revenue goal `cost` and `rent` are 0.
    """

    ceiling: Floats
    weight: Floats
    start: Ints
    client: Ints
    limit: Floats
    idle: Floats
    rent: Floats
    cost: float
    step: float
    lowest: float
    tie: float
    policy: int


@kernel_leaf
def step_down(price: float, step: float) -> float:
    """The highest multiple of the step that is no dearer, or ties."""
    if step == 0:
        return price
    steps = price / step
    return np.floor(steps + min(TIE * abs(steps), 0.01)) * step


@kernel_leaf
def step_up(price: float, step: float) -> float:
    return 0.0 - step_down(-price, step)


def list_buyers(ceiling: Floats, weight: Floats, rent: Floats, cost: float, step: float, policy: int) -> Buyers:
    lowest = step_up(cost, step)
    clients, paying = [], weight > 0
    for row in ceiling:
        able = np.flatnonzero((row > max(cost, lowest * (1 - TIE))) & paying)
        clients.append(able[np.argsort(-row[able])].astype(np.uint32))
    idle = np.floor(ceiling.max(axis=1).clip(min=lowest) * 1.01) + 1
    return Buyers(
        ceiling=ceiling,
        weight=weight,
        start=np.cumsum([0, *map(len, clients)]),
        client=np.concatenate(clients),
        limit=np.concatenate([row[able] for row, able in zip(ceiling, clients, strict=True)]),
        idle=np.array([step_up(price, step) for price in idle]),
        rent=rent,
        cost=cost,
        step=step,
        lowest=lowest,
        tie=TIE if step else ROUNDING,
        policy=policy,
    )


@kernel_leaf
def allowed_price(buyers: Buyers, price: float) -> float:
    return max(step_down(price, buyers.step), buyers.lowest)


@kernel_leaf
def rent_of(buyers: Buyers, sites: Ints) -> float:
    total = 0.0
    for site in sites:
        total += buyers.rent[site]
    return total
