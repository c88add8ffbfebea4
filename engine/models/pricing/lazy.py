"""The model's code, imported on first use, because numba and the solvers take a second to load."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engine.models.model import NoOptions, Options, Regions, Runner
from engine.models.pricing import options

if TYPE_CHECKING:
    from engine.models.pricing.problem import Offers, PricingProblem

    Run = Runner[PricingProblem, Offers, Options]


def problem() -> type[PricingProblem]:
    from engine.models.pricing.problem import PricingProblem

    return PricingProblem


def regions() -> Regions:
    from engine.models.pricing.regions import regions

    return regions


def auto() -> Run[NoOptions]:
    from engine.models.pricing.auto import run

    return run


def exact() -> Run[NoOptions]:
    from engine.models.pricing.exact import run

    return run


def vns_vns() -> Run[options.DoubleVnsOptions]:
    from engine.models.pricing.double_vns import run_vns

    return run_vns


def sa_vns() -> Run[options.SaVnsOptions]:
    from engine.models.pricing.double_vns import run_annealing

    return run_annealing


def ls_gen() -> Run[options.GeneticOptions]:
    from engine.models.pricing.hybrids import run_genetic

    return run_genetic


def ls_vnd() -> Run[options.VndOptions]:
    from engine.models.pricing.hybrids import run_vnd

    return run_vnd


def single() -> Run[NoOptions]:
    from engine.models.pricing.single import run

    return run


def milp() -> Run[NoOptions]:
    from engine.models.pricing.milp import run

    return run
