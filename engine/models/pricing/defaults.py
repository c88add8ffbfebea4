"""Budgets for a scenario that has none."""

import numpy as np

from engine.basics.wording import number, round_number
from engine.errors import Remedy
from engine.market import Market


def default_budgets(market: Market, rate: float) -> Remedy:
    """The other clients' median, or else the travel cost of a typical trip, so that location matters."""
    clients = market.scenario.clients
    known = [client.budget for client in clients if client.budget is not None]
    budget = float(np.median(known)) if known else round_number(rate * float(np.median(market.site_distances())) or 10)
    filled = [client.model_copy(update={"budget": budget}) if client.budget is None else client for client in clients]
    caveat = "That budget is invented, and so is the revenue. Put your own in the Clients table below the map."
    return Remedy(f"Give them a budget of {number(budget)}", {"clients": filled}, caveat)
