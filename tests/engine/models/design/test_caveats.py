"""What the model says beside an answer or in place of one, and that each offered fix works."""

import pytest

import engine
from engine import catalog
from tests.engine.models.design.test_standing import DESIGNS, chain
from tests.markets import rows, scenario

MODEL = catalog.model("design")
STANDS = {"status": "existing"}


def town(first=None, others=None, rival=1, **settings):
    """Four sites, with values for the first and for the others, and a rival of some attractiveness or None."""
    sites = rows("s", [(0, 0), (300, 0), (600, 0), (900, 0)])
    return scenario(
        clients=rows("c", [(0, 50), (400, 50), (900, 50)]),
        sites=[sites[0] | (first or {}), *(site | (others or {}) for site in sites[1:])],
        rivals=rows("r", [(500, 0)], attractiveness=[rival]) if rival else [],
        models={"design": settings},
    )


def solved(case):
    return engine.solve(case, "design", "greedy")


def texts(case):
    return [caveat.text for caveat in MODEL.own_caveats(case)]


@pytest.mark.parametrize(
    ("case", "text", "made_up"),
    [
        (town(rival=None, p=1, beta=2), "every plan takes 100%", True),
        (town(p=1, beta=0), "no difference where", False),
        (town(rival=None, p=1, decay="exponential", beta=0.02, gamma=2), "every plan takes 100%", True),
        (town(rival=3, p=1, gamma=0), "passes over attractiveness", False),
        (town(p=1).replace(rival_distances=[[1, 2, 3]]), "ours are straight lines", False),
        (town(others={"fixed_cost": 70}, p=2), "the fixed cost of 3 sites: “Our budget”", True),
        (town(p=2, designs=DESIGNS), "the designs' costs", True),
        (town(budget=5), "Every site that gains anything opens", False),
        (town(p=2, budget=5), "limits nothing", True),
        (town(STANDS, {"fixed_cost": 7}, budget=5), "costs 7, but “Our budget” (budget) is 5", False),
        (town({"attractiveness": 2}, p=1, budget=3, designs=DESIGNS), "own attractiveness of 1 site", False),
        (town(STANDS, {"attractiveness": 900}, rival=800, p=1), "1 standing store (s1) is the default", True),
        (town({"attractiveness": 900}, {"attractiveness": 700}, p=1), "1 rival (r1) is the default", True),
        (town({"attractiveness": 900}, rival=800, p=1), "3 sites (s2, s3, s4) is the default", True),
    ],
)
def test_a_caveat_is_said_and_its_remedy_ends_it(case, text, made_up):
    (caveat,) = MODEL.own_caveats(case)
    assert text in caveat.text
    assert caveat.note in solved(case).notes
    mended = case.replace(**caveat.remedy.changes)
    result = solved(mended)
    assert not any(text in left for left in texts(mended))
    assert 0.05 < result.objective / result.figures["demand"] < 0.99
    assert any(note.startswith("Invented") for note in result.notes) == made_up


def test_a_power_of_size_that_would_overflow_is_refused():
    case = town(rival=5000, p=1, gamma=90, elasticity=1)
    with pytest.raises(
        engine.InputError, match=r"“Weight of size” \(gamma\) is 90, and an attractiveness of 5000"
    ) as no:
        solved(case)
    assert solved(case.replace(**no.value.remedy.changes)).objective > 0


def test_what_cannot_be_used_is_said_and_a_plain_market_has_no_caveat():
    assert "fixed cost of 1 standing store" in texts(town(STANDS | {"fixed_cost": 9}, p=1))[0]
    assert "there are no designs" in texts(town({"designs": {"large": {"cost": 1}}}, p=1))[0]
    assert not texts(town(STANDS, p=1))
    assert not texts(town(STANDS, {"fixed_cost": 9}, p=0))
    assert len(texts(scenario(clients=[]))) == 1


@pytest.mark.parametrize(
    ("case", "settings"),
    [
        (town(), {"p": 2, "budget": None, "designs": ()}),
        (town(STANDS, STANDS, close=1), {"p": 0, "close": 1}),
        (town(STANDS, close=1), {"p": 2, "close": 1}),
        (town(others={"status": "required"}), {"p": 3}),
        (town(designs=DESIGNS), {"p": None, "budget": 5.2}),
        (town(STANDS, {"fixed_cost": 7}, p=2, budget=5), {"p": 2, "budget": 14}),
        (town({"designs": {"huge": {"cost": 1}}}, p=1, designs=DESIGNS), {"p": 1}),
    ],
)
def test_a_refusal_offers_the_simplest_question(case, settings):
    with pytest.raises(engine.InputError) as refusal:
        solved(case)
    mended = case.replace(**refusal.value.remedy.changes)
    assert settings.items() <= dict(mended.settings("design")).items()
    assert solved(mended).objective > 0


def test_every_remedy_beside_an_answer_leads_to_an_answer_to_the_same_question():
    for case in map(chain, range(60)):
        for remedy in filter(None, (caveat.remedy for caveat in MODEL.caveats(case))):
            mended = case.replace(**remedy.changes)
            before, after = case.settings("design"), mended.settings("design")
            assert solved(mended).facilities
            assert (after.close, after.p) == (before.close, after.p if before.p is None else before.p)


def test_the_summary_leads_with_the_change_in_the_scenarios_own_words():
    case = town(STANDS, p=2, beta=0).replace(units={"demand": "people"}, names={"us": "Ada", "rival": "Bo"})
    summary = MODEL.summarize(case, solved(case))
    assert summary.sentence == "Two new stores add 0.75 people; 50% of their sales come from Ada’s own."
    assert list(summary.more.values()) == [[{"From Bo (people)": 0.75, "New demand (people)": 0}]]
    assert list(summary.facilities[0]) == ["Site", "Attracts", "Captured (people)"]
