"""The design model's result in words."""

from engine.basics.wording import counted, number, percent
from engine.models.summary import KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario


def summarize(_scenario: Scenario, result: Result) -> Summary:
    figures, stores = result.figures, counted(len(result.facilities), "store captures", "stores capture")
    sentence = f"{stores} {percent(result.objective, figures['demand'])} of demand."
    key_figures = (
        KeyFigure("Captured", number(result.objective), "The demand that is spent with us."),
        KeyFigure("From rivals", number(figures["taken_from_rivals"]), "The part that the rivals had before we came."),
        KeyFigure("New demand", number(figures["new_demand"]), "The part that nobody spent before we came."),
    )
    rows: Rows = [
        {
            "Site": facility.site,
            "Design": facility.design,
            "Cost": facility.figures["cost"],
            "Captured": facility.figures["captured"],
        }
        for facility in result.facilities
    ]
    return Summary(sentence, key_figures, rows)
