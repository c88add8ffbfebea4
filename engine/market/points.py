"""A scenario's points as arrays on a flat plane, and the distances between them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.basics import limits
from engine.basics.arrays import Floats
from engine.errors import InputError, some_of
from engine.geometry.distance import distances_between
from engine.geometry.projection import Projection, projection_for
from engine.result import Facility
from engine.scenario import Place, Point, Scenario

NOTABLE_DISTORTION = 0.01


def coordinates_of(places: Sequence[Place | Point | Facility]) -> Floats:
    """Rows of x and y as the scenario states them; NaN where it does not."""
    return np.array([(place.x, place.y) for place in places], dtype=float).reshape(-1, 2)


class Market:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.weight = np.array([client.weight for client in scenario.clients], dtype=float)

    @cached_property
    def projection(self) -> Projection:
        return projection_for(self.scenario.coordinates, coordinates_of(self.scenario.clients))

    @cached_property
    def clients(self) -> Floats:
        return self.on_plane(self.scenario.clients)

    @cached_property
    def sites(self) -> Floats:
        return self.on_plane(self.scenario.sites)

    @cached_property
    def rivals(self) -> Floats:
        return self.on_plane(self.scenario.rivals)

    def on_plane(self, places: Sequence[Place | Point | Facility]) -> Floats:
        if unplaced := [getattr(place, "id", "a facility") for place in places if place.x is None]:
            raise InputError(f"This needs coordinates, and there are none for {some_of(unplaced)}.")
        return self.projection.forward(coordinates_of(places))

    def measure(self, origins: Floats, destinations: Floats) -> Floats:
        """Distances in the scenario's metric, origins by destinations."""
        cells = len(origins) * len(destinations)
        limits.require_at_most(limits.MATRIX_CELLS, cells, "pairs of points to measure", "The scenario")
        distance = distances_between(origins, destinations)
        return np.floor(distance + 0.5) if self.scenario.metric == "rounded" else distance

    def site_distances(self) -> Floats:
        """Sites by clients, in a new array."""
        own = self.scenario.distances
        return own.values.copy() if own else self.measure(self.sites, self.clients)

    def rival_distances(self) -> Floats:
        """Rivals by clients, in a new array."""
        if not self.scenario.rivals:
            return np.empty((0, len(self.weight)))
        own = self.scenario.rival_distances
        return own.values.copy() if own else self.measure(self.rivals, self.clients)

    def facility_at(self, site: int, **decisions: object) -> Facility:
        place = self.scenario.sites[site]
        return Facility.model_validate({"site": place.id, "x": place.x, "y": place.y, **decisions})

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the user should know about how distances are measured."""
        if self.scenario.coordinates == "plane" or not self.scenario.located:
            return ()
        distortion = self.projection.distortion(np.vstack([self.clients, self.sites, self.rivals]))
        if distortion <= NOTABLE_DISTORTION:
            return ()
        return (
            f"The market is so wide that a flat map stretches some distances by up to {distortion:.1%}. "
            "Split it into regions, or supply a table of distances.",
        )
