"""The map's own coordinates. Plane scenarios keep theirs; longitude and latitude become Web Mercator.

Mercator keeps shapes true everywhere and lines up with street tiles. Unlike the engine's projection, it
does not shift when a client is added, so a zoom stays on the same ground.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from dashboard.figures.memo import per_object
from engine.basics.arrays import Floats
from engine.basics.matrix import Matrix
from engine.geometry.distance import extent_of
from engine.geometry.layout import unfold
from engine.geometry.projection import spherical_centre, unwrap
from engine.market import coordinates_of
from engine.result import Facility
from engine.scenario import LAYERS, Layer, Scenario

FURTHEST_LATITUDE = 89.0


def mercator(lonlat: Floats) -> Floats:
    latitude = np.radians(lonlat[:, 1].clip(-FURTHEST_LATITUDE, FURTHEST_LATITUDE))
    return np.column_stack([lonlat[:, 0], np.degrees(np.arcsinh(np.tan(latitude)))])


def from_mercator(points: Floats) -> Floats:
    return np.column_stack([points[:, 0], np.degrees(np.arctan(np.sinh(np.radians(points[:, 1].clip(-720, 720)))))])


class Screen:
    def __init__(self, scenario: Scenario) -> None:
        self.geographic = scenario.coordinates == "lonlat" and scenario.located
        stated = {layer: coordinates_of(scenario.layer(layer)) for layer in LAYERS}
        if not scenario.located:
            stated = _laid_out(scenario)
        everything = np.vstack(list(stated.values()))
        self._meridian = spherical_centre(everything)[0] if self.geographic else 0.0
        if self._meridian < -150:
            self._meridian += 360  # so that a market astride the 180th meridian does not jump when edited
        self.places = {layer: self.from_scenario(points) for layer, points in stated.items()}
        self._site_row = {site.id: row for row, site in enumerate(scenario.sites)}
        plant = self.from_scenario(coordinates_of([scenario.plant] if scenario.plant else []))
        self.points = np.vstack([*self.places.values(), plant])

    def from_scenario(self, points: Floats) -> Floats:
        if not self.geographic:
            return points
        return mercator(np.column_stack([unwrap(points[:, 0], self._meridian), points[:, 1]]))

    def to_stated(self, points: Floats) -> Floats:
        """Points of the map in the scenario's coordinates."""
        if not self.geographic:
            return points
        return from_mercator(np.column_stack([unwrap(points[:, 0], 0.0), points[:, 1]]))

    def to_scenario(self, x: float, y: float) -> tuple[float, float]:
        """A click in the scenario's coordinates, without digits far finer than a pixel."""
        x, y = self.to_stated(np.array([[x, y]]))[0].tolist()
        extent = extent_of(self.points) or 1.0
        decimals = 4 - int(np.floor(np.log10(extent)))
        return round(x, decimals), round(y, decimals)

    def of_facilities(self, facilities: Sequence[Facility]) -> Floats:
        """A facility on a site stands wherever that site does now."""
        points = self.from_scenario(coordinates_of(facilities))
        for row, facility in enumerate(facilities):
            if facility.site in self._site_row:
                points[row] = self.places["sites"][self._site_row[facility.site]]
        return points


def _laid_out(scenario: Scenario) -> dict[Layer, Floats]:
    """Positions that fit the matrices. Rivals that have no distances are lined up along the top."""
    assert scenario.distances
    suppliers, clients = _unfolded(scenario.rival_distances, scenario.distances)
    sites, rivals = np.split(suppliers, [len(scenario.sites)])
    if len(rivals) < len(scenario.rivals):
        rivals = np.linspace([clients[:, 0].min(), clients[:, 1].max()], clients.max(axis=0), len(scenario.rivals))
    return {"clients": clients, "sites": sites, "rivals": rivals}


@lru_cache(maxsize=4)
def _unfolded(rivals: Matrix | None, sites: Matrix) -> tuple[Floats, Floats]:
    return unfold(np.vstack([sites.values, rivals.values]) if rivals else sites.values)


@per_object
def screen_of(scenario: Scenario) -> Screen:
    return Screen(scenario)
