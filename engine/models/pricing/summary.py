"""The pricing model's result in words."""

import math

from engine.basics.wording import Figures, counted, in_full, number, percent
from engine.market.terms import Terms
from engine.models import standing
from engine.models.pricing.steps import on_step, price_text
from engine.models.summary import PRICE_DIGITS, Cell, KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario

NOTABLE = 0.01  # as a share of the gain


def summarize(scenario: Scenario, result: Result) -> Summary:
    terms = Terms(scenario)
    if "today" in result.figures:
        sentence, figures = _change(scenario, result), standing.key_figures(scenario, result, "money")
    else:
        sentence, figures = _sentence(terms, result), _key_figures(terms, result)
    more = {"Accounts": _accounts(terms, result)} if _for_profit(result) and result.facilities else {}
    return Summary(sentence, figures, _sites(terms, result), more)


def _for_profit(result: Result) -> bool:
    return "rent" in result.figures


def _change(scenario: Scenario, result: Result) -> str:
    """New prices at the standing stores may bring much of the gain, so they are named with the new stores."""
    when = "in profit" if _for_profit(result) else "in revenue"
    if standing.changes_nothing(result):
        return f"{standing.lead(scenario, result, 'money').removesuffix('.')} {when}."
    repriced = any(
        not math.isclose(own.price or 0, own.figures["price_today"])
        for own in result.facilities
        if "price_today" in own.figures
    )
    if repriced and (result.closed or not all(own.standing for own in result.facilities)):
        part, gain = result.figures["repricing"], result.figures["gain"]
        when += f", {number(part)} of it from repricing" if NOTABLE * gain < part <= gain else ", with repricing"
    return standing.lead(scenario, result, "money", when, otherwise="Repricing")


def _sentence(terms: Terms, result: Result) -> str:
    figures, count, amount = result.figures, len(result.facilities), terms.money(abs(result.objective))
    if not count:
        return "No site is worth its fixed cost, so none opens." if result.status == "optimal" else "No site opens."
    if not result.objective and not figures["sold"] and "out_of_reach_by" in figures:
        return f"{'Profit' if _for_profit(result) else 'Revenue'} is 0: travel alone uses up every client's budget."
    if not result.objective:
        return "This plan breaks even." if figures.get("revenue") else "This plan earns nothing."
    if result.objective < 0:
        outcome = f"{counted(count, 'site loses', 'sites lose')} {amount}"
    elif _for_profit(result):
        outcome = f"{counted(count, 'site makes', 'sites make')} a profit of {amount}"
    else:
        outcome = f"{counted(count, 'site earns', 'sites earn')} {amount}"
    return f"{outcome}, selling to {percent(figures['sold'], figures['demand'])} of demand."


def _key_figures(terms: Terms, result: Result) -> tuple[KeyFigure, KeyFigure, KeyFigure]:
    figures, unit = result.figures, terms.unit("money")
    title, meaning = "Revenue", "Weight × price, summed over the clients that buy."
    if _for_profit(result):
        title, meaning = "Profit", "Revenue less the unit cost of what is sold, and the open sites' fixed costs."
    average = number(figures.get("revenue", result.objective) / figures["sold"]) if figures["sold"] else "–"
    if figures["lost"]:
        share = percent(figures["lost"], figures["demand"])
        third = KeyFigure(f"Lost to {terms.rival('rivals')}", share, "Demand that a rival serves for less.")
    else:
        share = percent(figures["priced_out"], figures["demand"])
        third = KeyFigure("Priced out", share, "Demand that can afford nobody.")
    return (
        KeyFigure(title, number(result.objective), meaning, unit),
        KeyFigure("Average price", average, "Revenue for each unit sold.", unit if figures["sold"] else ""),
        third,
    )


def _sites(terms: Terms, result: Result) -> Rows:
    """Units widen the headings, so the count of buyers makes way for them."""
    earned = "profit" if _for_profit(result) else "revenue"
    narrow = not terms.unit("money") and not terms.unit("demand")
    step = terms.scenario.settings("pricing").price_step
    return [
        {
            "Site": own.site,
            terms.heading("Price", "money"): _price(own.price, step),
            **({"Buyers": int(own.figures["clients"])} if narrow else {}),
            terms.heading("Demand", "demand"): own.figures["demand"],
            terms.heading(earned.capitalize(), "money"): own.figures[earned],
        }
        for own in result.facilities
    ]


def _price(price: float | None, step: float | None) -> Cell:
    """With every digit that may decide who buys."""
    if price is None:
        return "by client"
    return Figures(price_text(price, step)) if step and on_step(price, step) else in_full(price, PRICE_DIGITS)


def _accounts(terms: Terms, result: Result) -> Rows:
    figures = result.figures
    lines = {
        "Revenue": figures["revenue"],
        "Cost of what is sold": 0 - figures["goods"],
        "Fixed costs": 0 - figures["rent"],
        "Profit": result.objective,
    }
    return [{"Item": item, terms.heading("Amount", "money"): amount} for item, amount in lines.items()]
