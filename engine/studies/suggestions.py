"""The values that a sweep offers before the user has typed any."""

import math

from engine.basics.wording import round_number
from engine.geometry.distance import extent_of
from engine.market import Market
from engine.scenario import Scenario
from engine.settings import SETTINGS, detail_of


def usual_values(scenario: Scenario, model: str, name: str) -> str:
    """Values of a number worth trying: round the present one, or where that is 0 or blank, on the market's scale."""
    settings, standing = scenario.settings(model), len(scenario.standing)
    now, field = getattr(settings, name), SETTINGS[model].model_fields[name]
    blank = ", none" if now is None else ""
    if name == "close":
        return f"0..{min(max(now + 1, 3), max(standing - (settings.p == 0), 0))}"
    if name == "r":
        return f"{0 if settings.with_rivals or not now else 1}..{max(now + 1, 5)}"
    if name == "p":
        statuses = [site.status for site in scenario.sites if getattr(settings, "space", "sites") == "sites"]
        required = statuses.count("required")
        least = max(required, int(standing <= settings.close))
        room = required + statuses.count("candidate") if statuses else math.inf
        return f"{least}..{max(min(max((now or 0) + 1, least + 4), room), least)}{blank}"
    middle = now or _typical(scenario, detail_of(field, "unit"))
    around = ", ".join(f"{round_number(middle * factor):.10g}" for factor in (0.5, 0.75, 1, 1.5, 2))
    return f"{'0, ' if now == 0 else ''}{around}{blank}"


def _typical(scenario: Scenario, unit: str | None) -> float:
    if unit == "distance" and scenario.located and scenario.clients and not scenario.distances:
        return extent_of(Market(scenario).clients) / 50 or 1
    if unit == "demand":
        demand = sum(zone.scale or 0 for zone in scenario.zones) or sum(client.weight for client in scenario.clients)
        return demand / (4 * max(len(scenario.zones), 1)) or 1
    return 1
