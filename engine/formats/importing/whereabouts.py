"""Where the data lie, in words. It shows at a glance that two columns are swapped, or a system is the wrong one."""

import numpy as np

from engine.basics.wording import number, round_number
from engine.market import Market
from engine.scenario import Scenario


def whereabouts(scenario: Scenario) -> str:
    if scenario.coordinates != "lonlat" or not scenario.clients or any(own.x is None for own in scenario.clients):
        return ""
    market = Market(scenario)
    lon, lat = market.projection.inverse(np.median(market.clients, axis=0)[None])[0]
    centre = f"{abs(lat):.2f}° {'N' if lat >= 0 else 'S'}, {abs(lon):.2f}° {'E' if lon >= 0 else 'W'}"
    across = round_number(float(np.ptp(market.clients, axis=0).max()))
    return f"The clients lie around {centre}, {number(across)} km across."
