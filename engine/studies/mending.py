"""Hold a sweep to its model's trends: where the best value cannot fall, a fall is the search's fault.

The cure is to search again from the neighbour's plan. No number is ever changed, so a fall may remain.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from engine import catalog
from engine.models.trends import Trend
from engine.result import Result
from engine.scenario import Scenario
from engine.studies.study import Finished, Run

ROUNDING = 1e-11


class Shortfall(NamedTuple):
    """The run at `place` found less than the one at `source`, which found `due`, though its best cannot be less."""

    place: int
    source: int
    due: float


def mend(
    scenario: Scenario,
    done: dict[int, Finished],
    run_all: Callable[[Mapping[int, Run]], Iterable[tuple[int, Finished]]],
) -> Iterator[Finished]:
    """Improve `done` in place, and yield each improvement. A round waits for the last, so timing decides nothing."""
    tried: set[Shortfall] = set()
    while untried := [own for own in shortfalls(scenario, done) if own not in tried]:
        greatest = {own.place: own for own in sorted(untried, key=lambda own: own.due)}
        tried.update(greatest.values())
        sources = {place: done[own.source] for place, own in greatest.items()}
        again = {place: done[place].run.starting_from(source.result) for place, source in sources.items()}
        for place, finished in run_all(again):
            run, before = done[place].run, done[place].result
            if finished.result and before and finished.result.objective > before.objective:
                done[place] = Finished(run, finished.result, mended_from=sources[place].run)
                yield done[place]


def shortfalls(scenario: Scenario, done: Mapping[int, Finished]) -> list[Shortfall]:
    """Among runs that differ in one setting alone. Seeds do not help each other, so their spread stays honest."""
    results = {place: result for place in sorted(done) if (result := done[place].result)}
    lines: dict[tuple[str, str], list[int]] = defaultdict(list)
    for place in results:
        run = done[place].run
        for name in run.values:
            others = [pair for pair in run.values.items() if pair[0] != name]
            lines[name, repr((run.model, run.method, run.seed, run.noise, others))].append(place)
    found: list[Shortfall] = []
    for (name, _), places in lines.items():
        run = done[places[0]].run
        if len(places) > 1 and (trend := catalog.model(run.model).trends(run.prepare(scenario)[0]).get(name)):
            found += _along(name, trend, {place: results[place] for place in places})
    return found


def _along(name: str, trend: Trend, line: Mapping[int, Result]) -> Iterator[Shortfall]:
    ranks = {place: rank for place, own in line.items() if (rank := trend.rank(own.settings[name])) is not None}
    below: list[int] = []  # the best of the lower ranks
    for _, group in itertools.groupby(sorted(ranks, key=ranks.__getitem__), ranks.__getitem__):
        places = list(group)
        for source, place in itertools.product(below, places):
            due = line[source].objective
            if line[place].objective < due - ROUNDING * abs(due) and line[place].status != "optimal":
                yield Shortfall(place, source, due)
        below = [max((*places, *below), key=lambda place: line[place].objective)]
