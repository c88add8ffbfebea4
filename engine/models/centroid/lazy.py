"""The model's code, imported on first use, because numba and the solvers take a second to load."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engine.models.centroid import options
from engine.models.model import NoOptions, Options, Regions, Runner

if TYPE_CHECKING:
    from engine.models.centroid.game import Placement
    from engine.models.centroid.problem import CentroidProblem

    Run = Runner[CentroidProblem, Placement, Options]


def problem() -> type[CentroidProblem]:
    from engine.models.centroid.problem import CentroidProblem

    return CentroidProblem


def regions() -> Regions:
    from engine.models.centroid.regions import regions

    return regions


def auto() -> Run[NoOptions]:
    from engine.models.centroid.auto import run

    return run


def exact() -> Run[NoOptions]:
    from engine.models.centroid.exact import run

    return run


def alternating() -> Run[options.AlternatingOptions]:
    from engine.models.centroid.alternating import run

    return run


def clustering() -> Run[options.AlternatingOptions]:
    from engine.models.centroid.alternating import run_clustered

    return run_clustered


def vns() -> Run[options.PlaneVnsOptions]:
    from engine.models.centroid.vns import run

    return run


def median() -> Run[options.RestartOptions]:
    from engine.models.centroid.median import run

    return run


def enter() -> Run[NoOptions]:
    from engine.models.centroid.entering import run

    return run
