"""Where each client goes under one plan and its reply, and the sums that follow."""

from collections.abc import Sequence

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.market.terms import Terms
from engine.models.centroid.game import Positions, Space
from engine.models.standing import Books
from engine.result import Facility, Service
from engine.scenario import Client, Scenario


class Accounts:
    """`side` says whose each client is, and `facility` which of that side's it goes to."""

    def __init__(self, space: Space, leader: Positions, follower: Positions) -> None:
        self._space, self._weight = space, space.weight
        self._ours, self._theirs = space.distances(leader), space.nearest(follower)
        self._trip = self._ours.min(axis=0)
        # The follower is the rivals' own chain, so between the two the nearer has the client, and the older on a tie.
        rivals, nowhere = len(space.rival_distance), np.full((1, len(space.weight)), np.inf)
        others = np.vstack([nowhere, space.rival_distance, space.distances(follower)])
        other = others.argmin(axis=0)
        self._kept = space.hold.keeps(self._trip, self._theirs)
        cases = [self._kept, other > rivals, other > 0]
        self.side = np.select(cases, ["ours", "follower", "rival"], "nobody")
        self.facility = np.select(cases, [self._ours.argmin(axis=0), other - 1 - rivals, other - 1], -1)
        self._distance = np.where(self._kept, self._trip, others.min(axis=0))

    def demand(self, side: str) -> float:
        return float(self._weight[self.side == side].sum())

    def scored(self, facilities: Sequence[Facility], side: str) -> tuple[Facility, ...]:
        own = np.where(self.side == side, self.facility, -1)
        return tuple(
            facility.scored(clients=(own == row).sum(), demand=self._weight[own == row].sum())
            for row, facility in enumerate(facilities)
        )

    def allocation(self, clients: Sequence[Client]) -> tuple[Service, ...]:
        columns = (column.tolist() for column in (self.side, self.facility, self._distance, self._trip))
        return tuple(
            Service(
                client=client.id,
                side=side,
                facility=None if side == "nobody" else facility,
                value=client.weight if side == "ours" else 0.0,
                figures={name: gap for name, gap in (("distance", own), ("leader_distance", trip)) if gap < np.inf},
            )
            for client, side, facility, own, trip in zip(clients, *columns, strict=True)
        )

    def figures(self) -> dict[str, float]:
        """`travel` is the mean trip to the nearest of ours, among the clients that can reach one."""
        reached = np.isfinite(self._trip)
        travel = self._weight[reached] @ self._trip[reached] / (self._weight[reached].sum() or 1)
        figures = {"demand": float(self._weight.sum()), "taken": self.demand("follower"), "travel": float(travel)}
        if len(self._space.rival_distance):
            figures["rivals"] = self.demand("rival")
        if not reached.all():
            figures["unserved"] = self.demand("nobody")
        return figures

    def notes(self, scenario: Scenario) -> tuple[str, ...]:
        tied = float(self._weight[self._kept & (self._trip == self._space.hold.limit)].sum())
        if not tied:
            return ()
        return (
            f"Of the demand that we have, {Terms(scenario).demand(tied)} is just as near to a standing rival, as when "
            "a store stands right on a rival's. It is ours only because a tie goes to us.",
        )

    def books(self) -> Books:
        """With the reply held as it is."""
        space, count = self._space, len(self._ours)
        runner_up = np.partition(self._ours, 1, axis=0)[1] if count > 1 else np.full_like(self._trip, np.inf)
        reliant = self._kept & ~space.hold.keeps(runner_up, self._theirs)

        def sales(opened: Bools) -> Floats:
            return self._sales(np.where(opened[:, None], self._ours, np.inf), self._theirs)

        losses = np.bincount(self._ours.argmin(axis=0), self._weight * reliant, count).astype(float)
        return Books(sales, self._sales(space.distances(space.stores), np.inf), losses=losses)

    def _sales(self, ours: Floats, theirs: Floats | float) -> Floats:
        kept = self._space.hold.keeps(ours.min(axis=0), theirs)
        return np.bincount(ours.argmin(axis=0), self._weight * kept, len(ours)).astype(float)
