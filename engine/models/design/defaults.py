"""Remedies for a scenario that lacks a question, a budget or designs."""

from typing import Any

import numpy as np

from engine.basics.wording import counted, round_number
from engine.errors import Remedy
from engine.market import invented
from engine.market.terms import Terms
from engine.models.caveats import by_setting
from engine.models.design.menu import menu_of
from engine.scenario import Scenario

SIZES = (("small", 0.5, 1), ("medium", 1.0, 2), ("large", 1.4, 3))  # attractiveness beside a typical store's, cost
USUAL_COUNT, USUAL_BUDGET = 2, 3  # in stores


def realistic(scenario: Scenario) -> dict[str, Any]:
    settings = scenario.settings("design")
    return {"p": USUAL_COUNT} if settings.p is None and settings.budget is None else {}


def simplest_question(scenario: Scenario) -> Remedy:
    """With neither p nor a budget. Only designs call for a budget, so without them nothing has to be made up."""
    settings, new = scenario.settings("design"), _openable(scenario)
    stays, required = len(scenario.standing) > settings.close, _required(scenario)
    if stays and not required and (settings.close or not new):
        return by_setting(scenario, "design", "Open none", {"p": 0})
    if settings.designs and new:
        return default_budget(scenario)
    p = max(min(USUAL_COUNT, len(new)), len(required), 1)
    return by_setting(scenario, "design", f"Find the best {counted(p, 'site')}", {"p": p})


def default_budget(scenario: Scenario) -> Remedy:
    budget = _middling_budget(scenario)
    return _made_up(scenario, f"Start with a budget of {Terms(scenario).money(budget)}", {"budget": budget})


def default_designs(scenario: Scenario) -> Remedy:
    """Three sizes, and a budget if there is none. Beside a budget of the user's, their costs are in scale with it."""
    settings, new = scenario.settings("design"), _openable(scenario)
    sizes = [rival.attractiveness for rival in scenario.rivals] + [site.attractiveness for site in scenario.standing]
    typical = float(np.median(sizes or [1])) or 1.0
    rents = [scenario.sites[row].fixed_cost for row in new]
    unit = float(np.median(rents or [0])) / 2 or 1.0
    if settings.budget is not None:
        count = max(settings.p or USUAL_BUDGET, len(_required(scenario)))
        unit = max(settings.budget - _least(scenario), 0) / count / 2
    designs = [
        {"id": name, "attractiveness": round_number(typical * pull), "cost": round_number(unit * cost)}
        for name, pull, cost in SIZES
    ]
    changes: dict[str, Any] = {"designs": designs}
    if settings.budget is None:
        changes["budget"] = _middling_budget(scenario.with_settings("design", changes))
    return _made_up(scenario, "Try three designs" + (" and a budget" if "budget" in changes else ""), changes)


def _made_up(scenario: Scenario, label: str, changes: dict[str, Any]) -> Remedy:
    marked = invented.changes(scenario, scenario.with_settings("design", changes))
    return Remedy(label, marked, "These figures are invented. Put in your own on the left.")


def _middling_budget(scenario: Scenario) -> float:
    """Enough for stores of middling cost, and never too little for a plan."""
    costs = menu_of(scenario).cost[_openable(scenario)]
    middling = float(np.median(costs)) * (scenario.settings("design").p or USUAL_BUDGET) if costs.size else 0.0
    return max(round_number(middling), _least(scenario))


def _least(scenario: Scenario) -> float:
    """What the cheapest plan with a new store costs."""
    least, required = menu_of(scenario).cost.min(axis=1), _required(scenario)
    more = max((scenario.settings("design").p or 1) - len(required), 0)
    others = np.sort(least[np.setdiff1d(_openable(scenario), required).astype(int)])
    return float(least[required].sum() + others[:more].sum())


def _openable(scenario: Scenario) -> list[int]:
    return [row for row, site in enumerate(scenario.sites) if site.status in ("candidate", "required")]


def _required(scenario: Scenario) -> list[int]:
    return [row for row, site in enumerate(scenario.sites) if site.status == "required"]
