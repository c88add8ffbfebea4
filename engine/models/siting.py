"""The rules for choosing among candidate sites, shared by the models that do."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.errors import InputError, Remedy, some_of
from engine.result import Facility
from engine.scenario import Scenario

MOST_ALIKE = 30
LANDMARKS = 12
MOST_SUGGESTED = 200


class Siting:
    """Open `count` distinct sites (any number if None): every required one, and no forbidden one."""

    def __init__(self, scenario: Scenario, count: int | None) -> None:
        self.count = count
        self.ids = [site.id for site in scenario.sites]
        self.index = {name: row for row, name in enumerate(self.ids)}
        self.required = np.array([site.status == "required" for site in scenario.sites], dtype=bool)
        self.allowed = np.array([site.status != "forbidden" for site in scenario.sites], dtype=bool)
        self.fixed = np.flatnonzero(self.required)
        self.free = np.flatnonzero(self.allowed & ~self.required)
        self._check_count(scenario)

    def _check_count(self, scenario: Scenario) -> None:
        total, allowed = len(self.ids), int(self.allowed.sum())
        if not total:
            raise InputError(
                "There are no candidate sites yet. Add some on the map, or import a table.", _sites_on_clients(scenario)
            )
        if self.count is None:
            return
        if self.count > allowed:
            barred = f" ({total - allowed} of the {total} are forbidden)" if allowed < total else ""
            raise InputError(
                f"p is {self.count}, but the number of sites that may open is {allowed}{barred}. Lower p or add sites."
            )
        if len(self.fixed) > self.count:
            raise InputError(
                f"{len(self.fixed)} sites are required ({self._names(self.fixed)}), but p is {self.count}. "
                "Raise p or make some of them candidates."
            )

    def _names(self, rows: Iterable[int]) -> str:
        return some_of(self.ids[row] for row in rows)

    def read(self, facilities: Sequence[Facility]) -> Ints:
        """The rows of a plan's sites."""
        for number, facility in enumerate(facilities, start=1):
            if facility.site is None:
                raise InputError(f"Facility {number} of the plan names no site.")
            if facility.site not in self.index:
                raise InputError(f"The plan opens {facility.site}, which is not one of the scenario's sites.")
        rows = [self.index[str(facility.site)] for facility in facilities]
        if twice := {row for row in rows if rows.count(row) > 1}:
            raise InputError(f"The plan opens {self._names(twice)} twice.")
        if barred := [row for row in rows if not self.allowed[row]]:
            raise InputError(f"The plan opens {self._names(barred)}, which is forbidden.")
        if closed := [row for row in self.fixed.tolist() if row not in rows]:
            raise InputError(f"The plan leaves {self._names(closed)} closed, which is required.")
        require_count(len(rows), self.count)
        return np.array(rows, dtype=np.int64)

    def usable(self, facilities: Sequence[Facility]) -> dict[int, Facility]:
        """Those of an old plan's facilities that may still open, by their site's row."""
        rows = ((self.index.get(facility.site or ""), facility) for facility in facilities)
        return {row: facility for row, facility in rows if row is not None and self.allowed[row]}

    def complete(self, preferred: Iterable[int]) -> Ints:
        """A feasible choice: the required sites, then the preferred ones, then others as needed."""
        wanted = [*self.fixed, *preferred, *(self.free if self.count else ())]
        return np.array(list(dict.fromkeys(wanted))[: self.count], dtype=np.int64)

    def draw(self, rng: np.random.Generator) -> Ints:
        return self.complete(rng.permutation(self.free))

    def swapped(self, sites: Ints, moves: int, rng: np.random.Generator) -> Ints:
        """`sites` with up to `moves` of them exchanged for closed ones, at random."""
        movable, closed = np.flatnonzero(~self.required[sites]), np.setdiff1d(self.free, sites)
        moves = min(moves, len(movable), len(closed))
        changed = sites.copy()
        changed[rng.permutation(movable)[:moves]] = rng.permutation(closed)[:moves]
        return changed

    def alike(self, distance: Floats) -> Ints:
        """For each site, the free sites that lie most like it toward a few clients, the closest first."""
        from scipy.spatial import KDTree

        profile, count = distance[:, :: 1 + distance.shape[1] // LANDMARKS], min(len(self.free), MOST_ALIKE)
        if not count:
            return np.empty((len(profile), 0), dtype=np.int64)
        return self.free[KDTree(profile[self.free]).query(profile, range(1, count + 1))[1]]


def _sites_on_clients(scenario: Scenario) -> Remedy:
    heaviest = sorted(scenario.clients, key=lambda client: -client.weight)[:MOST_SUGGESTED]
    which = "every client" if len(heaviest) == len(scenario.clients) else f"the {len(heaviest)} largest clients"
    return Remedy(
        f"Put a site on {which}",
        {"sites": [client.model_dump(include={"id", "x", "y", "zone"}) for client in heaviest]},
    )


def require_count(opened: int, wanted: int | None) -> None:
    if wanted is not None and opened != wanted:
        raise InputError(f"The plan's number of facilities is {opened}, but p is {wanted}.")
