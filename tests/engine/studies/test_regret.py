import pytest

from engine.formats.document import Answer
from engine.market import Market
from engine.models.centroid.shares import share_at
from engine.studies.regret import regret
from engine.teaching.lessons import load_lesson
from sample_data import lessons

LESSON = load_lesson(lessons()["customer-rule"])


def answer(case):
    return Answer(LESSON.scenario_for(LESSON.cases[case]), LESSON.result_for(LESSON.cases[case]))


def test_each_plan_is_scored_under_the_other_rule():
    found = regret({"nearest": answer("flanks"), "split": answer("centre")})
    assert found.earned["nearest"]["split"] == pytest.approx(answer("flanks_split").result.objective)
    assert found.earned["split"]["nearest"] == answer("centre_nearest").result.objective
    assert found.sentence.startswith("If you are unsure, the plan for “nearest” is the safest")
    assert "does not matter" in regret({"one": answer("flanks"), "other": answer("flanks")}).sentence


@pytest.mark.parametrize("choice", ["proportional", "strongest"])
def test_the_surface_passes_through_each_clients_share(choice):
    case = LESSON.cases["flanks_split"].model_copy(update={"settings": {"choice": choice}})
    market, result = Market(LESSON.scenario_for(case)), LESSON.result_for(case)
    for replied, figure in ((True, "share"), (False, "share_before")):
        shares = [service.figures[figure] for service in result.allocation]
        assert share_at(market, result, market.clients, replied=replied) == pytest.approx(shares)
