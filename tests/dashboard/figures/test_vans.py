import json

import numpy as np
import pytest

import engine
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.figures.zone_charts import waterfall
from engine.formats.document import Answer
from tests.markets import rows, scenario


@pytest.mark.parametrize("count", [3, 9, 17])
def test_each_van_has_its_number_and_a_colour_that_its_neighbours_lack(count):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    case = scenario(
        clients=rows("c", 10 * np.column_stack([np.cos(angles), np.sin(angles)]), zone=["<b>"] * count),
        sites=rows("s", [(0, 0)], zone=["<b>"]),
        zones=[{"id": "<b>", "demand": "fixed"}],
        plant={"x": 0, "y": 0},
        units={"distance": "<i>"},
        models={"routing": {"vehicle_capacity": 1}},
    )
    routes = [{"zone": "<b>", "stops": [client.id]} for client in case.clients]
    answer = Answer(case, engine.evaluate(case, {"model": "routing", "facilities": [{"site": "s1"}], "routes": routes}))
    figure = market_map(Scene.of(answer))
    numbers = next(trace for trace in figure["data"] if trace.get("name") == "Vans")
    colours = numbers["marker"]["line"]["color"]
    assert numbers["text"] == [str(van + 1) for van in range(count)]
    assert all(colours[van] != colours[van - 1] for van in range(count))
    assert numbers["hovertext"][0] == "<b>Van 1</b>, &lt;b&gt;<br>1 stop<br>Load 1<br>Distance 20 &lt;i&gt;"
    assert "price" not in json.dumps(figure).lower()
    assert waterfall(answer, 0)["data"][0]["x"] == ["Driving", "Cost"]
