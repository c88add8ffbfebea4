"""Budgets for a scenario that has none."""

import numpy as np

from engine.basics.fields import LARGEST
from engine.basics.wording import round_number
from engine.errors import Remedy
from engine.market import Market, invented
from engine.market.terms import Terms


def default_budgets(market: Market, rate: float, cost: float) -> Remedy:
    """The other clients' median, or else the unit cost plus a typical trip's, so that location matters."""
    scenario, clients = market.scenario, market.scenario.clients
    if known := [client.budget for client in clients if client.budget is not None]:
        budget = float(np.median(known))
    else:
        distance = market.site_distances()
        trips = distance[np.isfinite(distance)]
        trip = rate * float(np.median(trips)) if len(trips) else 0.0
        budget = min(cost + round_number(trip or 10), LARGEST)
    filled = [client.model_copy(update={"budget": budget}) if client.budget is None else client for client in clients]
    caveat = "That budget is invented, and so is what we earn. Put your own in the Clients table below the map."
    return Remedy(
        f"Give them a budget of {Terms(scenario).money(budget)}",
        invented.changes(scenario, scenario.replace(clients=filled)),
        caveat,
    )
