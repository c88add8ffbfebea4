"""What this model passes over in a scenario, and the questions that have no content for it."""

from collections.abc import Iterator

from engine.errors import some_of
from engine.market.terms import Terms
from engine.models.caveats import Caveat, Holding, by_setting
from engine.scenario import Scenario


def caveats(scenario: Scenario) -> Iterator[Caveat]:
    yield from _costs(scenario)
    yield from _prices(scenario)
    if unpriced := [rival.id for rival in scenario.rivals if rival.price is None]:
        yield Caveat(f"Rivals without a price take no part: {some_of(unpriced)}. Give them one in the Rivals table.")
    if len(unpriced) < len(scenario.rivals) and bool(scenario.distances) != bool(scenario.rival_distances):
        measured = "straight lines, while ours come from the table"
        if scenario.rival_distances:
            measured = "from their table, while ours are straight lines"
        yield Caveat(f"Rivals' distances are {measured}. Check the units.")


def _costs(scenario: Scenario) -> Iterator[Caveat]:
    settings = scenario.settings("pricing")
    if settings.goal == "profit":
        openable = [site for site in scenario.sites if site.status == "candidate"]
        if settings.p is None and openable and not any(site.fixed_cost for site in openable):
            yield Caveat(
                "The count is free and no candidate site has a fixed cost, so every site that adds anything opens. "
                "Fill in the fixed costs in the Sites table."
            )
        return
    cost = f"the unit cost of {Terms(scenario).money(settings.unit_cost)}" if settings.unit_cost else ""
    if costs := " and ".join(filter(None, (Holding.RENT.within(scenario), cost))):
        remedy = by_setting(scenario, "pricing", "Aim for profit", {"goal": "profit"})
        yield Caveat(f"This answer passes over {costs}: the goal is revenue.", remedy)


def _prices(scenario: Scenario) -> Iterator[Caveat]:
    settings, terms = scenario.settings("pricing"), Terms(scenario)
    unpriced = [store.id for store in scenario.standing if store.price is None]
    some_priced = len(unpriced) < len(scenario.standing)
    if settings.policy == "discriminatory":
        step = f"the price step of {terms.money(settings.price_step)}" if settings.price_step else ""
        if prices := " and ".join(filter(None, (step, "our stores' prices today" if some_priced else ""))):
            remedy = by_setting(scenario, "pricing", "Set a price for each site", {"policy": "mill"})
            yield Caveat(f"This answer passes over {prices}: each client pays all that it can afford.", remedy)
    elif unpriced and some_priced:
        yield Caveat(
            f"Today is counted at the best prices, not at those given, since there is none for {some_of(unpriced)}. "
            "Add it to the Sites table."
        )
    elif unpriced:
        yield Caveat("Our standing stores have no price, so today is counted at the best prices for them.")
