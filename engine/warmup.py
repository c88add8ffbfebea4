"""Compile every kernel into the cache by running each method once: `python -m engine.warmup [MODEL ...]`."""

import gc
import sys
from collections.abc import Collection
from contextlib import suppress

from engine import catalog
from engine.errors import NotInstalledError
from engine.scenario import Scenario
from engine.search.cache import warm_mark
from engine.solving import solve


def trials() -> dict[str, tuple[Scenario, str]]:
    """Small scenarios, with their models, that between them reach every kernel."""
    return {label: (own, entry.name) for entry in catalog.MODELS.values() for label, own in entry.trials().items()}


def warm_up(models: Collection[str] = ()) -> None:
    runs = [
        (scenario, model, method.name)
        for scenario, model in trials().values()
        for method in catalog.model(model).methods
        if method.suits(scenario) and model in (models or catalog.MODELS)
    ]
    # The default methods come first, since the user is likely to be waiting for one of them. Their proofs follow.
    for scenario, model, method in sorted(runs, key=lambda run: (run[2] != "auto", run[2] != "exact")):
        with suppress(NotInstalledError):
            solve(scenario, model, method, iterations=2, cores=1)
    if not models:
        warm_mark().touch()


if __name__ == "__main__":
    gc.set_threshold(50_000)  # the compiler makes millions of small objects
    warm_up(sys.argv[1:])
