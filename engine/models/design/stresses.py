"""What a plan of stores and designs is tested against."""

from collections.abc import Iterator
from statistics import median

from engine.basics.wording import number
from engine.models import assumptions
from engine.models.assumptions import Assumption, Stresses
from engine.result import Result
from engine.scenario import Scenario


def _assumptions(scenario: Scenario, result: Result) -> Iterator[Assumption]:
    yield from assumptions.of_demand(scenario, result)
    sizes = ("Rivals' sizes", "rivals' attractiveness is")
    yield from assumptions.of_layer(scenario, result, "rivals", "attractiveness", sizes, 0.2)
    yield from assumptions.of_setting(scenario, result, "beta", 0.25)
    if scenario.settings("design").gamma != 1:
        yield from assumptions.of_setting(scenario, result, "gamma", 0.25)
    yield from assumptions.of_setting(scenario, result, "elasticity", 0.25)
    theirs = [rival.attractiveness for rival in scenario.rivals]
    size = median(theirs or [store.figures["attractiveness"] for store in result.facilities] or [1.0])
    yield assumptions.of_one_more_rival(scenario, result, {"attractiveness": size}, f"of attractiveness {number(size)}")
    yield from assumptions.of_position(scenario, result, by_table=True)


STRESSES = Stresses(_assumptions)
