"""The model's code, imported on first use, because numba and the solvers take a second to load."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engine.models.model import NoOptions, Options, Regions, Runner
from engine.models.routing import options

if TYPE_CHECKING:
    from engine.models.routing.problem import Deliveries, RoutingProblem

    Run = Runner[RoutingProblem, Deliveries, Options]


def problem() -> type[RoutingProblem]:
    from engine.models.routing.problem import RoutingProblem

    return RoutingProblem


def regions() -> Regions:
    from engine.models.routing.regions import regions

    return regions


def auto() -> Run[NoOptions]:
    from engine.models.routing.auto import run

    return run


def exact() -> Run[NoOptions]:
    from engine.models.routing.exact import run

    return run


def vns_one() -> Run[options.RoundsOptions]:
    from engine.models.routing.vns import run_one

    return run_one


def vns_some() -> Run[options.RoundsOptions]:
    from engine.models.routing.vns import run_some

    return run_some


def vns_all() -> Run[options.RoundsOptions]:
    from engine.models.routing.vns import run_all

    return run_all


def milp_node() -> Run[options.PiecewiseOptions]:
    from engine.models.routing.milp import run_node

    return run_node


def milp_flow() -> Run[options.PiecewiseOptions]:
    from engine.models.routing.milp import run_flow

    return run_flow
