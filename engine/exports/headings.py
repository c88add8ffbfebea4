"""Plain headings, with units, for the names that results and CSV files use."""

from typing import Literal

from engine import catalog
from engine.formats.document import Answer
from engine.market.terms import Quantity, Terms

SHARES = ("share", "share_before", "spent")
# "objective" stands for whatever the model maximises.
_FIGURES: dict[Quantity | Literal["objective"] | None, dict[str, str]] = {
    "demand": {
        "weight": "Weight",
        "demand": "Demand",
        "captured": "Captured",
        "load": "Load",
        "route_load": "Van's load",
        "sold": "Sold",
        "lost": "Lost to rivals",
        "priced_out": "Priced out",
        "rivals": "With the rivals",
        "taken": "Taken by the follower",
        "taken_from_rivals": "From the rivals",
        "new_demand": "New demand",
        "unspent": "Unspent",
        "unserved": "Out of reach",
        "elsewhere": "Elsewhere or unspent",
    },
    "money": {
        "price": "Price",
        "price_today": "Price today",
        "payment": "Price with travel",
        "rival_payment": "Best rival's price with travel",
        "budget": "Budget",
        "revenue": "Revenue",
        "profit": "Profit",
        "cost": "Cost",
        "goods": "Cost of goods",
        "rent": "Fixed cost",
        "haul": "Cost of the haul",
        "depot_cost": "Cost of the depot",
        "driving": "Cost of the routes",
        "vehicles": "Cost of the vans",
        "repricing": "Gain from repricing alone",
        "one_price": "Best single price",
        "gain_over_one_price": "Gain over one price",
    },
    "distance": {
        "distance": "Distance",
        "leader_distance": "Distance to our nearest",
        "travel": "Mean trip to our nearest",
        "route_length": "Van's route",
    },
    "objective": {
        "value_to_us": "Value to us",
        "today": "Today",
        "gain": "Gain over today",
        "new_sales": "New stores' sales",
        "cannibalised": "From our own stores",
        "if_idle": "Kept if we sit still",
        "if_idle_guaranteed": "Guaranteed if we sit still",
        **dict.fromkeys(("before", "Before"), "Before"),
        **dict.fromkeys(("after", "After"), "After"),
        **dict.fromkeys(("loss_if_closed", "Lost if closed"), "Lost if closed"),
    },
    None: {
        "x": "x",
        "y": "y",
        "route": "Van",
        "share": "Our share",
        "share_before": "Our share before the reply",
        "spent": "Part that is spent",
    },
}


def heading(answer: Answer, name: str) -> str:
    for quantity, titles in _FIGURES.items():
        if name in titles:
            own = catalog.model(answer.result.model).quantity if quantity == "objective" else quantity
            return Terms(answer.scenario).heading(titles[name], own)
    return name[:1].upper() + (name[1:].replace("_", " ") if name.isidentifier() else name[1:])
