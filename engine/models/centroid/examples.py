"""Invented markets for this model: those that warm up its kernels, and its puzzle."""

from engine.market import edits
from engine.market.generators import puzzle_market, trial_market
from engine.models.centroid.summary import players
from engine.scenario import Scenario


def trials() -> dict[str, Scenario]:
    market = trial_market()
    chain = edits.update(market, "sites", {site.id: {"status": "existing"} for site in market.sites[:3]})
    chain = chain.with_settings("centroid", {"p": 1, "close": 1, "with_rivals": True, "loyalty": 2})
    sized = edits.update(chain, "sites", {site.id: {"attractiveness": 2} for site in market.sites[::2]})
    pulled = {"space": "sites", "loyalty": 0, "gamma": 0.8}
    return {
        "plane": market,
        "duel": market.with_settings("centroid", {"p": 1, "r": 1}),
        "sites": market.with_settings("centroid", {"space": "sites"}),
        "chain": chain,
        "chain on sites": chain.with_settings("centroid", {"space": "sites", "share_sites": False}),
        "chain by pull": sized.with_settings("centroid", pulled | {"choice": "proportional", "share_sites": False}),
    }


def puzzle(seed: int) -> Scenario:
    return puzzle_market(seed).with_settings("centroid", {"p": 3, "r": 2})


def task(scenario: Scenario, facilities: str) -> str:
    when = f" once {players(scenario).they} has answered" if scenario.settings("centroid").r else ""
    return f"Place {facilities} so as to keep as much as you can{when}."
