"""A plan's full accounts: who buys where, what each site earns, and how that compares with today."""

from collections.abc import Iterator

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.market.terms import Terms
from engine.models.pricing.buyers import TIE, step_down
from engine.models.pricing.selling import Offers, Sales, Selling
from engine.models.pricing.steps import snapped
from engine.models.standing import Books, against_today
from engine.result import Facility, Outcome, Service


def outcome_of(problem: Selling, offers: Offers) -> Outcome:
    offers = Offers(offers.sites, np.array([snapped(price, problem.step) for price in offers.price]))
    sales, weight = problem.sales(offers), problem.market.weight
    lost = ~sales.buys & (problem.rival_payment <= problem.own_budget) & np.isfinite(problem.rival_payment)
    earned = np.where(sales.buys, weight * (sales.asked - problem.cost), 0.0)
    split = {"sold": sales.buys, "lost": lost, "priced_out": ~sales.buys & ~lost}
    figures = {"demand": weight.sum()} | {name: weight[group].sum() for name, group in split.items()}
    rent = problem.rent[offers.sites].sum()
    if problem.for_profit:
        figures |= {"revenue": (weight * sales.asked)[sales.buys].sum(), "goods": problem.cost * figures["sold"]}
        figures["rent"] = rent
    highest = float(problem.ceiling.max(axis=1)[problem.siting.allowed].max(initial=-np.inf))
    if -np.inf < highest <= 0:
        figures["out_of_reach_by"] = abs(highest)
    if problem.scenario.standing:
        figures["repricing"] = _repricing(problem, offers)
    outcome = Outcome(
        model="pricing",
        facilities=tuple(_facilities(problem, offers, sales)),
        # Summed as today's value is where stores stand, so that changing nothing gains exactly 0.
        objective=problem.value_of(offers) if problem.scenario.standing else float(earned.sum() - rent),
        allocation=tuple(_allocation(problem, offers, sales, lost, earned)),
        figures=figures,
        notes=tuple(_notes(problem, highest)),
    )
    return against_today(outcome, problem.scenario, _books(problem, offers)) if problem.scenario.standing else outcome


def _facilities(problem: Selling, offers: Offers, sales: Sales) -> Iterator[Facility]:
    weight = problem.market.weight
    profit = problem.takings(offers) - problem.rent[offers.sites]
    priced_today = problem.scenario.standing and problem.policy != "discriminatory"
    todays = dict(zip(*problem.today[0], strict=True)) if priced_today else {}
    for slot, (site, facility) in enumerate(zip(offers.sites, problem.write(offers).facilities, strict=True)):
        served = sales.buys & (sales.slot == slot)
        yield facility.scored(
            clients=served.sum(),
            demand=weight[served].sum(),
            revenue=(weight * sales.asked)[served].sum(),
            **({"rent": problem.rent[site], "profit": profit[slot]} if problem.for_profit else {}),
            **({"price_today": todays[site]} if site in todays else {}),
        )


def _allocation(problem: Selling, offers: Offers, sales: Sales, lost: Bools, earned: Floats) -> Iterator[Service]:
    """A client's figures leave out what is infinite: a payment where it has no road, or a budget that it lacks."""
    slot, buys, asked = sales
    ceiling = problem.ceiling[offers.sites[slot], np.arange(len(slot))] if len(offers.sites) else -np.inf
    amounts = {
        "price": np.where(ceiling > -np.inf, asked, np.inf),
        "payment": asked + problem.budget - ceiling,
        "budget": problem.own_budget,
        "rival_payment": problem.rival_payment,
    }
    for row, values in enumerate(np.column_stack(list(amounts.values())).tolist()):
        yield Service(
            client=problem.scenario.clients[row].id,
            side="ours" if buys[row] else "rival" if lost[row] else "nobody",
            facility=int(slot[row]) if buys[row] else int(problem.rival[row]) if lost[row] else None,
            value=earned[row],
            figures={name: value for name, value in zip(amounts, values, strict=True) if value < np.inf},
        )


def _repricing(problem: Selling, offers: Offers) -> float:
    """What the plan's prices add over today's at the stores that stay, before any new one opens."""
    today = problem.today[0]
    before, after = today.only(np.isin(today.sites, offers.sites)), offers.only(np.isin(offers.sites, today.sites))
    return float(problem.takings(after).sum() - problem.takings(before).sum())


def _books(problem: Selling, offers: Offers) -> Books:
    def takings(slots: Bools) -> Floats:
        taken = np.zeros(len(slots))
        taken[slots] = problem.takings(offers.only(slots))
        return taken

    today = problem.today[0]
    return Books(takings, problem.takings(today) - problem.rent[today.sites], problem.rent[offers.sites])


def _notes(problem: Selling, highest: float) -> Iterator[str]:
    """`highest` is the most that any client would pay at any site."""
    terms = Terms(problem.scenario)
    if highest == -np.inf:
        yield "Nobody can buy at any price: no client can reach a site that may open."
    elif highest <= 0:
        yield (
            "Nobody can buy at any price: for every client, travel to the nearest site uses up the whole "
            f"budget (the closest call is short by {terms.money(abs(highest))}). Raise the budgets, lower the "
            "travel cost, or add nearer sites."
        )
    elif highest <= problem.cost:
        yield (
            f"No sale can cover its cost: after travel, no client would pay more than {terms.money(highest)}, and "
            f"{terms.control('pricing', 'unit_cost')} is {terms.money(problem.cost)}."
        )
    elif problem.step and step_down(highest, problem.step) <= problem.cost * (1 + TIE):
        yield (
            f"No price on the step earns anything: after travel, no client would pay more than {terms.money(highest)}, "
            f"and {terms.control('pricing', 'price_step')} is {terms.money(problem.step)}."
        )
    if problem.scenario.standing and not problem.today[1]:
        yield "Today's prices are the best that a short search found, not proved best, so the gain may be overstated."
