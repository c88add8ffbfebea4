"""The routing model's result in words."""

from collections import Counter

from engine.basics.wording import counted, in_full, number, percent
from engine.market.terms import Terms
from engine.models.routing.lengths import length_title, route_terms
from engine.models.routing.zone_kinds import has_prices
from engine.models.summary import PRICE_DIGITS, KeyFigure, Rows, Summary
from engine.result import Result
from engine.scenario import Scenario

# Profit is flat around the best price, unless that price is what makes a load fit its van.
SMOOTH_DIGITS = 6
COSTS = "the haul from the plant, the depots, the driving, the vans and the goods"


def summarize(scenario: Scenario, result: Result) -> Summary:
    terms, distance = route_terms(scenario), sum(route.figures["length"] for route in result.routes)
    about = f"All routes together, without the haul{' or any time spent at the stops' * bool(scenario.roads)}."
    driven = KeyFigure(length_title(scenario), number(distance), about, terms.unit("distance"))
    vans = {"Vans": _vans(terms, result)}
    if not has_prices(scenario):
        cost, stops = -result.objective, sum(len(route.stops) for route in result.routes)
        effort = _effort(terms, len(result.routes), distance)
        sentence = f"Delivering to {counted(stops, 'client')} costs {terms.money(cost)}: {effort}."
        if haul := result.figures["haul"]:
            sentence += f" The haul from the plant is {terms.money(haul)} of that cost."
        total = KeyFigure("Cost", number(cost), f"The sum of {COSTS}.", terms.unit("money"))
        return Summary(sentence, (total, _fleet(scenario, result), driven), _zones(terms, result), vans)
    title = "Profit" if result.objective >= 0 else "Loss"
    key_figures = (
        KeyFigure(title, number(abs(result.objective)), f"Revenue against {COSTS}.", terms.unit("money")),
        KeyFigure("Revenue", number(result.figures["revenue"]), "Price × demand, over all zones.", terms.unit("money")),
        _over_one_price(terms, result) if "one_price" in result.figures else driven,
    )
    return Summary(_profit_sentence(terms, result), key_figures, _zones(terms, result), vans)


def _effort(terms: Terms, vans: int, distance: float) -> str:
    length = terms.distance(distance) if terms.unit("distance") else f"a distance of {number(distance)}"
    if not (roads := terms.scenario.roads):
        return f"{counted(vans, 'van drives', 'vans drive')} {length}"
    who = {
        "car": counted(vans, "van drives", "vans drive"),
        "bike": f"{counted(vans, 'round takes', 'rounds take')} a cyclist",
        "foot": f"{counted(vans, 'round takes', 'rounds take')} a walker",
    }[roads.travel]
    return f"{who} {length}{' in all' * (vans > 1)}"


def _profit_sentence(terms: Terms, result: Result) -> str:
    profit, zones = result.objective, counted(len(result.facilities), "zone makes", "zones make")
    sentence = f"{zones} a {'profit' if profit >= 0 else 'loss'} of {terms.money(abs(profit))}"
    if terms.scenario.settings("routing").vehicle_capacity:
        sentence = f"With {counted(len(result.routes), 'van')}, {sentence}"
    losing = sum(facility.figures["profit"] < 0 for facility in result.facilities)
    if losing and profit >= 0:
        return f"{sentence}, though {counted(losing, 'of them loses', 'of them lose')} money."
    return f"{sentence}."


def _over_one_price(terms: Terms, result: Result) -> KeyFigure:
    return KeyFigure(
        "Beats one price by",
        number(result.figures["gain_over_one_price"]),
        f"What the zones with a demand curve earn over their best single price, "
        f"{terms.money(result.figures['one_price'])}, with the same depots and routes.",
        terms.unit("money"),
    )


def _fleet(scenario: Scenario, result: Result) -> KeyFigure:
    capacity, count = scenario.settings("routing").vehicle_capacity, len(result.routes)
    if not capacity:
        return KeyFigure("Vans", f"{count:,}", "One for each zone, since vans have no capacity.")
    return KeyFigure("Vans", f"{count:,}", f"They leave {percent(result.figures['demand'], count * capacity)} full.")


def _zones(terms: Terms, result: Result) -> Rows:
    vans, priced = Counter(route.zone for route in result.routes), has_prices(terms.scenario)
    digits = PRICE_DIGITS if terms.scenario.settings("routing").vehicle_capacity else SMOOTH_DIGITS
    title, sign = ("Profit", 1) if priced else ("Cost", -1)
    return [
        {
            "Zone": depot.zone,
            "Depot": depot.site,
            **({terms.heading("Price", "money"): in_full(depot.price or 0, digits)} if priced else {}),
            "Vans": vans[str(depot.zone)],
            terms.heading(title, "money"): sign * depot.figures["profit"] + 0.0,
        }
        for depot in result.facilities
    ]


def _vans(terms: Terms, result: Result) -> Rows:
    """Numbered as on the map and in the workbook."""
    return [
        {
            "Van": van,
            **({"Zone": route.zone} if len(result.facilities) > 1 else {}),
            "Stops": len(route.stops),
            terms.heading("Load", "demand"): route.figures["load"],
            terms.heading(length_title(terms.scenario), "distance"): route.figures["length"],
        }
        for van, route in enumerate(result.routes, start=1)
    ]
