"""A bound for markets too large to prove: concave capture lies under its tangent at any utilities whatever."""

import numpy as np

from engine.basics.arrays import Floats
from engine.models.design.capture import Town, utility_of
from engine.models.design.closing import shelf_of
from engine.models.design.knapsack import pack
from engine.models.design.problem import DesignProblem, Stores
from engine.search import Search

ROUNDS = 40


def tangent_bound(problem: DesignProblem, search: Search[Stores]) -> None:
    """Start at the best plan's utilities, and move toward whatever the tangent favours (Frank and Wolfe)."""
    assert search.best
    town, siting = problem.town, problem.siting
    search.tighten(float(town.weight.sum()))
    options, standing = problem.options, np.flatnonzero(siting.standing)
    utility = utility_of(town, *search.best.solution)
    for step in range(ROUNDS):
        value, slope = value_and_slope(town, utility)
        gain = np.einsum("ij,j->i", town.decay, slope)[:, None] * town.appeal
        kept = standing[np.argsort(gain[standing, 0])[siting.close :]]
        packing = pack(shelf_of(problem, options, gain.ravel()[options]), -np.inf)
        search.tighten(float(value.sum() - slope @ utility + gain[kept, 0].sum()) + packing.bound)
        if search.halt[0]:
            return
        favoured = np.divmod(np.r_[kept * problem.kinds, options[packing.chosen]], problem.kinds)
        utility += (utility_of(town, *favoured) - utility) / (step + 3)


def value_and_slope(town: Town, utility: Floats) -> tuple[Floats, Floats]:
    """For each client: what we capture, and how fast that grows with our utility."""
    everyone = np.maximum(utility + town.rivalry, 1e-100)
    share = utility / everyone
    spent = -np.expm1(-town.elasticity * everyone)
    growth = 0.0 if town.elasticity == np.inf else town.elasticity * (1 - spent)
    return town.weight * spent * share, town.weight * (growth * share + spent * (1 - share) / everyone)
