"""A scenario's roads, ready to be asked: minutes, paths, and what to draw."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import substring

from engine.basics.arrays import Bools, Floats, Ints, members_of, starts_of
from engine.basics.road_map import PER_DEGREE, PER_MINUTE, Rule
from engine.market.roads.graph import Graph, graph_of, parts_of
from engine.market.roads.search import Route, Searcher
from engine.market.roads.shapes import Flat, Streets, Waters, lines_of, waters_of
from engine.market.roads.snapping import Snapper, Spots
from engine.market.roads.turns import turns_of
from engine.scenario import Roads, Scenario, Travel

Progress = Callable[[float, str], object]  # the share that is done, and what is being done

# The way to the street is free up to NEAR_METRES. The rest is crossed in a straight line, at these km/h.
NEAR_METRES = 250.0
OFF_ROAD_SPEED: dict[Travel, float] = {"car": 25.0, "bike": 12.0, "foot": 5.0}
CUT_OFF_METRES = 100.0  # how much nearer a street that leads nowhere must be, for a point to count as cut off
SAMPLE_METRES, MOST_SAMPLES = 60.0, 60_000


def quietly(_share: float, _doing: str) -> None:
    """Progress that nobody watches."""


class Reach(NamedTuple):
    """Sample points along the streets, and the minutes from each (rows) to each store (columns)."""

    points: Floats
    minutes: Floats


def network_of(holder: Scenario | Roads) -> "Network":
    roads = holder.roads if isinstance(holder, Scenario) else holder
    assert roads, "the scenario has no roads"
    return _network(roads)


class Network:
    def __init__(self, roads: Roads) -> None:
        self.roads, self._arrays = roads, roads.network.arrays
        self.box = self._arrays.box / PER_DEGREE  # the south-west and north-east corners of what was read
        self._lonlat = self._arrays.link_points / PER_DEGREE
        self._flat = Flat(self._lonlat)
        self._lines = lines_of(self._flat.forward(self._lonlat), self._arrays.link_sizes)
        # The clients are the same from one edit to the next.
        self._spots_of = lru_cache(maxsize=16)(self._snap)

    @cached_property
    def streets(self) -> Streets:
        return Streets(lines_of(self._lonlat, self._arrays.link_sizes), self._arrays.streets)

    @cached_property
    def water(self) -> Waters:
        return waters_of(self._arrays)

    def minutes(
        self, origins: Floats, destinations: Floats, *, cutoff: bool = True, on_progress: Progress = quietly
    ) -> Floats:
        """Origins by destinations; infinite where there is no way, or with `cutoff` none within the cut-off."""
        if not len(origins) or not len(destinations):
            return np.empty((len(origins), len(destinations)))
        minutes = self._minutes(self.spots(origins), self.spots(destinations), cutoff, on_progress)
        for row in np.flatnonzero(self.spots(origins).gaps > NEAR_METRES):  # going nowhere needs no street
            minutes[row, (destinations == origins[row]).all(axis=1)] = 0
        return minutes

    def minutes_to(self, stores: Floats, *, cutoff: bool = True) -> Reach:
        """From all along the streets on which a trip can begin."""
        points = self._sample_points
        if not len(stores):
            return Reach(points, np.empty((len(points), 0)))
        return Reach(points, self._minutes(self._samples, self.spots(stores), cutoff, quietly))

    def paths(self, stops: Floats) -> list[Floats]:
        """The line from each stop along the streets to the next. It is straight where there is no way."""
        if len(stops) < 2:
            return []
        spots = self.spots(stops)
        return [
            np.vstack([stops[leg], *([self._course(spots, route)] if route else []), stops[leg + 1]])
            for leg, route in enumerate(self._searcher.routes(spots))
        ]

    def spots(self, points: Floats) -> Spots:
        """Where each point joins the connected streets."""
        return self._spots_of(np.asarray(points, dtype=float).tobytes())

    def on_streets(self, points: Floats) -> Floats:
        """The same, as positions."""
        return self._positions(self.spots(points))

    def cut_off(self, points: Floats) -> Bools:
        """Whether each point's own street does not lead to and from the main part of the network."""
        spots = self.spots(points)
        apart = np.bincount(spots.owners, self._main[spots.links]) == 0
        doubtful = np.flatnonzero(spots.gaps > CUT_OFF_METRES)
        own = self._any_street.spots(self._flat.forward(points[doubtful]))
        apart[doubtful] |= (own.gaps <= NEAR_METRES) & (spots.gaps[doubtful] - own.gaps > CUT_OFF_METRES)
        return apart

    def _minutes(self, origins: Spots, destinations: Spots, cutoff: bool, on_progress: Progress) -> Floats:
        most, per_minute = (cutoff and self.roads.cutoff) or np.inf, PER_MINUTE * self.roads.speed
        times = self._searcher.times(
            origins, destinations, (most + 0.001) * per_minute, lambda share: on_progress(share, "Measuring the trips")
        )
        times += self._off_road(origins)[:, None]
        times += self._off_road(destinations)
        times /= per_minute
        minutes = times.round(3, out=times)
        minutes[minutes > most] = np.inf
        return minutes

    def _off_road(self, spots: Spots) -> Floats:
        kilometres = (spots.gaps - NEAR_METRES).clip(min=0) / 1000
        return np.rint(kilometres / OFF_ROAD_SPEED[self.roads.travel] * 60 * PER_MINUTE)

    def _snap(self, lonlat: bytes) -> Spots:
        return self._snapper.spots(self._flat.forward(np.frombuffer(lonlat).reshape(-1, 2)))

    def _positions(self, spots: Spots) -> Floats:
        lines, shares = self._lines[spots.links[spots.firsts]], spots.shares[spots.firsts]
        points = shapely.line_interpolate_point(lines, shares, normalized=True)
        return self._flat.inverse(shapely.get_coordinates(points))

    def _course(self, spots: Spots, route: Route) -> Floats:
        arcs, ends = route.arcs, [route.start, route.end]
        (first, last), (start, end) = spots.links[ends], spots.shares[ends]
        if not len(arcs):
            return self._stretch(first, start, end)
        exit_share = float(self._arrays.junctions[first, 1] == self._arrays.junctions.ravel()[arcs[0]])
        starts = self._link_starts
        owner, place = members_of(starts, arcs[:-1] // 2)
        link, back = np.divmod(arcs[owner], 2)
        between = self._lonlat[np.where(back, starts[link] + starts[link + 1] - 1 - place, place)]
        return np.vstack([self._stretch(first, start, exit_share), between, self._stretch(last, arcs[-1] % 2, end)])

    def _stretch(self, link: int, start: float, end: float) -> Floats:
        return self._flat.inverse(shapely.get_coordinates(substring(self._lines[link], start, end, normalized=True)))

    @cached_property
    def _link_starts(self) -> Ints:
        return starts_of(self._arrays.link_sizes)

    @cached_property
    def _graph(self) -> tuple[Graph, Bools]:
        return graph_of(self._arrays, turns_of(self._arrays, self._lines, self.roads.travel))

    @cached_property
    def _searcher(self) -> Searcher:
        return Searcher(self._graph[0], self._arrays.times)

    @cached_property
    def _stoppable(self) -> Bools:
        allowed = self._arrays.rules & Rule.NO_STOPPING == 0
        return allowed if allowed.any() else ~allowed

    @cached_property
    def _snapper(self) -> Snapper:
        usable = self._graph[1] & self._stoppable
        return Snapper(self._lines, usable if usable.any() else self._stoppable)

    @cached_property
    def _any_street(self) -> Snapper:
        return Snapper(self._lines, self._stoppable)

    @cached_property
    def _main(self) -> Bools:
        first, last = self._arrays.junctions.T
        parts = parts_of(int(self._arrays.junctions.max()) + 1, first, last, "weak")[first]
        return parts == np.bincount(parts[self._snapper.links]).argmax()

    @cached_property
    def _samples(self) -> Spots:
        """At least one for each link."""
        links = self._snapper.links
        metres = shapely.length(self._lines[links])
        counts = (metres // max(SAMPLE_METRES, metres.sum() / MOST_SAMPLES)).astype(int) + 1
        starts = starts_of(counts)
        owner, place = members_of(starts, np.arange(len(links)))
        return Spots(place, links[owner], (place - starts[owner] + 0.5) / counts[owner], np.zeros(len(owner)))

    @cached_property
    def _sample_points(self) -> Floats:
        return self._positions(self._samples)


_network = lru_cache(maxsize=4)(Network)
