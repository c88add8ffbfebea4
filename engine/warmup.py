"""Compile every kernel into the cache by running each method once: `python -m engine.warmup [MODEL ...]`."""

import sys
from collections.abc import Collection

from engine import catalog, edits
from engine.cache import warm_mark
from engine.generators import generate
from engine.routing import zoning
from engine.scenario import Scenario
from engine.solving import solve


def trials() -> dict[str, tuple[Scenario, str]]:
    """Small scenarios, with their models, that between them reach every kernel."""
    market = generate("uniform", clients=12, sites=6, rivals=1)
    priced = edits.update(market, "rivals", {"r1": {"price": 30}})
    designs = [{"id": "small", "cost": 1}, {"id": "large", "attractiveness": 3, "cost": 2}]
    zoned = edits.update(market, "clients", {client.id: {"zone": "a"} for client in market.clients[:9]})
    zoned = zoning.lassoed(zoned, [client.id for client in market.clients[9:]], ["s1", "s2"])
    zoned = zoned.replace(plant={"x": 0, "y": 0})
    return {
        "plane": (market, "centroid"),
        "duel": (market.with_settings("centroid", {"p": 1, "r": 1}), "centroid"),
        "sites": (market.with_settings("centroid", {"space": "sites"}), "centroid"),
        "mill": (priced, "pricing"),
        "uniform": (priced.with_settings("pricing", {"policy": "uniform"}), "pricing"),
        "design": (market.with_settings("design", {"budget": 4, "elasticity": 1, "designs": designs}), "design"),
        "tours": (zoned, "routing"),
        "fleet": (zoned.with_settings("routing", {"vehicle_capacity": 70}), "routing"),
    }


def warm_up(models: Collection[str] = ()) -> None:
    runs = [
        (scenario, model, method.name)
        for scenario, model in trials().values()
        for method in catalog.model(model).methods
        if method.suits(scenario) and model in (models or catalog.MODELS)
    ]
    # The default methods come first, since the user is likely to be waiting for one of them.
    for scenario, model, method in sorted(runs, key=lambda run: run[2] != "auto"):
        solve(scenario, model, method, iterations=2, cores=1)
    if not models:
        warm_mark().touch()


if __name__ == "__main__":
    warm_up(sys.argv[1:])
