"""A result as tables, in the user's own ids and with the user's own columns."""

from collections.abc import Mapping
from typing import Any

from engine import catalog
from engine.exports.headings import heading
from engine.formats.document import Answer
from engine.market.terms import Terms
from engine.models.standing import before_and_after
from engine.models.summary import Rows, clients_under, distance_unit, facility_names, quality
from engine.result import Facility, Result
from engine.scenario import Scenario
from engine.settings import labels_of


def result_tables(answer: Answer) -> dict[str, Rows]:
    tables = {"facilities": facilities(*answer), "allocation": allocation(*answer), "routes": routes(*answer)}
    tables |= {"shares": shares(*answer), "stores": before_and_after(answer.result)}
    tables |= {
        title.lower(): rows for title, rows in catalog.model(answer.result.model).summarize(*answer).more.items()
    }
    return {name: rows for name, rows in tables.items() if rows}


def facilities(scenario: Scenario, result: Result) -> Rows:
    extras, (ours, theirs) = {site.id: site.extra for site in scenario.sites}, facility_names(result)
    sides = ["ours"] * len(ours) + ["follower"] * len(theirs)
    return [
        _joined(
            {"facility": name, "side": side, **_place(scenario, facility), **_decisions(facility), **facility.figures}
            | ({"on_client": host} if host else {}),
            extras.get(facility.site or "", {}),
        )
        for name, side, facility, host in zip(
            ours + theirs, sides, result.facilities + result.follower, clients_under(scenario, result), strict=True
        )
    ]


def allocation(scenario: Scenario, result: Result) -> Rows:
    names = dict(zip(("ours", "follower"), facility_names(result), strict=True))
    names["rival"] = [rival.id for rival in scenario.rivals]
    return [
        _joined(
            {
                "client": client.id,
                **_place(scenario, client),
                "weight": client.weight,
                **({"zone": client.zone} if client.zone else {}),
                "side": service.side,
                "served_by": None if service.facility is None else names[service.side][service.facility],
                "value_to_us": service.value,
                **service.figures,
            },
            client.extra,
        )
        for client, service in zip(scenario.clients, result.allocation, strict=True)
    ]


def shares(scenario: Scenario, result: Result) -> Rows:
    """Where clients split their demand: how much of it goes to each store. A column adds up to that store's figure."""
    if not any("share" in service.figures for service in result.allocation[:1]):
        return []
    problem = catalog.model(result.model).problem()(scenario)
    solution = problem.read(result)
    spending, plan = problem.spending(solution), problem.write(solution)
    if spending is None:
        return []
    columns = [*(f"to {own.site}" for own in plan.facilities), *(f"to {own.site} (follower)" for own in plan.follower)]
    return [
        {"client": client.id, "weight": client.weight, **dict(zip(columns, amounts, strict=True))}
        | {"elsewhere": max(client.weight - sum(amounts), 0.0)}
        for client, amounts in zip(scenario.clients, spending.T.tolist(), strict=True)
    ]


def routes(scenario: Scenario, result: Result) -> Rows:
    clients, depots = {client.id: client for client in scenario.clients}, {f.zone: f.site for f in result.facilities}
    return [
        _joined(
            {"zone": route.zone, "depot": depots[route.zone], "route": number, "stop": place, "client": stop}
            | _place(scenario, clients[stop])
            | {f"route_{name}": value for name, value in route.figures.items()},
            clients[stop].extra,
        )
        for number, route in enumerate(result.routes, start=1)
        for place, stop in enumerate(route.stops, start=1)
    ]


def overview(answer: Answer) -> Rows:
    """The answer, and what it takes to get it again."""
    scenario, result = answer
    entry, terms, settings = catalog.model(result.model), Terms(scenario), scenario.settings(result.model)
    fields = type(settings).model_fields
    facts = {
        "Scenario": scenario.name,
        "Model": entry.title,
        "Answer": entry.summarize(*answer).sentence,
        entry.objective_title(scenario): result.objective,
        "Quality": quality(result),
        "Bound": result.bound,
        "Search": entry.provenance(result),
        "Distances in": distance_unit(scenario),
        "Money in": scenario.units.money,
        "Demand in": scenario.units.demand,
        "We are": scenario.names.us,
        "The rival is": scenario.names.rival,
        **{heading(answer, name): value for name, value in result.figures.items()},
        **{
            terms.label(fields[name], name): labels_of(fields[name]).get(value, value)
            for name, value in settings
            if not isinstance(value, tuple)
        },
    }
    return [
        {"item": name, "value": value}
        for name, value in (*facts.items(), *(("Note", note) for note in result.notes))
        if value != ""
    ]


def _place(scenario: Scenario, place: Any) -> dict[str, Any]:
    axes = ("longitude", "latitude") if scenario.coordinates == "lonlat" else ("x", "y")
    return {} if place.x is None else dict(zip(axes, (place.x, place.y), strict=True))


def _decisions(facility: Facility) -> dict[str, Any]:
    return facility.model_dump(include={"zone", "price", "design"}, exclude_none=True)


class Theirs(str):
    """The name of one of the user's own columns."""


def _joined(ours: dict[str, Any], theirs: Mapping[str, str]) -> dict[str, Any]:
    return ours | {Theirs(f"{name} (yours)" if name in ours else name): value for name, value in theirs.items()}
