"""A study is a list of runs on one scenario. Each run stands alone, so it may go to any process or machine."""

import itertools
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from engine import catalog
from engine.errors import InputError, some_of, validated
from engine.result import Outcome, Plan, Result, Step
from engine.scenario import Scenario
from engine.search import meets
from engine.settings import SETTINGS
from engine.solving import check_limits, evaluate, solve

MOST_RUNS = 10_000
REHEARSAL: dict[str, Any] = {"iterations": 2, "time_limit": 3, "cores": 1}

_rehearsed: set[tuple[str, str]] = set()  # the methods whose kernels this process has loaded


@dataclass(frozen=True)
class Run:
    """`values` are settings and options. With `noise`, demand is scaled by random factors of that spread.

    `start` is a plan to start from, which need not fit the settings. A run that is `timed` against others does
    not pay for being its process's first.
    """

    model: str
    method: str = "auto"
    seed: int = 1
    time_limit: float | None = None
    iterations: int | None = None
    values: Mapping[str, Any] = field(default_factory=dict)
    noise: float = 0.0
    start: Plan | None = None
    timed: bool = False

    def starting_from(self, plan: Plan | None) -> "Run":
        """Only the decisions are kept, since a whole result is a lot to send with every run."""
        return replace(self, start=plan and Plan(**{name: getattr(plan, name) for name in Plan.model_fields}))

    def by_work(self) -> "Run":
        """With no limit of its own, `auto` gets a set amount of work, so that a busy machine finds the same plan."""
        if self.method != "auto" or self.time_limit is not None or self.iterations is not None:
            return self
        return replace(self, iterations=catalog.model(self.model).study_iterations)

    def prepare(self, scenario: Scenario) -> tuple[Scenario, dict[str, Any]]:
        """The scenario that this run solves, and its method's options."""
        options, settings = catalog.model(self.model).method(self.method).options, SETTINGS[self.model].model_fields
        known = [*settings, *options.model_fields]
        if unknown := [name for name in self.values if name not in known]:
            raise InputError(
                f"{self.model} with {self.method} has no setting {some_of(unknown)}. It has {', '.join(known)}."
            )
        chosen = {name: value for name, value in self.values.items() if name not in settings}
        validated(options, chosen, f"The options of {self.method}")
        check_limits(self.seed, self.time_limit, self.iterations)
        scenario = scenario.with_settings(self.model, {name: self.values[name] for name in self.values.keys() - chosen})
        return _perturbed(scenario, self.noise, self.seed) if self.noise else scenario, chosen


class Finished(NamedTuple):
    """A run's result, or why it has none. `mended_from` is the run whose plan led to a better one here."""

    run: Run
    result: Result | None
    error: str = ""
    mended_from: Run | None = None


def execute(scenario: Scenario, run: Run, stop: threading.Event | None = None) -> Finished:
    """On one core, since a study fills the cores with runs."""
    try:
        own, options = run.prepare(scenario)
        if run.timed and (run.model, run.method) not in _rehearsed:
            solve(own, run.model, run.method, options=options, stop=stop, **REHEARSAL)
            _rehearsed.add((run.model, run.method))
        limits: dict[str, Any] = {"time_limit": run.time_limit, "iterations": run.iterations, "stop": stop}
        result = solve(own, run.model, run.method, seed=run.seed, options=options, initial=run.start, cores=1, **limits)
        return Finished(run, result if run.start is None else _no_worse_than(run.start, own, result))
    except InputError as error:
        return Finished(run, None, str(error))


def _no_worse_than(start: Plan, scenario: Scenario, found: Result) -> Result:
    """The starting plan, fitted to the scenario and scored, if the method passed it over for a poorer one."""
    if found.status == "optimal" or found.method == "auto":  # which offers it before anything else
        return found
    problem = catalog.model(start.model).problem()(scenario)
    carried = evaluate(scenario, problem.write(problem.adapt(start)))
    if meets(carried.objective, found.objective):
        return found
    changes = {name: getattr(carried, name) for name in Outcome.model_fields} | {
        "notes": (*carried.notes, f"This is the plan that {found.method} was given to start from. It found no better."),
        "bound": None if found.bound is None else max(found.bound, carried.objective),
        "history": (*found.history, Step(seconds=found.seconds, objective=carried.objective)),
    }
    return found.model_copy(update=changes)


def sweep(base: Run, varied: Mapping[str, Sequence[Any]], seeds: int = 1) -> list[Run]:
    """One run for each combination of the values, and each seed."""
    if seeds < 1:
        raise InputError(f"The number of seeds should be at least 1, but is {seeds}.")
    if (count := seeds * int(np.prod([float(len(values)) for values in varied.values()]))) > MOST_RUNS:
        raise InputError(f"That would be {count:,} runs; the limit is {MOST_RUNS:,}.")
    return [
        replace(base, seed=base.seed + offset, values={**base.values, **dict(zip(varied, values, strict=True))})
        for values in itertools.product(*varied.values())
        for offset in range(seeds)
    ]


def race(base: Run, methods: Sequence[str], seeds: int) -> list[Run]:
    """Seed by seed, so that a race cut short is still fair."""
    return [replace(run, method=method, timed=True) for run in sweep(base, {}, seeds) for method in methods]


def robustness(base: Run, noise: float, count: int) -> list[Run]:
    return sweep(replace(base, noise=noise), {}, count)


def _perturbed(scenario: Scenario, noise: float, seed: int) -> Scenario:
    """Each client's weight and each zone's demand curve, times a log-normal factor of mean 1."""
    rng = np.random.default_rng(seed)

    def factor() -> float:
        return float(rng.lognormal(-(noise**2) / 2, noise))

    return scenario.replace(
        clients=[client.model_copy(update={"weight": client.weight * factor()}) for client in scenario.clients],
        zones=[
            zone.model_copy(update={"scale": zone.scale * factor()}) if zone.scale else zone for zone in scenario.zones
        ],
    )
