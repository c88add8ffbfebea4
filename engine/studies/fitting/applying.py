"""The scenario's pull, before and after a fit."""

from engine.errors import InputError, Remedy
from engine.market.pull import Pull
from engine.market.terms import Terms
from engine.models.caveats import Caveat, by_setting
from engine.scenario import Scenario
from engine.studies.fitting.record import Fit

GAME, DESIGN = "centroid", "design"
DIGITS = 6  # far beyond any error, and short enough to read in a control


def present_pull(scenario: Scenario) -> Pull:
    """The game's if its clients choose by pull, or if only it has settings."""
    in_the_game = scenario.settings(GAME).choice != "nearest" or scenario.models.design is None
    return Pull.of(scenario.settings(GAME if in_the_game else DESIGN))


def applied(scenario: Scenario, fit: Fit) -> Scenario:
    """With the fitted pull in both models that have one. How the game's clients choose stays as it is."""
    if not fit.usable:
        raise InputError("The fit cannot be applied: beta would be below 0, and pull cannot grow with distance.")
    values = {name: own if isinstance(own, str) else float(f"{own:.{DIGITS}g}") for name, own in fit.usable.items()}
    return scenario.with_settings(GAME, values).with_settings(DESIGN, values)


def unused_by_game(scenario: Scenario) -> Caveat | None:
    if scenario.settings(GAME).choice != "nearest":
        return None
    text = (
        f"In the game, {Terms(scenario).control(GAME, 'choice')} is the nearest store, and that rule does not use "
        "these values."
    )
    return Caveat(text, _choose_by_pull(scenario))


def _choose_by_pull(scenario: Scenario) -> Remedy | None:
    """Choice by pull needs candidate sites."""
    if not any(site.status in ("candidate", "required") for site in scenario.sites):
        return None
    on_sites = scenario.settings(GAME).space == "sites"
    label = "Let the game's clients choose by pull" + ("" if on_sites else ", on candidate sites")
    return by_setting(scenario, GAME, label, {"choice": "proportional"} | ({} if on_sites else {"space": "sites"}))
