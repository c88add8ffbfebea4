"""How clients share their spending. Utilities are kept as logarithms, so a huge beta cannot underflow to 0/0."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats


class Split(NamedTuple):
    """For each place: the share of its spending that goes to each supplier, and the fraction that it spends."""

    shares: Floats
    spent: Floats


def log_utility(appeal: Floats, distance: Floats, beta: float) -> Floats:
    """Suppliers by places: log of attractiveness × (distance + 1)^-beta."""
    with np.errstate(divide="ignore"):
        return np.log(appeal)[:, None] - beta * np.log1p(distance)


def log_total(log_utilities: Floats) -> Floats:
    return np.logaddexp.reduce(log_utilities, axis=0, initial=-np.inf)


def split(log_utilities: Floats, elasticity: float | None) -> Split:
    strongest = log_utilities.max(axis=0, initial=-np.inf)
    pulled = np.isfinite(strongest)
    relative = np.exp(log_utilities - np.where(pulled, strongest, 0))
    total = relative.sum(axis=0)
    spent = pulled.astype(float) if elasticity is None else -np.expm1(-elasticity * total * np.exp(strongest))
    return Split(relative / np.where(pulled, total, 1), spent)
