"""Multinomial logit on arrays. `traits` is traits by stores by clients; `counts` and `offered` are stores by clients.

A client's shares among the stores offered to it are in proportion to exp(coefficients · traits).
"""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats

MOST_STEPS = 200
NEGLIGIBLE = 1e-9


class Choices(NamedTuple):
    traits: Floats
    counts: Floats
    offered: Bools

    def only(self, trait: int) -> "Choices":
        return self._replace(traits=self.traits[trait : trait + 1])


class Maximum(NamedTuple):
    coefficients: Floats
    errors: Floats
    log_shares: Floats
    log_likelihood: float


def _log_shares(choices: Choices, coefficients: Floats) -> Floats:
    utility = np.where(choices.offered, np.tensordot(coefficients, choices.traits, 1), -np.inf)
    utility -= utility.max(axis=0)
    return utility - np.log(np.exp(utility).sum(axis=0))


def _likelihood(choices: Choices, log_shares: Floats) -> float:
    chosen = choices.counts > 0
    return float(choices.counts[chosen] @ log_shares[chosen])


def _derivatives(choices: Choices, shares: Floats) -> tuple[Floats, Floats]:
    """The log likelihood's gradient, and minus its Hessian."""
    centred = (choices.traits - (choices.traits * shares).sum(axis=1, keepdims=True)).reshape(len(choices.traits), -1)
    expected = (shares * choices.counts.sum(axis=0)).ravel()
    return centred @ choices.counts.ravel(), (centred * expected) @ centred.T


def maximise(choices: Choices) -> Maximum:
    """Newton's method with halved steps. The likelihood is concave; the caller has checked that it has a top."""
    coefficients = np.zeros(len(choices.traits))
    log_shares = _log_shares(choices, coefficients)
    for _ in range(MOST_STEPS):
        gradient, information = _derivatives(choices, np.exp(log_shares))
        scale = np.outer(*[np.sqrt(np.diag(information))] * 2)  # distances may be in metres
        covariance = np.linalg.pinv(information / scale) / scale
        step, height = covariance @ gradient, _likelihood(choices, log_shares)
        if gradient @ step <= 1e-14 * abs(height):
            break
        while _likelihood(choices, log_shares := _log_shares(choices, coefficients + step)) < height:
            step /= 2
        coefficients = coefficients + step
    return Maximum(coefficients, np.sqrt(np.diag(covariance)), log_shares, _likelihood(choices, log_shares))


def advantages(choices: Choices) -> Floats:
    """Traits by offers: by how much what a client chose, on average, exceeds each store offered to it.

    They are scaled to at most 1, and rounding errors are 0. Coefficients under which none is negative make every
    choice a best one, and then the likelihood rises without end.
    """
    traits, counts, offered = choices
    lead = ((traits * (counts / counts.sum(axis=0))).sum(axis=1, keepdims=True) - traits)[:, offered]
    lead[np.abs(lead) <= NEGLIGIBLE * np.abs(traits[:, offered]).max(axis=1, keepdims=True)] = 0
    return lead / np.maximum(np.abs(lead).max(axis=1, keepdims=True), np.finfo(float).tiny)


def one_sided(lead: Floats) -> bool:
    """Whether the advantages in one or two traits all lie in a half-space."""
    if len(lead) == 1:
        return bool(lead.min() >= 0 or lead.max() <= 0)
    angles = np.sort(np.arctan2(*lead[:, lead.any(axis=0)]))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() >= np.pi - NEGLIGIBLE)


def in_step(lead: Floats) -> bool:
    """Whether one of two traits is a multiple of the other."""
    larger, smaller = np.linalg.svd(lead, compute_uv=False)
    return bool(smaller <= 1e-6 * larger)
