"""The routing model's result in words."""

from engine.basics.wording import counted, number
from engine.models.summary import KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario


def summarize(_scenario: Scenario, result: Result) -> Summary:
    figures, profit = result.figures, result.objective
    outcome = f"a profit of {number(profit)}" if profit >= 0 else f"a loss of {number(-profit)}"
    sentence = f"{counted(len(result.facilities), 'zone makes', 'zones make')} {outcome}"
    losing = sum(facility.figures["profit"] < 0 for facility in result.facilities)
    sentence += f", though {counted(losing, 'of them loses', 'of them lose')} money." if losing and profit >= 0 else "."
    gain = figures["gain_over_one_price"]
    key_figures = (
        KeyFigure("Profit", number(profit), "Revenue less the haul, the depots, the driving and the vehicles."),
        KeyFigure("Revenue", number(figures["revenue"]), "Price × demand, summed over the zones."),
        KeyFigure(
            "Beats one price by",
            "0" if abs(gain) <= 1e-9 * figures["revenue"] else number(gain),
            f"The revenue that these prices bring over the best single price, {number(figures['one_price'])}, "
            "from the same depots.",
        ),
    )
    rows: Rows = [
        {
            "Zone": facility.zone,
            "Depot": facility.site,
            "Price": facility.price,
            "Routes": sum(route.zone == facility.zone for route in result.routes),
            "Profit": facility.figures["profit"],
        }
        for facility in result.facilities
    ]
    return Summary(sentence, key_figures, rows)
