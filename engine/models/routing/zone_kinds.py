"""Switching zones between fixed quantities and demand curves, and making up a curve where there is none."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.basics.fields import LARGEST, Amount, Frozen, Name, Positive
from engine.basics.wording import round_number
from engine.errors import InputError, validated
from engine.geometry.distance import extent_of
from engine.market import Market, invented
from engine.models.routing import zoning
from engine.scenario import DemandKind, Scenario, Zone


class ZoneRow(Frozen):
    """A zone as it is typed into a table, one cell at a time."""

    id: Name
    demand: DemandKind = "fixed"
    price: Amount | None = None
    scale: Positive | None = None
    slope: Positive | None = None

    @classmethod
    def of(cls, zone: Zone) -> "ZoneRow":
        return cls(**dict(zone) | {"price": zone.price if zone.fixed else None})


def has_prices(scenario: Scenario) -> bool:
    """Without any, a plan only has a cost."""
    return not scenario.zones or any(zone.price or not zone.fixed for zone in scenario.zones)


def with_curves(scenario: Scenario) -> Scenario:
    """An invented linear curve for each fixed zone."""
    rows = [ZoneRow.of(zone) for zone in scenario.zones]
    rows = [row.model_copy(update={"demand": "linear"}) if row.demand == "fixed" else row for row in rows]
    return with_rows(scenario, rows, [row.id for row in rows])


def with_fixed_quantities(scenario: Scenario) -> Scenario:
    return scenario.replace(zones=[Zone(id=zone.id, demand="fixed", price=zone.price) for zone in scenario.zones])


def with_rows(scenario: Scenario, rows: Sequence[ZoneRow], former_ids: Sequence[str]) -> Scenario:
    """A zone that changes its kind loses the cells of the old one, and a curve's blank cells are made up."""
    were_fixed = {zone.id: zone.fixed for zone in scenario.zones}
    zones, typed = [], []
    for row, former in zip(rows, former_ids, strict=True):
        fixed = row.demand == "fixed"
        if were_fixed.get(former) == fixed and (row.scale or row.slope if fixed else row.price):
            raise InputError(
                f"Zone {row.id} has fixed demand, which takes no scale or slope. Choose a curve under Demand first."
                if fixed
                else f"Zone {row.id} has a demand curve, so the search sets its price. Choose fixed under Demand first."
            )
        cells: dict[str, Any] = row.model_dump(exclude={"scale", "slope"} if fixed else {"price"}, exclude_none=True)
        zones.append(validated(Zone, cells if fixed else _plausible_curve(scenario, row, former) | cells, "The zone"))
        typed.append(zones[-1].model_copy(update={"scale": row.scale, "slope": row.slope}) if not fixed else zones[-1])
    edited = zoning.with_zones(scenario, zones, former_ids)
    return invented.marked(edited.model_copy(update={"zones": tuple(typed)}), edited)


def _plausible_curve(scenario: Scenario, row: ZoneRow, zone: str) -> dict[str, float]:
    """One that sells the clients' weight at its best price: the row's, or about three times the cost of delivery."""
    if row.scale and row.slope:
        return {}
    within, settings = np.array([client.zone == zone for client in scenario.clients]), scenario.settings("routing")
    weight, distance = 0.0, 0.0
    if within.any():
        market = Market(scenario)
        weight = float(market.weight[within].sum())
        distance = 0.8 * np.sqrt(within.sum()) * extent_of(market.clients[within]) + extent_of(market.clients) / 2
    weight = weight or 0.5
    price = row.price or (3 * settings.transport_rate * distance / weight or 2) + settings.unit_cost
    scale, slope = {
        "linear": (2 * weight, weight / price),
        "quadratic": (1.5 * weight, weight / 2 / max(price, 1 / LARGEST) ** 2),
        "exponential": (math.e * weight, 1 / price),
    }[row.demand]
    usable = np.clip([scale, slope], 1 / LARGEST, LARGEST)
    return {"scale": round_number(usable[0]), "slope": round_number(usable[1])}
