"""Which standing stores to close: greedily, and as the top levels of the proof.

A store is missed more the fewer others there are. So closing several loses at least the sum of what each would lose
alone, and a new store adds at most what it would if every client had lost the stores that pull on it most.
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.design.capture import Town, captured, refresh_gains
from engine.models.design.knapsack import Shelf, pack
from engine.models.design.problem import DesignProblem


class Closing(NamedTuple):
    """`kept` stay open, and `more` of the `undecided` have still to close."""

    kept: Ints
    undecided: Ints
    more: int


def least_missed_closed(problem: DesignProblem, halt: Ints) -> Ints:
    """The standing stores that are left after closing the least missed, one at a time, or all at once after a halt."""
    sites = np.flatnonzero(problem.siting.standing)
    while surplus := len(sites) - problem.siting.kept:
        order = np.argsort(-_values_without(problem.town, sites[:0], sites), kind="stable")
        sites = np.delete(sites, order[: surplus if halt[0] else 1])
    return sites


def choices(
    problem: DesignProblem, node: Closing, options: Ints, halt: Ints
) -> tuple[list[tuple[float, Closing]], Floats]:
    """A node, with its bound, for each store that may be the next to close, the most promising last.

    Also the most that each of the `options` for a new store can add under any of them.
    """
    town, (kept, undecided, more) = problem.town, node
    pulls, sure = _pulls(town, undecided), _pulls(town, kept).sum(axis=0)
    value = captured(town, sure + pulls.sum(axis=0), 0, 0.0)
    losses = value - _values_without(town, kept, undecided)
    order = np.argsort(losses, kind="stable")
    undecided, losses = undecided[order], losses[order]

    weakest = sure + np.sort(pulls, axis=0)[: len(undecided) - more].sum(axis=0)
    gain = np.full(len(options), town.weight.sum())
    refresh_gains(town, weakest, options, gain, halt)
    value += pack(shelf_of(problem, options, gain), -np.inf).bound
    return [
        (value - losses[at : at + more].sum(), Closing(np.r_[kept, undecided[:at]], undecided[at + 1 :], more - 1))
        for at in reversed(range(len(undecided) - more + 1))
    ], gain


def shelf_of(problem: DesignProblem, options: Ints, gain: Floats) -> Shelf:
    """The choice of all the new stores at once."""
    town, siting = problem.town, problem.siting
    required, more = siting.required & ~siting.standing, -1 if siting.p is None else siting.p
    return Shelf(options // problem.kinds, gain, town.cost.ravel()[options], required, more, town.budget)


def _pulls(town: Town, standing: Ints) -> Floats:
    return town.appeal[standing, :1] * town.decay[standing]


def _values_without(town: Town, kept: Ints, undecided: Ints) -> Floats:
    """What all these stores capture without each undecided one. Subtracting it could drown the weaker pulls."""
    pulls = _pulls(town, undecided)
    others = np.tile(_pulls(town, kept).sum(axis=0), (len(pulls), 1))
    others[1:] += pulls[:-1].cumsum(axis=0)
    others[:-1] += pulls[:0:-1].cumsum(axis=0)[::-1]
    return np.array([captured(town, utility, 0, 0.0) for utility in others])
