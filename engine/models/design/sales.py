"""The accounts of a plan: who sells how much to whom, and how that differs from today."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.market import Market
from engine.models.design.attraction import Split, log_total, log_total_of_others, split
from engine.models.standing import Books, against_today
from engine.result import Facility, Outcome, Service
from engine.scenario import Scenario


class Pulls(NamedTuple):
    """Log utilities, stores by clients: of the plan's stores, of ours that stand today, and of the rivals."""

    ours: Floats
    today: Floats
    rivals: Floats


def outcome_of(market: Market, facilities: Sequence[Facility], pulls: Pulls) -> Outcome:
    scenario, weight, count = market.scenario, market.weight, len(facilities)
    settings = scenario.settings("design")

    def trade(ours: Floats) -> tuple[Split, Floats, float]:
        """How clients split their spending, what each of our stores sells, and what the rivals do."""
        spending = split(np.vstack([ours, pulls.rivals]), settings.elasticity)
        sales = (spending.shares * spending.spent * weight).sum(axis=1)
        return spending, sales[: len(ours)], float(sales[len(ours) :].sum())

    def sales_if_open(is_open: Bools) -> Floats:
        return trade(np.where(is_open[:, None], pulls.ours, -np.inf))[1]

    (after, sales, theirs), (before, sales_today, theirs_today) = trade(pulls.ours), trade(pulls.today)
    least = -np.inf if settings.close else 0.0  # only a closing can give demand back
    outcome = Outcome(
        model="design",
        facilities=tuple(facility.scored(captured=sold) for facility, sold in zip(facilities, sales, strict=True)),
        objective=float(sales.sum()),
        allocation=tuple(_allocation(scenario, after, count)),
        figures={
            "demand": weight.sum(),
            "rivals": theirs,
            "unspent": weight @ (1 - after.spent),
            "taken_from_rivals": max(theirs_today - theirs, least),
            "new_demand": max(weight @ (after.spent - before.spent), least),
            "cost": sum(facility.figures["cost"] for facility in facilities),
        },
    )
    if not scenario.standing:
        return outcome
    rivalry = log_total(pulls.rivals)
    without = (split(np.array([others, rivalry]), settings.elasticity) for others in log_total_of_others(pulls.ours))
    losses = np.array([outcome.objective - weight @ (shares[0] * spent) for shares, spent in without])
    return against_today(outcome, scenario, Books(sales_if_open, sales_today, losses=np.maximum(losses, 0.0)))


def _allocation(scenario: Scenario, spending: Split, count: int) -> Iterator[Service]:
    """Each client goes under the side with the larger share, at that side's strongest store."""
    shares, spent = spending
    our_share, their_share = shares[:count].sum(axis=0), shares[count:].sum(axis=0)
    leading = (our_share >= their_share) & (our_share > 0)
    for client, column, leads, share, theirs, spends in zip(
        scenario.clients, shares.T, leading, our_share.tolist(), their_share, spent.tolist(), strict=True
    ):
        yield Service(
            client=client.id,
            side="ours" if leads else "rival" if theirs else "nobody",
            facility=int(column[:count].argmax()) if leads else int(column[count:].argmax()) if theirs else None,
            value=client.weight * spends * share,
            figures={"share": share, "spent": spends},
        )
