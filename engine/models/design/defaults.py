"""Remedies for a scenario that lacks a question, a budget, designs or an elasticity."""

from typing import Any

import numpy as np

from engine.basics.fields import LARGEST
from engine.basics.wording import round_number
from engine.errors import Remedy
from engine.geometry.distance import distances_between
from engine.market import Market, invented
from engine.market.pull import Pull
from engine.market.terms import Terms
from engine.models.caveats import by_setting
from engine.models.design.menu import menu_of
from engine.scenario import Scenario

SIZES = (("small", 0.5, 1), ("medium", 1.0, 2), ("large", 1.4, 3))  # attractiveness beside a typical store's, cost
USUAL_COUNT, USUAL_BUDGET = 2, 3  # in stores
# Costs such as 0.1 + 0.2 must fit a budget of 0.3.
BUDGET_SLACK = 1e-13
SAMPLED = 50  # sites and clients, to judge a typical distance


def realistic(scenario: Scenario) -> dict[str, Any]:
    settings = scenario.settings("design")
    return {"p": USUAL_COUNT} if settings.p is None and settings.budget is None else {}


def simplest_question(scenario: Scenario) -> Remedy:
    """With neither p nor a budget. Only designs call for a budget, so without them nothing has to be made up."""
    settings, new = scenario.settings("design"), openable(scenario)
    stays, required = len(scenario.standing) > settings.close, _required(scenario)
    if stays and not required and (settings.close or not new):
        return by_setting(scenario, "design", "Open none", {"p": 0})
    if settings.designs and new:
        return default_budget(scenario)
    return usual_count(scenario)


def usual_count(scenario: Scenario) -> Remedy:
    p = max(min(USUAL_COUNT, len(openable(scenario))), len(_required(scenario)), 1)
    return by_setting(scenario, "design", f"Find the best {p} sites" if p > 1 else "Find the best site", {"p": p})


def too_dear(scenario: Scenario, plan: str, cost: float) -> tuple[str, Remedy | None]:
    """What to say of a plan that costs more than the budget."""
    terms = Terms(scenario)
    budget, needed = (terms.money(f"{amount:,.12g}") for amount in (scenario.settings("design").budget, cost))
    remedy = (
        by_setting(scenario, "design", f"Raise the budget to {needed}", {"budget": cost}) if cost <= LARGEST else None
    )
    return f"{plan} costs {needed}, but {terms.control('design', 'budget')} is {budget}.", remedy


def default_budget(scenario: Scenario) -> Remedy:
    budget = _middling_budget(scenario)
    return _made_up(scenario, f"Start with a budget of {Terms(scenario).money(budget)}", {"budget": budget})


def default_designs(scenario: Scenario) -> Remedy:
    """Three sizes, and a budget if there is none. Beside a budget of the user's, their costs are in scale with it."""
    settings, new = scenario.settings("design"), openable(scenario)
    sizes = [rival.attractiveness for rival in scenario.rivals] + [site.attractiveness for site in scenario.standing]
    typical = float(np.median(sizes or [1])) or 1.0
    rents = [scenario.sites[row].fixed_cost for row in new]
    unit = float(np.median(rents or [0])) / 2 or 1.0
    if settings.budget is not None:
        count = max(settings.p or USUAL_BUDGET, len(_required(scenario)))
        unit = max(settings.budget - least_cost(scenario), 0) / count / 2
    designs = [
        {"id": name, "attractiveness": _figure(typical * pull), "cost": _figure(unit * cost)}
        for name, pull, cost in SIZES
    ]
    changes: dict[str, Any] = {"designs": designs}
    if settings.budget is None:
        changes["budget"] = _middling_budget(scenario.with_settings("design", changes))
    return _made_up(scenario, "Try three designs" + (" and a budget" if "budget" in changes else ""), changes)


def default_elasticity(scenario: Scenario) -> Remedy | None:
    """One at which a client fairly near a typical store spends about two thirds of what it could."""
    if not scenario.sites or not scenario.clients:
        return None
    sites, clients = (slice(None, None, 1 + len(rows) // SAMPLED) for rows in (scenario.sites, scenario.clients))
    if scenario.distances:
        distance = scenario.distances.values[sites, clients]
    else:
        market = Market(scenario)
        distance = distances_between(market.on_plane(scenario.sites[sites]), market.on_plane(scenario.clients[clients]))
    reached = distance[np.isfinite(distance)]
    near = np.quantile(reached, 0.1) if reached.size else 0.0
    appeal = float(np.median(menu_of(scenario).appeal)) or 1.0
    exponent = -Pull.of(scenario.settings("design")).log(np.array([appeal]), np.array([[near]])).item() / np.log(10)
    elasticity = round_number(10 ** np.clip(exponent, -14, 14))
    return _made_up(scenario, "Let demand fall with distance", {"elasticity": elasticity})


def _made_up(scenario: Scenario, label: str, changes: dict[str, Any]) -> Remedy:
    marked = invented.changes(scenario, scenario.with_settings("design", changes))
    what = "These figures are" if "designs" in changes else "This figure is"
    return Remedy(label, marked, f"{what} invented. Put in your own on the left.")


def _figure(value: float) -> float:
    return min(round_number(value), LARGEST)


def _middling_budget(scenario: Scenario) -> float:
    """Enough for stores of middling cost, and never too little for a plan."""
    costs = menu_of(scenario).cost[openable(scenario)]
    middling = float(np.median(costs)) * (scenario.settings("design").p or USUAL_BUDGET) if costs.size else 0.0
    return min(max(round_number(middling), least_cost(scenario)), LARGEST)


def least_cost(scenario: Scenario) -> float:
    """What the cheapest plan with a new store costs."""
    least, required = menu_of(scenario).cost.min(axis=1), _required(scenario)
    more = max((scenario.settings("design").p or 1) - len(required), 0)
    others = np.sort(least[np.setdiff1d(openable(scenario), required).astype(int)])
    return float(least[required].sum() + others[:more].sum())


def openable(scenario: Scenario) -> list[int]:
    return [row for row, site in enumerate(scenario.sites) if site.status in ("candidate", "required")]


def _required(scenario: Scenario) -> list[int]:
    return [row for row, site in enumerate(scenario.sites) if site.status == "required"]
