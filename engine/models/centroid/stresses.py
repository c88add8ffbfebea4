"""What a leader's plan is tested against. The follower answers afresh each time."""

from collections.abc import Iterator

from engine.market.terms import Terms
from engine.models import assumptions
from engine.models.assumptions import Assumption, Case, Change, Cure, Stresses
from engine.models.centroid.choice import by_pull
from engine.models.centroid.rivals import counted_rivals
from engine.result import Result
from engine.scenario import Scenario

# As shares of the market's extent. The first is about a metre in a small country.
NUDGE, LOYALTY = 4e-6, 0.002
METRE = 0.001  # nobody builds more exactly
MOST_REPLIES = 1000


def _on_sites(scenario: Scenario) -> bool:
    return bool(scenario.settings("centroid").space == "sites")


def _assumptions(scenario: Scenario, result: Result) -> Iterator[Assumption]:
    yield from assumptions.of_demand(scenario, result)
    r, rival = scenario.settings("centroid").r, Terms(scenario).rival("the follower")
    counts = {"one more store": r + 1, "one store fewer": r - 1}
    changes = [
        Change(f"{rival} opens {text}", [Case(scenario.with_settings("centroid", {"r": count}), result)])
        for text, count in counts.items()
        if 0 <= count <= MOST_REPLIES
    ]
    yield Assumption("The rival's reply", changes)
    if by_pull(scenario):
        if counted_rivals(scenario) and scenario.settings("centroid").gamma:
            sizes = ("Rivals' sizes", "rivals' attractiveness is")
            yield from assumptions.of_layer(scenario, result, "rivals", "attractiveness", sizes, 0.2)
        yield from assumptions.of_setting(scenario, result, "beta", 0.25)
    else:
        yield from assumptions.of_setting(scenario, result, "loyalty", 0.5)
    yield from assumptions.of_position(scenario, result, by_table=_on_sites(scenario))


def _nudge(scenario: Scenario, result: Result) -> Change | None:
    """On the plane, the best places lie exactly on a client or on the line between two."""
    if _on_sites(scenario):
        return None
    gap = NUDGE * assumptions.span_of(scenario, by_table=False)
    return assumptions.built_off(scenario, result, max(gap, METRE * (scenario.coordinates == "lonlat")), by_table=False)


def _cure(scenario: Scenario) -> Cure | None:
    loyalty = float(f"{LOYALTY * assumptions.span_of(scenario, by_table=False):.1g}")
    settings = scenario.settings("centroid")
    if settings.loyalty >= loyalty or not settings.r or by_pull(scenario):
        return None
    loyal, length = (
        scenario.with_settings("centroid", {"loyalty": loyalty}),
        assumptions.in_words(scenario, loyalty, by_table=False),
    )
    return Cure(
        f"Assume a loyalty of {length}", f"A plan for clients who switch only to save over {length}", loyal, loyal
    )


STRESSES = Stresses(_assumptions, _nudge, _cure)
