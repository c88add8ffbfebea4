"""What happens to revenue as one facility's price varies."""

from typing import NamedTuple

import numpy as np

from engine.models.pricing.problem import Offers, PricingProblem
from engine.result import Result
from engine.scenario import Scenario

MOST_STEPS = 60


class PriceCurve(NamedTuple):
    price: list[float]
    own: list[float]
    total: list[float]


def price_curve(scenario: Scenario, result: Result, slot: int) -> PriceCurve:
    """Revenue climbs with the price and drops where a client leaves, so sample both sides of those steps."""
    problem = PricingProblem(scenario)
    sites, price = problem.read(result)
    varied = np.arange(len(sites)) == slot if problem.policy == "mill" else np.full(len(sites), True)
    elsewhere = (problem.ceiling[sites[~varied]] - price[~varied, None]).max(axis=0, initial=0)
    steps = np.unique((problem.ceiling[sites[varied]].max(axis=0) - elsewhere).clip(min=0))
    steps = steps[np.unique(np.linspace(0, len(steps) - 1, MOST_STEPS).astype(int))]
    nudge = 1e-4 * (steps[-1] or 1)
    curve = PriceCurve(np.unique([0, price[slot], *steps, *(steps + nudge), 1.05 * steps[-1]]).tolist(), [], [])
    for asked in curve.price:
        sales = problem.sales(Offers(sites, np.where(varied, asked, price)))
        earned = problem.market.weight * sales.asked * sales.buys
        curve.own.append(float(earned[sales.slot == slot].sum()))
        curve.total.append(float(earned.sum()))
    return curve
