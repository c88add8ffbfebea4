"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

from collections.abc import Iterator

from engine.basics.wording import counted
from engine.market import edits
from engine.market.generators import generate, puzzle_market, trial_market
from engine.market.terms import Terms
from engine.models.centroid.summary import players
from engine.scenario import Scenario


def trials() -> dict[str, Scenario]:
    market = trial_market()
    chain = edits.update(market, "sites", {site.id: {"status": "existing"} for site in market.sites[:3]})
    chain = chain.with_settings("centroid", {"p": 1, "close": 1, "with_rivals": True, "loyalty": 2})
    sized = edits.update(chain, "sites", {site.id: {"attractiveness": 2} for site in market.sites[::2]})
    crowd = edits.update(generate("towns", 210, sites=3), "sites", {f"s{n}": {"status": "existing"} for n in (1, 2)})
    pulled = {"space": "sites", "loyalty": 0, "gamma": 0.8}
    return {
        # The exact follower comes first. A drag needs no more, and a first Solve compiles the scout meanwhile.
        "reply": chain.with_settings("centroid", {"p": 0, "close": 0, "with_rivals": False, "loyalty": 0}),
        "crowd": crowd.with_settings("centroid", {"p": 0, "close": 1, "r": 1}),
        "plane": market,
        "duel": market.with_settings("centroid", {"p": 1, "r": 1}),
        "sites": market.with_settings("centroid", {"space": "sites"}),
        "chain": chain,
        "chain on sites": chain.with_settings("centroid", {"space": "sites", "share_sites": False}),
        "chain by pull": sized.with_settings("centroid", pulled | {"choice": "proportional", "share_sites": False}),
    }


def puzzle(seed: int) -> Scenario:
    return puzzle_market(seed).with_settings("centroid", {"p": 3, "r": 2})


def stage() -> Scenario:
    """Where the methods are shown at work."""
    return puzzle(2)


def stage_on_sites() -> Scenario:
    return puzzle_market(2, sites=30).with_settings("centroid", {"p": 4, "r": 2, "space": "sites"})


def stage_with_rivals() -> Scenario:
    return puzzle_market(2, rivals=3).with_settings("centroid", {"p": 2, "r": 1, "with_rivals": True})


def task(scenario: Scenario, facilities: str) -> str:
    when = f" once {players(scenario).they} has answered" if scenario.settings("centroid").r else ""
    return f"Place {facilities} so as to keep as much as you can{when}."


def rules(scenario: Scenario) -> Iterator[str]:
    settings, terms = scenario.settings("centroid"), Terms(scenario)
    yield f"New facilities may go {'anywhere' if settings.space == 'plane' else 'only on the candidate sites'}."
    if settings.r:
        where = "" if settings.space == "plane" or settings.share_sites else ", on sites that you left free"
        yield f"{terms.rival('The follower')} then opens {counted(settings.r, 'facility', 'facilities')}{where}."
    if settings.with_rivals and scenario.rivals:
        yield "The rivals on the map compete too."
    if settings.choice == "nearest":
        yield "Each client goes to the nearest facility. A tie goes to you."
    else:
        among = "all stores" if settings.choice == "proportional" else "each chain's strongest store"
        yield f"Clients split their spending among {among}, by pull. The distance decay is {settings.beta:g}."
    if settings.loyalty and settings.r:
        yield f"A client leaves you only for a new facility that is over {terms.distance(settings.loyalty)} nearer."
