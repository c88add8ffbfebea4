"""What can only help or only harm our earnings."""

from engine.models.trends import FALLS, Trend, Trends
from engine.scenario import Scenario


def trends(scenario: Scenario) -> Trends:
    """One more open site does no harm, since it can be priced out of the market, unless it pays rent."""
    settings = scenario.settings("pricing")
    rented = {site.status for site in scenario.sites if site.fixed_cost and settings.goal == "profit"}
    found = {
        "p": Trend(0 if "candidate" in rented else 1, blank_is_best=True),
        "policy": Trend(order=("uniform", "mill", "discriminatory")),
        "unit_cost": FALLS,
        "price_step": Trend(blank_is_best=True),  # a coarser step may happen to hit a better price
    }
    if "existing" not in rented:
        found["close"] = FALLS
    # Dearer travel also shields a site from cheaper ones, whether our own or the rivals'.
    if settings.policy != "mill" and all(rival.price is None for rival in scenario.rivals):
        found["transport_rate"] = FALLS
    return found
