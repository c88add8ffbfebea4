"""What happens to the objective as one facility's price varies."""

from typing import NamedTuple

import numpy as np

from engine.models.pricing.problem import Offers, PricingProblem
from engine.models.pricing.steps import snapped
from engine.result import Result
from engine.scenario import Scenario

MOST_STEPS = 60


class PriceCurve(NamedTuple):
    price: list[float]
    own: list[float]
    total: list[float]


def price_curve(scenario: Scenario, result: Result, slot: int) -> PriceCurve:
    """The objective climbs with the price and drops where a client leaves, so sample both sides of those steps."""
    problem = PricingProblem(scenario)
    sites, price = problem.read(result)
    varied = np.arange(len(sites)) == slot if problem.policy == "mill" else np.full(len(sites), True)
    elsewhere = (problem.ceiling[sites[~varied]] - price[~varied, None]).max(axis=0, initial=0)
    steps = np.unique((problem.ceiling[sites[varied]].max(axis=0) - elsewhere).clip(min=0))
    steps = steps[np.unique(np.linspace(0, len(steps) - 1, MOST_STEPS).astype(int))]
    asked = np.array([0, *steps, *(steps + 1e-4 * (steps[-1] or 1)), 1.05 * steps[-1]]).clip(
        min=min(problem.cost, price[slot])
    )
    if problem.step:
        below = np.floor(asked / problem.step + 1e-9) * problem.step
        asked = np.array([snapped(near, problem.step) for near in (*below, *(below + problem.step))])
    curve = PriceCurve(np.unique([price[slot], *asked]).tolist(), [], [])
    for tried in curve.price:
        earned = problem.takings(Offers(sites, np.where(varied, tried, price))) - problem.rent[sites]
        curve.own.append(float(earned[slot]))
        curve.total.append(float(earned.sum()))
    return curve
