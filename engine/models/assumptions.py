"""Ways in which the world may differ from the scenario. Each model picks its own in its `stresses.py`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.basics.wording import number
from engine.geometry.distance import extent_of
from engine.market import Market, edits
from engine.market.terms import Terms
from engine.result import Facility, Plan, Result
from engine.scenario import Layer, Scenario

ALL_DEMAND = "All demand"
DEMAND_SWING = 0.2
DEMAND_SCATTER = 0.3
DRAWS = 4
MOST_RIVAL_SITES = 24
A_LITTLE_OFF = 0.005  # as a share of the market's extent
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


class Case(NamedTuple):
    scenario: Scenario
    plan: Plan


class Change(NamedTuple):
    """`text` completes "if ...". Of several cases the worst counts, and a large market tries only the first few.

    `way` tells it from the other changes to the same assumption, in a word.
    """

    text: str
    cases: Iterable[Case]
    way: str = ""


class Assumption(NamedTuple):
    title: str
    changes: Iterable[Change]


class Cure(NamedTuple):
    """A plan that is searched for in `cautious`, and then shown in `kept`. `text` says what it is."""

    label: str
    text: str
    cautious: Scenario
    kept: Scenario


class Stresses(NamedTuple):
    """`nudge` is a change too small to notice, for a model whose best plans sit on knife edges."""

    assumptions: Callable[[Scenario, Result], Iterable[Assumption]]
    nudge: Callable[[Scenario, Result], Change | None] = lambda _scenario, _result: None
    cure: Callable[[Scenario], Cure | None] = lambda _scenario: None


def either_way(title: str, subject: str, swing: float, plan: Plan, vary: Callable[[float], Scenario]) -> Assumption:
    """Lower and higher by a share. `subject` ends with its verb, as in "demand is"."""
    ways = (("lower", 1 - swing), ("higher", 1 + swing))
    return Assumption(title, (Change(f"{subject} {swing:.0%} {way}", [Case(vary(by), plan)], way) for way, by in ways))


def scaled(scenario: Scenario, layer: Layer, field: str, factor: Any) -> Scenario:
    """A layer with one field multiplied, by one factor or by one for each point. Blank values stay blank."""
    places = scenario.layer(layer)
    changed = [
        place if (value := getattr(place, field)) is None else place.model_copy(update={field: value * by})
        for place, by in zip(places, np.broadcast_to(factor, len(places)).tolist(), strict=True)
    ]
    return scenario.replace(**{layer: changed})


def of_layer(
    scenario: Scenario, plan: Plan, layer: Layer, field: str, wording: tuple[str, str], swing: float
) -> Iterator[Assumption]:
    """Nothing where no point has a value. `wording` is the title and the subject."""
    if any(getattr(place, field) for place in scenario.layer(layer)):
        yield either_way(*wording, swing, plan, lambda by: scaled(scenario, layer, field, by))


def of_setting(scenario: Scenario, plan: Plan, name: str, swing: float) -> Iterator[Assumption]:
    """Nothing where the setting is blank or 0."""
    settings = scenario.settings(plan.model)
    if value := getattr(settings, name):
        title = Terms(scenario).title(type(settings).model_fields[name])
        subject = f"the {title.lower()} is"
        yield either_way(title, subject, swing, plan, lambda by: scenario.with_settings(plan.model, {name: value * by}))


def of_demand(scenario: Scenario, plan: Plan) -> Iterator[Assumption]:
    """How much there is, and where it lies."""
    yield from of_layer(scenario, plan, "clients", "weight", (ALL_DEMAND, "demand is"), DEMAND_SWING)
    weight = np.array([client.weight for client in scenario.clients])

    def scattered(seed: int) -> Case:
        factors = np.random.default_rng(seed).lognormal(0, DEMAND_SCATTER, len(weight))
        return Case(scaled(scenario, "clients", "weight", factors * weight.sum() / (factors @ weight)), plan)

    if np.count_nonzero(weight) > 1:
        text = f"each client's demand is off by about {DEMAND_SCATTER:.0%}"
        yield Assumption("Where demand lies", [Change(text, map(scattered, range(DRAWS)))])


def of_one_more_rival(scenario: Scenario, plan: Plan, values: Mapping[str, Any], like: str) -> Assumption:
    """On a free site, or else next door to one of ours. `like` describes its `values`."""
    ours = {facility.site for facility in plan.facilities}
    free = [row for row, site in enumerate(scenario.sites) if site.id not in ours and site.status != "existing"]
    rows = np.array(free or range(len(scenario.sites)))
    distance = Market(scenario).site_distances()
    # The sites that are nearer than we are to the most demand come first, in case not all are tried.
    reach = distance[[site.id in ours for site in scenario.sites]].min(axis=0, initial=np.inf)
    threat = (distance[rows] < reach) @ np.array([client.weight for client in scenario.clients])
    tried = rows[np.argsort(-threat, kind="stable")][:MOST_RIVAL_SITES].tolist()
    cases = (Case(own, plan) for row in tried if (own := _with_rival(scenario, row, values)))
    text = f"{Terms(scenario).rival('a rival')} opens one more store, {like}, on the worst site tried"
    return Assumption("One more rival store", [Change(text, cases)])


def _with_rival(scenario: Scenario, row: int, values: Mapping[str, Any]) -> Scenario | None:
    site, ours, theirs = scenario.sites[row], scenario.distances, scenario.rival_distances
    rival = {"id": edits.fresh_id("r", {own.id for own in scenario.rivals}), "x": site.x, "y": site.y, **values}
    if ours and (theirs or not scenario.rivals):
        distances = ours.values[row]
    elif not scenario.located:
        return None
    elif theirs:
        distances = Market(scenario).site_distances()[row]
    else:
        return scenario.replace(rivals=[*scenario.rivals, rival])
    table = np.vstack([*([theirs.values] if theirs else []), distances])
    return scenario.replace(rivals=[*scenario.rivals, rival], rival_distances=table)


def of_position(scenario: Scenario, result: Result, *, by_table: bool) -> Iterator[Assumption]:
    by_table = by_table and not scenario.roads  # on roads, a site that moves is measured again
    if change := built_off(scenario, result, span_of(scenario, by_table=by_table) * A_LITTLE_OFF, by_table=by_table):
        yield Assumption("Where it is built", [change])


def span_of(scenario: Scenario, *, by_table: bool) -> float:
    """How far it is across the market."""
    if by_table and scenario.distances:
        return float(scenario.distances.values.max(where=np.isfinite(scenario.distances.values), initial=0))
    return extent_of(Market(scenario).clients)


def built_off(scenario: Scenario, result: Result, gap: float, *, by_table: bool) -> Change | None:
    """Each new facility is about `gap` from its place. With `by_table`, a table of distances overrides the map."""
    new, gap = [facility for facility in result.facilities if not facility.standing], float(f"{gap:.1g}")
    if not new or not gap:
        return None
    plan = Plan(model=result.model, facilities=result.facilities, routes=result.routes)
    subject, length = (
        "each new facility is" if len(new) > 1 else "the new facility is",
        in_words(scenario, gap, by_table=by_table),
    )
    if by_table and scenario.distances:
        moved = np.array([site.id in {facility.site for facility in new} for site in scenario.sites])
        further = scenario.replace(distances=scenario.distances.values + gap * moved[:, None])
        return Change(f"{subject} {length} further from every client", [Case(further, plan)])
    return Change(f"{subject} built {length} off", (_shifted(scenario, plan, new, gap, turn) for turn in range(DRAWS)))


def in_words(scenario: Scenario, gap: float, *, by_table: bool) -> str:
    terms = Terms(scenario if by_table else scenario.model_copy(update={"distances": None}))
    return f"{number(1000 * gap)} m" if terms.unit("distance") == "km" and gap < 1 else terms.distance(gap)


def _shifted(scenario: Scenario, plan: Plan, new: list[Facility], gap: float, turn: int) -> Case:
    market, angles = Market(scenario), GOLDEN_ANGLE * np.arange(1, len(new) + 1) + turn * 2 * np.pi / DRAWS
    points = market.projection.inverse(market.on_plane(new) + gap * np.column_stack([np.cos(angles), np.sin(angles)]))
    places = {id(facility): {"x": x, "y": y} for facility, (x, y) in zip(new, points.tolist(), strict=True)}
    sites = {facility.site: places[id(facility)] for facility in new if facility.site}
    facilities = tuple(facility.model_copy(update=places.get(id(facility), {})) for facility in plan.facilities)
    return Case(edits.update(scenario, "sites", sites), plan.model_copy(update={"facilities": facilities}))
