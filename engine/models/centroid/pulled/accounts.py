"""How each client's spending divides among the stores under one plan and its reply, and the sums that follow."""

from collections.abc import Sequence

import numpy as np

from engine.basics.arrays import Bools, Floats, Ints
from engine.market import Market
from engine.market.pull import Pull
from engine.models.standing import Books
from engine.result import Facility, Service

SIDES = ("ours", "rival", "follower")  # in the order in which they win ties


class Pulls:
    """Distances and the logarithms of pulls, as stores by clients. The rivals' have no rows unless they count."""

    def __init__(self, market: Market) -> None:
        scenario, settings = market.scenario, market.scenario.settings("centroid")
        pull, rivals = Pull.of(settings), scenario.rivals if settings.with_rivals else ()
        self.market, self.summed = market, settings.choice == "proportional"
        self.distance = market.site_distances()
        self.rival_distance = market.rival_distances() if rivals else self.distance[:0]
        self.sites = pull.log(np.array([site.attractiveness for site in scenario.sites]), self.distance)
        self.rivals = pull.log(np.array([rival.attractiveness for rival in rivals]), self.rival_distance)

    def together(self, stores: Floats) -> Floats:
        return (np.logaddexp if self.summed else np.maximum).reduce(stores, axis=0, initial=-np.inf)

    def divided(self, ours: Floats, follower: Ints) -> Floats:
        """Each store's share of each client: ours, then the rivals', then the follower's."""
        sides = [ours, np.vstack([self.rivals, self.sites[follower]])]
        stores = np.vstack(sides if self.summed else [_strongest_alone(side) for side in sides])
        top = stores.max(axis=0, initial=-np.inf)
        pulls = np.exp(stores - np.where(np.isfinite(top), top, 0))
        return pulls / pulls.sum(axis=0).clip(min=1)

    def sales(self, ours: Floats, follower: Ints) -> Floats:
        return (self.divided(ours, follower)[: len(ours)] * self.market.weight).sum(axis=1)

    def kept(self, leader: Ints, follower: Ints) -> float:
        return float(self.sales(self.sites[np.sort(leader)], np.sort(follower)).sum())


def _strongest_alone(stores: Floats) -> Floats:
    """Of equals, the first."""
    if not len(stores):
        return stores
    return np.where(np.arange(len(stores))[:, None] == stores.argmax(axis=0), stores, -np.inf)


class Accounts:
    """A client belongs to the side that gets most of its spending, and there to the store that gets most."""

    def __init__(self, pulls: Pulls, leader: Ints, follower: Ints) -> None:
        self._pulls, self._leader, self._follower, self._weight = pulls, leader, follower, pulls.market.weight
        counts = (len(leader), len(pulls.rivals), len(follower))
        self._owner = np.repeat(SIDES, counts)
        self._number = np.concatenate([np.arange(count) for count in counts])
        self._shares = pulls.divided(pulls.sites[leader], follower)
        self._ours = self._shares[: len(leader)].sum(axis=0).clip(max=1)
        self._served = self._shares.any(axis=0)
        # The follower is the rivals' own chain, so the two count together.
        ahead = self._ours >= self._shares[len(leader) :].sum(axis=0)
        self._store = np.where((self._owner == "ours")[:, None] == ahead, self._shares, -1).argmax(axis=0)
        self._distance = np.vstack([pulls.distance[leader], pulls.rival_distance, pulls.distance[follower]])
        self._trip = pulls.distance[leader].min(axis=0)

    def demand(self, side: str) -> float:
        return float((self._shares[self._owner == side] * self._weight).sum())

    def scored(self, facilities: Sequence[Facility], side: str) -> tuple[Facility, ...]:
        return tuple(
            facility.scored(
                clients=(self._served & (self._store == row)).sum(), demand=(self._shares[row] * self._weight).sum()
            )
            for facility, row in zip(facilities, np.flatnonzero(self._owner == side), strict=True)
        )

    def allocation(self) -> tuple[Service, ...]:
        pulls, store, served = self._pulls, self._store, self._served
        before = pulls.divided(pulls.sites[self._leader], self._follower[:0])[: len(self._leader)].sum(axis=0)
        figures = {
            "share": self._ours,
            "share_before": before.clip(max=1),
            "distance": np.where(served, self._distance[store, np.arange(len(store))], np.inf),
            "leader_distance": self._trip,
        }
        columns = (np.where(served, self._owner[store], "nobody"), self._number[store], *figures.values())
        return tuple(
            Service(
                client=client.id,
                side=side,
                facility=None if side == "nobody" else facility,
                value=client.weight * values[0],
                figures={name: value for name, value in zip(figures, values, strict=True) if value < np.inf},
            )
            for client, side, facility, *values in zip(
                pulls.market.scenario.clients, *(column.tolist() for column in columns), strict=True
            )
        )

    def figures(self) -> dict[str, float]:
        """`travel` is the mean trip to the nearest of ours, among the clients that can reach one."""
        reached = np.isfinite(self._trip)
        travel = self._weight[reached] @ self._trip[reached] / (self._weight[reached].sum() or 1)
        figures = {"demand": float(self._weight.sum()), "taken": self.demand("follower"), "travel": float(travel)}
        if len(self._pulls.rivals):
            figures["rivals"] = self.demand("rival")
        if not (reached.all() and self._served.all()):
            figures["unserved"] = float(self._weight[~self._served].sum())
        return figures

    def books(self, stores: Ints) -> Books:
        """With the reply held as it is."""
        pulls = self._pulls

        def sales(opened: Bools) -> Floats:
            return pulls.sales(np.where(opened[:, None], pulls.sites[self._leader], -np.inf), self._follower)

        return Books(sales, pulls.sales(pulls.sites[stores], self._follower[:0]))
