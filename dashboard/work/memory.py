"""How much memory a workspace holds, and how to hold less. What its steps share counts once."""

from collections.abc import Iterable, Iterator

import numpy as np

from dashboard.figures.memo import per_object
from dashboard.work.snapshots import Snapshot
from dashboard.work.workspace import Workspace
from engine.result import Result
from engine.scenario import LAYERS, Scenario

RECORD_BYTES = 700  # a client, a facility, or a line of an allocation or a history
PER_POINT_BYTES = 100  # what each scenario adds for a point that it shares: a reference, and arrays for its map
READY_STEPS = 1  # of Undo and of Redo, whose answers are not shelved
_ONE_IN = 61

Blocks = dict[int, int]
"""Bytes, by the identity of what takes them up."""


def trim(own: Workspace, most_bytes: float) -> int:
    """Forget the steps of Undo and Redo that do not fit, but never the nearest. Gives the bytes that remain."""
    _shelve_distant_steps(own)
    blocks = _of_answers(answer for pin in own.pins for answer in pin.answers) | _of_snapshot(own.now)
    for study in own.studies.values():
        blocks |= _of_scenario(study.scenario)
        for result in filter(None, (run.result for run in study.finished)):
            blocks |= _of_result(result)
    held = sum(blocks.values())
    for steps in (own.past, own.future):
        for nearer, step in enumerate(reversed(steps)):
            more = _of_snapshot(step)
            added = sum(more[key] for key in more.keys() - blocks.keys())
            if nearer and added and held + added > most_bytes:
                del steps[:-nearer]
                break
            blocks |= more
            held += added
    return held + sum(trim(desk, most_bytes) for desk in list(own.desks.values()))


def _shelve_distant_steps(own: Workspace) -> None:
    ready = (own.now, *own.past[-READY_STEPS:], *own.future[-READY_STEPS:])
    holders = [*(step.answers.values() for step in ready), *(pin.answers for pin in own.pins)]
    in_use = {id(answer.result) for answers in holders for answer in answers}
    for steps in (own.past, own.future):
        steps[:] = [step.shelve(in_use) for step in steps]


@per_object
def _of_snapshot(snapshot: Snapshot) -> Blocks:
    blocks = _of_scenario(snapshot.scenario) | _of_answers(snapshot.answers.values())
    for scenario, data in snapshot.shelved.values():
        blocks |= _of_scenario(scenario) | {id(data): len(data)}
    return blocks


def _of_answers(answers: Iterable[tuple[Scenario, Result]]) -> Blocks:
    blocks: Blocks = {}
    for scenario, result in answers:
        blocks |= _of_scenario(scenario) | _of_result(result)
    return blocks


@per_object
def _of_result(result: Result) -> Blocks:
    plans = [result, *(move.plan for move in result.moves)]
    records = sum(1 + len(plan.facilities) + len(plan.follower) + len(plan.routes) for plan in plans)
    records += len(result.history)
    return {id(result.allocation): RECORD_BYTES * len(result.allocation), id(result): RECORD_BYTES * records}


@per_object
def _of_scenario(scenario: Scenario) -> Blocks:
    return dict(_parts(scenario))


def _parts(scenario: Scenario) -> Iterator[tuple[int, int]]:
    points = np.array([id(place) for layer in LAYERS for place in scenario.layer(layer)], np.uint64)
    yield id(scenario), PER_POINT_BYTES * (len(points) + sum(map(len, scenario.outlines)))
    # A sample stands for all the points. It goes by identity, so scenarios that share points draw the same ones.
    for point in points[points % _ONE_IN == 0].tolist():
        yield point, RECORD_BYTES * _ONE_IN
    for table in filter(None, (scenario.distances, scenario.rival_distances)):
        yield id(table), table.values.nbytes
    if roads := scenario.roads:
        yield id(roads.network), len(roads.network.text) + sum(array.nbytes for array in roads.network.arrays)
