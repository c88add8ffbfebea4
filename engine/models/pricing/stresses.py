"""What a plan of sites and prices is tested against. The prices stay as they are."""

from collections.abc import Iterator
from statistics import median

from engine.market.terms import Terms
from engine.models import assumptions
from engine.models.assumptions import Assumption, Case, Change, Cure, Stresses
from engine.result import Result
from engine.scenario import Scenario

NUDGE, MARGIN = 0.001, 0.01


def _assumptions(scenario: Scenario, result: Result) -> Iterator[Assumption]:
    yield from assumptions.of_demand(scenario, result)
    yield from assumptions.of_layer(scenario, result, "clients", "budget", ("Budgets", "budgets are"), 0.05)
    yield from assumptions.of_layer(scenario, result, "rivals", "price", ("Rivals' prices", "rivals' prices are"), 0.1)
    yield from assumptions.of_setting(scenario, result, "transport_rate", 0.2)
    if scenario.settings("pricing").goal == "profit":
        yield from assumptions.of_setting(scenario, result, "unit_cost", 0.1)
    theirs = [rival.price for rival in scenario.rivals if rival.price is not None]
    if prices := theirs or [service.figures["price"] for service in result.allocation if service.side == "ours"]:
        price = float(f"{median(prices):.3g}")
        yield assumptions.of_one_more_rival(scenario, result, {"price": price}, f"at {Terms(scenario).money(price)}")
    yield from assumptions.of_position(scenario, result, by_table=True)


def _tightened(scenario: Scenario, share: float) -> Scenario:
    return assumptions.scaled(
        assumptions.scaled(scenario, "clients", "budget", 1 - share), "rivals", "price", 1 - share
    )


def _limits(scenario: Scenario) -> str:
    return "budgets and rivals' prices" if any(rival.price for rival in scenario.rivals) else "budgets"


def _nudge(scenario: Scenario, result: Result) -> Change:
    """The best prices take all that the last client would pay."""
    return Change(f"{_limits(scenario)} are {NUDGE:.1%} lower", [Case(_tightened(scenario, NUDGE), result)])


def _cure(scenario: Scenario) -> Cure:
    text = f"A plan that stays {MARGIN:.0%} under the {_limits(scenario)}"
    return Cure(f"Leave a {MARGIN:.0%} margin", text, _tightened(scenario, MARGIN), scenario)


STRESSES = Stresses(_assumptions, _nudge, _cure)
