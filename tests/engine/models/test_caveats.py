"""No model answers for another market in silence, and every fix that is offered leads to an answer."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import catalog, solving
from engine.market import Market, edits
from engine.market.generators import generate
from engine.models.caveats import Holding
from engine.warmup import trials

MOST_REMEDIES = 6


def tabled(market, factor=1.3):
    measured = Market(market.replace(distances=None, rival_distances=None))
    theirs = factor * measured.rival_distances() if market.rivals else None
    return market.replace(distances=factor * measured.site_distances(), rival_distances=theirs)


def last_candidate(market, **values):
    site = [site for site in market.sites if site.status == "candidate"][-1]
    return edits.update(market, "sites", {site.id: values})


def with_another_rival(market):
    grown = edits.add(market.replace(distances=None, rival_distances=None), "rivals", 40, 40)
    return tabled(grown) if market.distances else grown


WITH_MORE = {
    Holding.RIVALS: with_another_rival,
    Holding.STANDING: lambda market: last_candidate(market, status="existing"),
    Holding.SITE_RULES: lambda market: last_candidate(market, status="forbidden"),
    Holding.RENT: lambda market: last_candidate(market, fixed_cost=9e6),
    Holding.TABLE: lambda market: tabled(market, 1.7),
}


@pytest.mark.parametrize("holding", Holding)
@pytest.mark.parametrize("trial", trials())
def test_what_a_scenario_holds_is_read_or_said_to_be_passed_over(trial, holding):
    market, model = trials()[trial]
    entry, more = catalog.model(model), WITH_MORE[holding](market)
    said = any(holding.within(more) in caveat.text for caveat in entry.caveats(more))
    assert said or entry.fingerprint(more) != entry.fingerprint(market)


def answer_by_remedies(market, model):
    for _ in range(MOST_REMEDIES):
        try:
            return market, engine.solve(market, model, iterations=1, cores=1)
        except engine.InputError as refusal:
            if refusal.remedy is None:
                raise
            market = market.replace(**refusal.remedy.changes)
    raise AssertionError(f"{MOST_REMEDIES} remedies in a row led to no answer")


@st.composite
def careless_markets(draw):
    """Markets as a newcomer leaves them: bare, and with counts that may not fit."""
    market = generate(
        "uniform", 6, draw(st.sampled_from([0, 1, 4])), draw(st.sampled_from([0, 2])), draw(st.integers(0, 9))
    )
    statuses = st.sampled_from(["candidate", "candidate", "existing", "required"])
    values = {
        site.id: {"status": draw(statuses), "fixed_cost": draw(st.sampled_from([0, 50]))} for site in market.sites
    }
    market = edits.update(market, "sites", values)
    if market.sites and draw(st.booleans()):
        market = tabled(market)
        market = market.replace(rival_distances=None) if draw(st.booleans()) else market
    counts = {"p": draw(st.integers(0, 5)), "close": draw(st.sampled_from([0, 0, 1, 9]))}
    game = {"space": draw(st.sampled_from(["plane", "sites"])), "r": 1, "with_rivals": draw(st.booleans())}
    market = market.with_settings("centroid", counts | game).with_settings("pricing", counts)
    return market.with_settings("design", counts if draw(st.booleans()) else {})


@pytest.mark.parametrize("model", catalog.MODELS)
@given(careless_markets())
def test_every_remedy_leads_to_an_answer(model, market):
    try:
        engine.solve(market, model, iterations=1, cores=1)
    except engine.InputError as refusal:
        if refusal.remedy is None:
            return
    market, result = answer_by_remedies(market, model)
    for caveat in catalog.model(model).caveats(market):
        assert caveat.note in result.notes
        if caveat.remedy:
            mended, _ = answer_by_remedies(market.replace(**caveat.remedy.changes), model)
            assert caveat.text not in [other.text for other in catalog.model(model).caveats(mended)]
    if now := solving.today(market, model):
        assert now[1].objective == pytest.approx(result.figures["today"])
        assert np.isclose(result.figures["gain"], result.objective - now[1].objective)
