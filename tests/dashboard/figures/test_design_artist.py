import json

import pytest

import engine
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.views.panels.design import PANEL
from engine.formats.document import Answer
from tests.engine.models.design.test_standing import chain


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("tables", [{}, {"distances": None, "rival_distances": None}])
def test_any_market_is_drawn_with_finite_numbers_and_only_real_designs(tables):
    for case in (chain(seed).replace(**tables) for seed in range(10)):
        result = engine.solve(case, "design", "greedy")
        figure = market_map(Scene.of(Answer(case, result)))
        json.dumps(figure, allow_nan=False)
        captions = {text for trace in figure["data"] for text in trace.get("text", ())}
        for store in result.facilities:
            assert (f"{store.site} · {store.design}" if store.design else store.site) in captions
            assert (PANEL.decision(case, store) is None) == (store.design is None)
