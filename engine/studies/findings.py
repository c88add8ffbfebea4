"""What a study's results add up to."""

from collections.abc import Iterable, Sequence
from statistics import fmean, median, pstdev
from typing import Any, NamedTuple

import numpy as np

from engine import catalog
from engine.geometry.distance import distances_between, extent_of
from engine.market import Market
from engine.models.summary import Rows
from engine.result import Facility, Result
from engine.scenario import Scenario
from engine.studies.study import Finished

# Facilities on the plane within this share of the market's extent count as one area.
AREA_RADIUS = 0.06


class Choice(NamedTuple):
    """A site, or the middle of an area, and the share of the plans that open there."""

    place: Facility
    share: float


def results_of(finished: Iterable[Finished]) -> list[Result]:
    return [result for _, result, _ in finished if result]


def best_by(finished: Iterable[Finished], names: Sequence[str]) -> dict[tuple[Any, ...], Result]:
    """For each combination of the named values, the best result over the seeds."""
    best: dict[tuple[Any, ...], Result] = {}
    for run, result, _ in finished:
        key = tuple(run.values[name] for name in names)
        if result and (key not in best or result.objective > best[key].objective):
            best[key] = result
    return best


def standings(results: Sequence[Result]) -> Rows:
    """A race's table, best mean first. Time to best is the median moment of a run's last improvement."""
    methods = {result.method: [own for own in results if own.method == result.method] for result in results}
    return [
        {
            "Method": method,
            "Runs": len(own),
            "Best": max(values := [result.objective for result in own]),
            "Mean": fmean(values),
            "Spread": pstdev(values),
            "Seconds to best": median(map(seconds_to_best, own)),
        }
        for method, own in sorted(methods.items(), key=lambda pair: -fmean(result.objective for result in pair[1]))
    ]


def seconds_to_best(result: Result) -> float:
    best = result.history[-1].objective
    return next(step.seconds for step in result.history if step.objective >= best - 1e-9 * abs(best))


def fewest_reaching(results: Sequence[Result], share: float) -> Result | None:
    """The plan with the fewest facilities that reaches a share: of all demand, or else of the best plan's value."""
    richest = max((result.objective for result in results), default=0.0)
    enough = (
        result
        for result in results
        if result.objective
        >= share
        * (result.figures["demand"] if catalog.model(result.model).quantity == "demand" else richest)
        * (1 - 1e-12)
    )
    return min(enough, key=lambda result: len(result.facilities), default=None)


def choices(scenario: Scenario, results: Sequence[Result]) -> list[Choice]:
    """How often each site, or on the plane each area, is chosen, the most often first."""
    facilities = [facility for result in results for facility in result.facilities]
    plan = np.repeat(np.arange(len(results)), [len(result.facilities) for result in results])
    if facilities[0].site is not None:
        together = np.equal.outer(*[np.array([facility.site for facility in facilities])] * 2)
    else:
        market = Market(scenario)
        points = market.on_plane(facilities)
        together = distances_between(points, points) <= AREA_RADIUS * extent_of(market.clients)
    found, left = [], np.full(len(facilities), True)
    while left.any():
        centre = int(np.where(left, together[:, left].sum(axis=1), 0).argmax())
        found.append(Choice(facilities[centre], len(set(plan[together[centre] & left])) / len(results)))
        left &= ~together[centre]
    return sorted(found, key=lambda choice: -choice.share)
