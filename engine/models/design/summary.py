"""The design model's result in words."""

from engine.basics.wording import counted, number, percent
from engine.market.terms import Terms
from engine.models import standing
from engine.models.summary import Cell, KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario


def summarize(scenario: Scenario, result: Result) -> Summary:
    terms, figures, rows = Terms(scenario), result.figures, _stores(scenario, result)
    if "today" in figures:
        sources: dict[str, Cell] = {
            terms.heading(title, "demand"): own for title, own in gain_by_source(terms, result).items()
        }
        more = {} if standing.changes_nothing(result) else {"Where the change comes from": [sources]}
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


def gain_by_source(terms: Terms, result: Result) -> dict[str, float]:
    """The two parts that add up to the gain, by their titles."""
    figures = result.figures
    parts = {f"From {terms.rival('rivals')}": figures["taken_from_rivals"], "New demand": figures["new_demand"]}
    return {title: own if abs(own) > standing.NEGLIGIBLE * figures["demand"] else 0.0 for title, own in parts.items()}
