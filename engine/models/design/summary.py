"""The design model's result in words."""

from engine.basics.wording import counted, number, percent
from engine.market.terms import Terms
from engine.models import standing
from engine.models.summary import KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario


def summarize(scenario: Scenario, result: Result) -> Summary:
    terms, figures, rows = Terms(scenario), result.figures, _stores(scenario, result)
    if "today" in figures:
        more = {} if standing.changes_nothing(result) else {"Where the change comes from": _sources(terms, result)}
        sentence = standing.lead(scenario, result, "demand")
        return Summary(sentence, standing.key_figures(scenario, result, "demand"), rows, more)
    owner = f"{scenario.names.us}’s " if scenario.names.us else ""
    stores, unit = counted(len(result.facilities), "store captures", "stores capture"), terms.unit("demand")
    key_figures = (
        KeyFigure("Captured", number(result.objective), f"The demand that is spent with {terms.us('us')}.", unit),
        KeyFigure(
            f"From {terms.rival('rivals')}",
            number(figures["taken_from_rivals"]),
            f"The part that {terms.rival('the rivals')} had before we came.",
            unit,
        ),
        KeyFigure("New demand", number(figures["new_demand"]), "The part that nobody spent before we came.", unit),
    )
    return Summary(f"{owner}{stores} {percent(result.objective, figures['demand'])} of demand.", key_figures, rows)


def _stores(scenario: Scenario, result: Result) -> Rows:
    """Only the columns that say something in this market."""
    terms, rows = Terms(scenario), Rows()
    designed = any(facility.design for facility in result.facilities)
    for facility in result.facilities:
        own = facility.figures
        rows.append(
            {"Site": facility.site}
            | ({"Design": facility.design or "as it stands"} if designed else {"Attracts": own["attractiveness"]})
            | (
                {terms.heading("Cost", "money"): None if facility.standing else own["cost"]}
                if result.figures["cost"]
                else {}
            )
            | {terms.heading("Captured", "demand"): own["captured"]}
        )
    return rows


def _sources(terms: Terms, result: Result) -> Rows:
    """One row, whose two parts add up to the gain."""
    dust = standing.NEGLIGIBLE * result.figures["demand"]
    parts = {f"From {terms.rival('rivals')}": "taken_from_rivals", "New demand": "new_demand"}
    amounts = {terms.heading(title, "demand"): result.figures[name] for title, name in parts.items()}
    return [{title: amount if abs(amount) > dust else 0.0 for title, amount in amounts.items()}]
