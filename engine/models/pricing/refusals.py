"""Questions and plans that pricing cannot take, each with what would mend it."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.basics.arrays import Floats
from engine.basics.wording import number
from engine.errors import InputError, some_of
from engine.market import Market
from engine.market.terms import Terms
from engine.models.caveats import by_setting
from engine.models.pricing.defaults import default_budgets
from engine.models.pricing.steps import on_step
from engine.result import Facility
from engine.scenario import Scenario


def check_question(market: Market, budget: Floats, cost: float) -> None:
    """`budget` is what each client would pay at most, given the rivals' offers."""
    scenario, terms = market.scenario, Terms(market.scenario)
    settings = scenario.settings("pricing")
    if settings.p is None and settings.goal != "profit":
        raise InputError(
            f"{terms.control('pricing', 'p')} is blank, but {terms.control('pricing', 'goal')} is revenue, which never "
            "falls as more sites open. Give a number, or aim for profit, so that the sites' fixed costs decide.",
            by_setting(scenario, "pricing", "Aim for profit", {"goal": "profit"}),
        )
    if lacking := [scenario.clients[row].id for row in np.flatnonzero(np.isinf(budget))]:
        raise InputError(
            f"Pricing needs each client's budget, the most it would pay with travel included. There is none "
            f"for {some_of(lacking)}. Fill in the budget column, or give a rival a price.",
            default_budgets(market, settings.transport_rate, cost),
        )
    if cost > budget.max():
        capped = max(client.budget or np.inf for client in scenario.clients) > budget.max() > 0
        raise InputError(
            f"{terms.control('pricing', 'unit_cost')} is {terms.money(cost)}, but the highest budget"
            f"{', given what rivals charge,' if capped else ''} is {terms.money(budget.max())}, so every sale would "
            "lose money. Lower it, or raise the budgets.",
            by_setting(scenario, "pricing", "Set the unit cost to 0", {"unit_cost": 0}),
        )


def check_prices(scenario: Scenario, facilities: Sequence[Facility]) -> None:
    if unpriced := [str(facility.site) for facility in facilities if facility.price is None]:
        raise InputError(f"The plan gives no price for {some_of(unpriced)}.")
    prices = {facility.site: facility.price or 0.0 for facility in facilities}
    if scenario.settings("pricing").policy == "uniform" and len(set(prices.values())) > 1:
        low, high = min(prices.values()), max(prices.values())
        raise InputError(f"The policy is one price everywhere, but the plan's run from {low:g} to {high:g}.")
    check_step(scenario, prices)


def check_step(scenario: Scenario, prices: Mapping[str | None, float]) -> None:
    settings, terms = scenario.settings("pricing"), Terms(scenario)
    if off := [f"{price:.12g} at {site}" for site, price in prices.items() if not on_step(price, settings.price_step)]:
        raise InputError(
            f"{terms.control('pricing', 'price_step')} is {number(settings.price_step)}, but the plan charges "
            f"{some_of(off)}. Every price must be a multiple of the step."
        )
