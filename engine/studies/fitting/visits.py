"""beta and gamma from visits, by maximum likelihood. Pull is a logit in remoteness and the logarithm of size."""

from typing import Any

import numpy as np

from engine.basics.arrays import Floats
from engine.basics.wording import counted, number
from engine.errors import InputError, some_of
from engine.formats.importing.visits import Visits
from engine.market.open_stores import open_stores
from engine.market.pull import Pull
from engine.scenario import Scenario
from engine.settings import Decay
from engine.studies.fitting import logit
from engine.studies.fitting.logit import Choices
from engine.studies.fitting.record import Comparison, Estimate, Fit

NEARNESS, SIZE = 0, 1
NORMAL_95 = 1.96
NOTABLE_DISPERSION = 2


def fit_visits(scenario: Scenario, visits: Visits, decay: Decay) -> Fit:
    stores = open_stores(scenario)
    rows, columns = (
        np.flatnonzero(visits.asked & (stores.attractiveness > 0)),
        np.flatnonzero(visits.counts.any(axis=0)),
    )
    names, clients = [stores.ids[row] for row in rows], [scenario.clients[at].id for at in columns]
    if not len(columns):
        raise InputError("The table holds no visits: every count is 0.")
    if len(rows) == 1:
        raise InputError(f"All visits are to one store, {names[0]}. Fitting needs a choice between at least two.")
    counts, distance = (own[np.ix_(rows, columns)] for own in (visits.counts, stores.distance))
    offered = np.isfinite(distance)
    nearness = -Pull(decay).remoteness(np.where(offered, distance, 0))
    size = np.broadcast_to(np.log(stores.attractiveness[rows, None]), counts.shape)
    choices, no_gamma = _identified(Choices(np.array([nearness, size]), counts, offered))

    top = logit.maximise(choices)
    deviance, dispersion = _misfit(choices, top.log_shares)
    reach = NORMAL_95 * (dispersion**0.5 if dispersion > NOTABLE_DISPERSION else 1)
    beta, *gamma = (
        Estimate(value, error, reach * error)
        for value, error in zip(top.coefficients.tolist(), top.errors.tolist(), strict=True)
    )
    predicted = np.exp(top.log_shares) * counts.sum(axis=0)
    store_at, client_at = np.nonzero(offered)
    unasked = [name for name, asked in zip(stores.ids, visits.asked, strict=True) if not asked]
    return Fit(
        source="visits",
        decay=decay,
        beta=beta,
        gamma=gamma[0] if gamma else None,
        usable=_usable(choices, top.coefficients.tolist(), decay),
        points=Comparison(
            [names[at] for at in store_at], [clients[at] for at in client_at], counts[offered], predicted[offered]
        ),
        by_store=Comparison(names, [], counts.sum(axis=1), predicted.sum(axis=1)),
        deviance=deviance,
        scatter=max(dispersion, 1),
        quality={
            "visits": float(counts.sum()),
            "clients": len(clients),
            "log_likelihood": top.log_likelihood,
            "dispersion": dispersion,
            "misplaced": float(np.abs(counts - predicted).sum() / 2 / counts.sum()),
        },
        caveats=(*filter(None, [no_gamma]), *_caveats(counts, dispersion, unasked)),
        notes=visits.notes,
    )


def _identified(choices: Choices) -> tuple[Choices, str]:
    """The choices with the traits that they can tell, and if size is not among them, why."""
    if (choices.offered.sum(axis=0) < 2).all():
        raise InputError("No client with visits can reach more than one store, so the visits show no choice.")
    lead = logit.advantages(choices)
    _require_nearness(lead[NEARNESS])
    if not lead[SIZE].any():
        return choices.only(NEARNESS), "gamma cannot be told: the stores that clients choose between are equal in size."
    if logit.in_step(lead):
        raise InputError(
            "Size and distance go hand in hand in these visits, so beta and gamma cannot be told apart. "
            "Add visits from clients in other places."
        )
    if logit.one_sided(lead[[SIZE]]):  # gamma runs off to infinity, and leaves a choice among stores of one size
        size = choices.traits[SIZE]
        chosen_size = np.where(choices.counts > 0, size, -np.inf).max(axis=0)
        alike = choices.only(NEARNESS)._replace(offered=choices.offered & np.isclose(size, chosen_size, atol=1e-6))
        reason = f"every visit is to the {'largest' if lead[SIZE].max() > 0 else 'smallest'} stores in reach"
        if logit.one_sided(logit.advantages(alike)):
            raise InputError(f"Neither beta nor gamma can be told: {reason}, whatever the distance to the others.")
        return alike, f"gamma cannot be told: {reason}. beta is fitted to the choice among those."
    if logit.one_sided(lead):
        raise InputError(
            "Neither beta nor gamma can be told: one trade of size against distance explains every visit, so ever "
            "larger values fit ever better. Fitting needs clients who divide their visits."
        )
    return choices, ""


def _require_nearness(lead: Floats) -> None:
    if not lead.any():
        raise InputError("beta cannot be told: each client with visits is equally far from all the stores.")
    if lead.min() >= 0:
        raise InputError(
            "beta cannot be told: every visit is to the client's nearest store, so an ever larger beta fits ever "
            "better. These clients follow the nearest rule."
        )
    if lead.max() <= 0:
        raise InputError("beta cannot be told: every visit is to the client's farthest store. Check the distances.")


def _usable(choices: Choices, coefficients: list[float], decay: Decay) -> dict[str, Any]:
    """The settings allow no gamma below 0. The likelihood is concave, so the best that they do allow has gamma 0."""
    if len(coefficients) > 1 and coefficients[SIZE] < 0 <= coefficients[NEARNESS]:
        coefficients = [logit.maximise(choices.only(NEARNESS)).coefficients.item(), 0.0]
    values = dict(zip(("beta", "gamma"), coefficients, strict=False))
    return {"decay": decay, **values} if values["beta"] >= 0 else {}


def _misfit(choices: Choices, log_shares: Floats) -> tuple[float, float]:
    """The deviance, and how many times more the counts vary around the fit than chance would make them."""
    chosen, totals = choices.counts > 0, choices.counts.sum(axis=0)
    deviance = max(
        2 * float(choices.counts[chosen] @ (np.log((choices.counts / totals)[chosen]) - log_shares[chosen])), 0
    )
    expected = np.maximum(np.exp(log_shares) * totals, 1e-100)
    pearson = float((np.square(choices.counts - expected) / expected).sum())
    freedom = int(choices.offered.sum()) - len(totals) - len(choices.traits)
    return deviance, min(deviance, pearson) / max(freedom, 1)  # with few visits, either alone can cry wolf


def _caveats(counts: Floats, dispersion: float, unasked: list[str]) -> list[str]:
    caveats = []
    if unasked:
        caveats.append(
            f"The table says nothing of {counted(len(unasked), 'store')} ({some_of(unasked, 3)}), so the fit is to "
            "the choice among the others. If nobody goes there, add a row with a count of 0."
        )
    if not np.allclose(counts, counts.round(), rtol=0, atol=1e-6):
        caveats.append("Some counts are not whole. The errors hold only if a count of 1 stands for one observed visit.")
    if dispersion > NOTABLE_DISPERSION:
        caveats.append(
            "The visits stray from the fit more than chance would make them, as when people repeat their trips or "
            f"more than size and distance matters. Take the ± errors as about {number(round(dispersion**0.5, 1))} "
            "times as large. The range of distances allows for that."
        )
    return caveats
