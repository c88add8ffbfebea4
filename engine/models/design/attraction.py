"""How clients share their spending. Utilities are kept as logarithms, so a huge beta cannot underflow to 0/0."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats


class Split(NamedTuple):
    """For each place: the share of its spending that goes to each supplier, and the fraction that it spends."""

    shares: Floats
    spent: Floats


def log_total(log_utilities: Floats) -> Floats:
    return np.logaddexp.reduce(log_utilities, axis=0, initial=-np.inf)


def log_total_of_others(log_utilities: Floats) -> Floats:
    """For each supplier, the total of all the others."""
    others = np.full_like(log_utilities, -np.inf)
    others[1:] = np.logaddexp.accumulate(log_utilities[:-1], axis=0)
    others[:-1] = np.logaddexp(others[:-1], np.logaddexp.accumulate(log_utilities[:0:-1], axis=0)[::-1])
    return others


def split(log_utilities: Floats, elasticity: float | None) -> Split:
    strongest = log_utilities.max(axis=0, initial=-np.inf)
    pulled = np.isfinite(strongest)
    relative = np.exp(log_utilities - np.where(pulled, strongest, 0))
    total = relative.sum(axis=0)
    spent = pulled.astype(float) if elasticity is None else -np.expm1(-elasticity * total * np.exp(strongest))
    return Split(relative / np.where(pulled, total, 1), spent)
