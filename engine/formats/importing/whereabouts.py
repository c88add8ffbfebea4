"""Where the data lie, in words. It shows at a glance that two columns are swapped, or a system is the wrong one."""

import numpy as np

from engine.basics.wording import number, round_number
from engine.geometry import atlas
from engine.geometry.projection import Azimuthal
from engine.market import Market
from engine.scenario import Scenario

KM_IN_A_DEGREE = 111.2
# A town this close to the centre names even a small market, and one this far away names none.
NEAR_KM, FAR_KM = 6, 150


def whereabouts(scenario: Scenario) -> str:
    if scenario.coordinates != "lonlat" or not scenario.clients or any(own.x is None for own in scenario.clients):
        return ""
    market = Market(scenario)
    lon, lat = market.projection.inverse(np.median(market.clients, axis=0)[None])[0]
    across = float(np.ptp(market.clients, axis=0).max())
    centre = f"{abs(lat):.2f}° {'N' if lat >= 0 else 'S'}, {abs(lon):.2f}° {'E' if lon >= 0 else 'W'}"
    return f"The clients lie {_by_a_town(lon, lat, across)} ({centre}), {number(round_number(across))} km across."


def _by_a_town(lon: float, lat: float, across: float) -> str:
    """The largest town near the centre, or else the nearest."""
    reach = max(across / 3, NEAR_KM)
    high = max(reach, FAR_KM) / KM_IN_A_DEGREE
    wide = min(high / max(np.cos(np.radians(lat)), 0.01), 180)
    towns = list(atlas.towns(atlas.Window(lon - wide, lat - high, lon + wide, lat + high), 10_000).values())
    if not towns:
        return "far from any town"
    offsets = Azimuthal(np.array([[lon, lat]])).forward(np.array([place for _, *place in towns]))
    kilometres = np.hypot(*offsets.T)
    if len(near := np.flatnonzero(kilometres <= reach)):
        return f"around {towns[near[0]][0]}"
    return f"{kilometres.min():.0f} km from {towns[kilometres.argmin()][0]}"
