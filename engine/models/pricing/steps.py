"""Prices on a step, as people write them."""

import math
from decimal import Decimal

import numpy as np

from engine.basics.wording import rounded
from engine.scenario import Scenario

CENT = 0.01


def snapped(price: float, step: float | None) -> float:
    """The nearest multiple of the step, multiplied in decimals: 171 × 0.05 is 8.55, not 8.549999999999999."""
    return float(round(price / step) * Decimal(repr(step))) if step else float(price)


def on_step(price: float, step: float | None) -> bool:
    return not step or math.isclose(price, snapped(price, step), rel_tol=1e-15, abs_tol=1e-7 * step)


def price_text(price: float, step: float | None) -> str:
    """A price on a step keeps every digit, since the last one may decide who buys."""
    if not step or not on_step(price, step) or price > 1e12 * step:
        return rounded(price)
    decimals = max(0, -int(Decimal(repr(step)).normalize().as_tuple().exponent))
    return f"{price:,.{2 if decimals == 1 else decimals}f}"


def suitable_step(scenario: Scenario) -> float:
    """A cent, unless a typical budget is below 1 or in the thousands."""
    amounts = [client.budget for client in scenario.clients if client.budget]
    amounts = amounts or [rival.price for rival in scenario.rivals if rival.price] or [1.0]
    digits = math.floor(math.log10(float(np.median(amounts))))
    return CENT if 0 <= digits < 3 else float(f"1e{max(digits - 2 - (digits > 0), -15)}")
