import pytest

import engine
from engine.market import edits
from engine.models.standing import AFTER_A_REPLY
from tests.engine.models.centroid.test_standing import MODEL, market, street

TABLE = [[1, 2, 3, 4, 5]] * 4


@pytest.mark.parametrize(
    ("case", "words", "remedy"),
    [
        (street(with_rivals=False), "passes over 1 rival", "Count the rivals"),
        (street(with_rivals=False).replace(distances=TABLE), "no distances for rivals", None),
        (
            edits.update(street("plane"), "sites", {"s3": {"status": "forbidden"}}),
            "forbidden",
            "Build on candidate sites",
        ),
        (street("plane").replace(distances=TABLE, rival_distances=[[9] * 5]), "table", "Build on candidate sites"),
        (street("plane").replace(distances=TABLE), "table", None),
        (street("plane", share_sites=False), "only on candidate sites", "Build on candidate sites"),
        (street("plane", share_sites=False, p=3), "only on candidate sites", None),
        (street().replace(rival_distances=TABLE[:1]), "may not compare", None),
        (edits.update(street(), "sites", {"s3": {"fixed_cost": 5}}), "fixed cost", None),
        (street(r=0).replace(rivals=()), "Nobody competes", "Let the follower open 1"),
        (street(r=0, loyalty=1), "Loyalty changes nothing", None),
    ],
)
def test_what_is_passed_over_is_said(case, words, remedy):
    (caveat,) = MODEL.caveats(case)
    assert words in caveat.text
    assert (caveat.remedy and caveat.remedy.label) == remedy
    if remedy:
        notes = engine.solve(case.replace(**caveat.remedy.changes), "centroid", iterations=1).notes
        assert notes in ((), (AFTER_A_REPLY,))


def test_every_remedy_leads_to_an_answer_without_its_caveat():
    for case in (market(seed, space) for seed in range(20) for space in ("plane", "sites")):
        for caveat in (caveat for caveat in MODEL.caveats(case) if caveat.remedy):
            assert (
                caveat.note not in engine.solve(case.replace(**caveat.remedy.changes), "centroid", iterations=1).notes
            )


def test_rivals_that_the_table_leaves_out_are_refused():
    case = street().replace(distances=TABLE)
    with pytest.raises(engine.InputError, match=r"none for the 1 rival.*“Count today's rivals”") as refusal:
        engine.solve(case, "centroid")
    assert engine.solve(case.replace(**refusal.value.remedy.changes), "centroid", "exact").status == "optimal"
    assert MODEL.realistic(case) == {"with_rivals": False, "space": "sites"}
    assert MODEL.realistic(street()) == {"with_rivals": True, "space": "plane"}


def test_exact_says_what_it_cannot_prove_on_the_plane():
    with pytest.raises(engine.InputError, match=r"stores of ours stay open and rivals count. Use auto"):
        engine.solve(street("plane"), "centroid", "exact")
