"""The model's code, imported on first use, because numba and the solvers take a second to load."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from engine.models.centroid import options
from engine.models.centroid.choice import by_pull
from engine.models.model import NoOptions, Options, Regions, Runner

if TYPE_CHECKING:
    from engine.models.problem import Problem
    from engine.scenario import Scenario
    from engine.search import Search

    Run = Runner[Any, Any, Options]


def _by_rule(nearest: Run[Options], pulled: Run[Options]) -> Run[Options]:
    def run(problem: Problem[Any], search: Search[Any], chosen: Options) -> None:
        (pulled if by_pull(problem.scenario) else nearest)(problem, search, chosen)

    return run


def problem() -> Callable[[Scenario], Problem[Any]]:
    from engine.models.centroid.problem import CentroidProblem
    from engine.models.centroid.pulled.problem import PulledProblem

    return lambda scenario: (PulledProblem if by_pull(scenario) else CentroidProblem)(scenario)


def regions() -> Regions:
    from engine.models.centroid.regions import regions

    return regions


def auto() -> Run[NoOptions]:
    from engine.models.centroid.auto import run
    from engine.models.centroid.pulled import auto

    return _by_rule(run, auto.run)


def exact() -> Run[NoOptions]:
    from engine.models.centroid.exact import run
    from engine.models.centroid.pulled import auto

    return _by_rule(run, auto.run_exact)


def alternating() -> Run[options.AlternatingOptions]:
    from engine.models.centroid.alternating import run
    from engine.models.centroid.pulled import classical

    return _by_rule(run, classical.alternating)


def clustering() -> Run[options.AlternatingOptions]:
    from engine.models.centroid.alternating import run_clustered

    return run_clustered


def vns() -> Run[options.PlaneVnsOptions]:
    from engine.models.centroid.vns import run

    return run


def median() -> Run[options.RestartOptions]:
    from engine.models.centroid.median import run
    from engine.models.centroid.pulled import classical

    return _by_rule(run, classical.median)


def enter() -> Run[NoOptions]:
    from engine.models.centroid.entering import run
    from engine.models.centroid.pulled import auto

    return _by_rule(run, auto.run)
