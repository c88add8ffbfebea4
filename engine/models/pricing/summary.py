"""The pricing model's result in words."""

from engine.basics.wording import counted, number, percent
from engine.models.summary import KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario


def summarize(_scenario: Scenario, result: Result) -> Summary:
    figures, count = result.figures, len(result.facilities)
    buying = percent(figures["sold"], figures["demand"])
    if result.objective:
        sentence = (
            f"{counted(count, 'site earns', 'sites earn')} {number(result.objective)}, selling to {buying} of demand."
        )
    elif figures["sold"] or "out_of_reach_by" not in figures:
        sentence = "This plan earns nothing."
    else:
        sentence = "Revenue is 0: travel alone uses up every client's budget."
    average = number(result.objective / figures["sold"]) if figures["sold"] else "–"
    if figures["lost"]:
        third = KeyFigure(
            "Lost to rivals", percent(figures["lost"], figures["demand"]), "Demand that a rival serves for less."
        )
    else:
        third = KeyFigure(
            "Priced out", percent(figures["priced_out"], figures["demand"]), "Demand that can afford nobody."
        )
    rows: Rows = [
        {
            "Site": facility.site,
            "Price": "by client" if facility.price is None else facility.price,
            "Buyers": int(facility.figures["clients"]),
            "Demand": facility.figures["demand"],
            "Revenue": facility.figures["revenue"],
        }
        for facility in result.facilities
    ]
    revenue = KeyFigure("Revenue", number(result.objective), "Weight × price, summed over the clients that buy.")
    return Summary(sentence, (revenue, KeyFigure("Average price", average, "Revenue for each unit sold."), third), rows)
