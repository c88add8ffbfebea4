"""The model's code, imported on first use, because numba and the solvers take a second to load."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engine.models.design import options
from engine.models.model import NoOptions, Options, Regions, Runner

if TYPE_CHECKING:
    from engine.models.design.problem import DesignProblem, Stores

    Run = Runner[DesignProblem, Stores, Options]


def problem() -> type[DesignProblem]:
    from engine.models.design.problem import DesignProblem

    return DesignProblem


def regions() -> Regions:
    from engine.models.design.regions import regions

    return regions


def auto() -> Run[NoOptions]:
    from engine.models.design.auto import run

    return run


def exact() -> Run[NoOptions]:
    from engine.models.design.exact import run

    return run


def sa() -> Run[options.AnnealingOptions]:
    from engine.models.design.annealing import run

    return run


def vns() -> Run[options.ShakingOptions]:
    from engine.models.design.vns import run

    return run


def greedy() -> Run[NoOptions]:
    from engine.models.design.greedy import run

    return run
