"""A fit in words and a table, for the command line and the dashboard. All text is plain."""

import math
from typing import NamedTuple

from engine.basics.wording import counted, number, percent
from engine.market.terms import Terms
from engine.models.summary import KeyFigure, Rows
from engine.scenario import Scenario
from engine.studies.fitting.record import Estimate, Fit

DECAYS = {"power": "as a power", "exponential": "exponentially"}


class FitSummary(NamedTuple):
    sentence: str
    details: list[str]
    key_figures: list[KeyFigure]
    stores: Rows
    caveats: list[str]


def summarize(scenario: Scenario, fit: Fit) -> FitSummary:
    terms, half = Terms(scenario), fit.half_distance()
    if half is None:
        sentence = f"In these {fit.source}, pull {'grows' if fit.beta.value < 0 else 'hardly falls'} with distance."
    else:
        sentence = f"Pull halves {_at(terms, fit, _short(half))}."
    details = [
        *([_range_of_half(terms, fit), _farther_out(fit)] if half else []),
        _effect_of_size(fit.gamma),
        _quality(fit),
    ]
    caveats = [*_below_zero(fit), *fit.caveats]
    if fit.better_decay:
        caveats.append(
            f"A pull that falls {DECAYS[fit.better_decay]} fits clearly better (--decay {fit.better_decay})."
        )
    return FitSummary(sentence, list(filter(None, details)), _key_figures(fit), _stores(fit), caveats)


def _short(value: float, digits: int = 2) -> str:
    return number(float(f"{value:.{digits}g}"))


def _at(terms: Terms, fit: Fit, distance: str) -> str:
    if fit.decay == "exponential":
        return f"every {terms.distance(distance)}{'' if terms.unit('distance') else ' units of distance'}"
    return f"at {'' if terms.unit('distance') else 'a distance of '}{terms.distance(distance)}"


def _range_of_half(terms: Terms, fit: Fit) -> str:
    near, far = fit.half_distance(+1) or 0.0, fit.half_distance(-1)
    if far is None:
        return f"The {fit.source} also allow that distance does not matter at all."
    return f"With 95% confidence, it halves between {_short(near, 3)} and {terms.distance(_short(far, 3))}."


def _farther_out(fit: Fit) -> str:
    """A power falls steeply at the door and then ever more slowly, so the half distance alone would mislead."""
    if fit.decay != "power":
        return ""
    return f"Far from a store, twice the distance leaves about {percent(2**-fit.beta.value, 1)} of the pull."


def _effect_of_size(gamma: Estimate | None) -> str:
    if gamma is None:
        return ""
    if gamma.margin > abs(gamma.value):
        return "The visits do not show that size matters."
    return f"A store twice as attractive pulls {_short(2 ** min(gamma.value, 1000))} times as hard."


def _quality(fit: Fit) -> str:
    stores, own = counted(len(fit.by_store.stores), "store"), fit.quality
    if fit.source == "sales":
        naive = percent(own["average_error"], 1)
        return f"Fitted to the sales of {stores}. Taking each for the average of the others would miss by {naive}."
    return f"Fitted to {number(own['visits'])} visits from {counted(int(own['clients']), 'client')} to {stores}."


def _with_error(title: str, estimate: Estimate, meaning: str) -> KeyFigure:
    """The value is shown to the second digit of its error."""
    size = max(estimate.error, 1e-5 * abs(estimate.value), 1e-15)
    decimals = max(1 - math.floor(math.log10(size)), 0)
    value, error = (f"{own:,.{decimals}f}" for own in (estimate.value, estimate.error))
    return KeyFigure(title, value, f"{meaning} ± is one standard error.", f"± {error}")


def _key_figures(fit: Fit) -> list[KeyFigure]:
    beta = _with_error("Distance decay (beta)", fit.beta, f"How fast pull falls, {DECAYS[fit.decay]}.")
    title, meaning = "Weight of size (gamma)", "The power of attractiveness."
    if fit.gamma:
        gamma = _with_error(title, fit.gamma, meaning)
    elif fit.source == "sales":
        gamma = KeyFigure(title, number(fit.quality["gamma_held"]), meaning, "held, not fitted")
    else:
        gamma = KeyFigure(title, "unknown", meaning)
    if fit.source == "sales":
        meaning = "How far a store's sales are from what a fit to the other stores predicts."
        quality = KeyFigure("Typical miss", percent(fit.quality["left_out_error"], 1), meaning, "of a store left out")
    else:
        meaning = "The part of all visits that the fit sends to the store where they were seen."
        quality = KeyFigure("Placed rightly", percent(1 - fit.quality["misplaced"], 1), meaning, "of visits")
    return [beta, gamma, quality]


def _below_zero(fit: Fit) -> list[str]:
    if not fit.usable:
        cause = "beta is below 0" if fit.beta.value < 0 else "gamma is below 0, and with gamma at 0 so is beta"
        return [f"{cause}, as if clients liked to travel, so it cannot be applied. Check the distances and the ids."]
    if fit.gamma and fit.gamma.value < 0:
        return [
            "gamma is below 0, as if clients liked smaller stores, and the models do not allow that. Applying the fit "
            f"sets gamma to 0, and beta to {number(fit.usable['beta'])}, which then fits best."
        ]
    return []


def _stores(fit: Fit) -> Rows:
    own = fit.by_store
    title = "Sales" if fit.source == "sales" else "Visits"
    columns = {title: own.observed, "Predicted": own.predicted}
    if fit.left_out is not None:
        columns["If left out"] = fit.left_out
    return [
        {"Store": name} | {heading: float(values[row]) for heading, values in columns.items()}
        for row, name in enumerate(own.stores)
    ]
