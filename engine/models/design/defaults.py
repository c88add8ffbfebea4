"""Designs and a budget for a scenario that has none."""

import numpy as np

from engine.basics.wording import round_number
from engine.errors import Remedy
from engine.market import Market

SIZES = (("small", 0.5, 1), ("medium", 1.0, 2), ("large", 1.4, 3))  # attractiveness beside a typical rival's, cost


def default_designs(market: Market) -> Remedy:
    scenario = market.scenario
    settings = scenario.settings("design")
    typical = float(np.median([rival.attractiveness for rival in scenario.rivals] or [1])) or 1.0
    designs = [design.model_dump() for design in settings.designs] or [
        {"id": name, "attractiveness": round_number(typical * pull), "cost": cost} for name, pull, cost in SIZES
    ]
    each = np.median([design["cost"] for design in designs]) + np.median([site.fixed_cost for site in scenario.sites])
    changes = {
        "designs": designs,
        "budget": float(each * (settings.p or 3)) if settings.budget is None else settings.budget,
    }
    label = f"Start with a budget of {changes['budget']:g}" + ("" if settings.designs else " and three designs")
    return Remedy(
        label,
        {"models": scenario.with_settings("design", changes).models},
        "These figures are invented. Put in your own on the left.",
    )
