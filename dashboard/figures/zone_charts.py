"""One zone's economics: its demand and revenue curves, and the way from revenue to profit."""

import numpy as np

from dashboard.figures.charts import chart, curve
from dashboard.figures.style import GREEN, INK, NEUTRAL, OURS, THEIRS, WARNING, Figure
from engine.basics.wording import number
from engine.formats.document import Answer
from engine.models.routing.demand import Demand

COSTS = {"haul": "Haul", "depot_cost": "Depot", "driving": "Driving", "vehicles": "Vehicles"}


def price_curve(answer: Answer, zone: int, figure: str) -> Figure:
    """`figure` is "demand" or "revenue". A dot marks the chosen price."""
    depot = answer.result.facilities[zone]
    demand, price = Demand(answer.scenario.zones[zone], depot.figures["haul"]), depot.price or 0.0
    prices = np.linspace(0, max(demand.highest_price(), 1.1 * price) or 1, 80)
    values = demand.at(prices) if figure == "demand" else demand.earnings(prices)
    chosen = curve([price], [depot.figures[figure]], "Chosen", INK) | {
        "mode": "markers+text",
        "marker": {"size": 9, "color": INK},
        "text": [f"{number(depot.figures[figure])} at {number(price)}"],
        "textposition": "top right" if figure == "demand" else "top center",
        "cliponaxis": False,
    }
    line = curve(prices.tolist(), values.tolist(), figure, OURS if figure == "demand" else GREEN)
    return chart([line, chosen], "Price", figure.title(), yaxis={"range": [0, 1.2 * float(values.max()) or 1]})


def waterfall(answer: Answer, zone: int) -> Figure:
    figures = answer.result.facilities[zone].figures
    steps = {"Revenue": figures["revenue"]} | {title: -figures[name] for name, title in COSTS.items() if figures[name]}
    bars = {
        "type": "waterfall",
        "x": [*steps, "Profit"],
        "y": [*steps.values(), 0],
        "measure": [*["relative"] * len(steps), "total"],
        "text": [number(value) for value in (*steps.values(), figures["profit"])],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "increasing": {"marker": {"color": GREEN}},
        "decreasing": {"marker": {"color": THEIRS}},
        "totals": {"marker": {"color": OURS if figures["profit"] >= 0 else WARNING}},
        "connector": {"line": {"color": NEUTRAL, "width": 1}},
    }
    room = 0.3 * (figures["revenue"] - min(figures["profit"], 0))
    span = [min(figures["profit"] - room, 0), figures["revenue"] + room]
    return chart([bars], "", "", yaxis={"range": span, "showticklabels": False, "showgrid": False})
