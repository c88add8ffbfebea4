"""The (r|p)-centroid problem.

The leader opens p facilities X, and then the follower opens r facilities Y. A client goes to the
nearest, and to the leader on a tie. The leader maximises what it keeps against the best reply:

    max over X  of  min over Y  of  sum of weight(j) over clients j with d(j, X) <= d(j, Y)
"""

import numpy as np

from engine.models.centroid.game import Placement, Positions, Space
from engine.models.centroid.plane import Plane
from engine.models.centroid.sites import Sites
from engine.models.problem import Problem
from engine.models.siting import check_settings
from engine.result import Outcome, Plan, Service
from engine.scenario import Scenario
from engine.search import Lane


class CentroidProblem(Problem[Placement]):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        settings = scenario.settings("centroid")
        check_settings(scenario, "centroid")
        self.p: int = settings.p
        self.r: int = settings.r
        self.total = float(self.market.weight.sum())
        self.space: Space = (Plane if settings.space == "plane" else Sites)(self.market, self.p)

    def read(self, plan: Plan) -> Placement:
        placement = self.space.place(self.space.read(plan.facilities), self.r)
        # Where no reply is proved best, one that the plan brings along may be better than ours.
        known = self.space.usable(plan.follower)[: self.r]
        if (kept := self.space.kept(placement.leader, known)) < placement.kept:
            return Placement(placement.leader, placement.reply._replace(follower=known), kept)
        return placement

    def adapt(self, plan: Plan) -> Placement:
        leader = self.space.complete(self.space.usable(plan.facilities), np.random.default_rng(0))
        return self.space.place(leader, self.r)

    def write(self, solution: Placement) -> Plan:
        leader, follower = self.space.write(solution.leader), self.space.write(solution.reply.follower)
        return Plan(model="centroid", facilities=tuple(leader), follower=tuple(follower))

    def evaluate(self, solution: Placement) -> Outcome:
        plan, weight = self.write(solution), self.market.weight
        distance = self.space.distances(np.concatenate([solution.leader, solution.reply.follower]))
        nearest = distance.argmin(axis=0)  # the leader's rows come first, so it wins ties
        kept = float(weight[nearest < self.p].sum())
        facilities = [
            facility.scored(clients=(nearest == row).sum(), demand=weight[nearest == row].sum())
            for row, facility in enumerate((*plan.facilities, *plan.follower))
        ]
        allocation = [
            Service(
                client=client.id,
                side="ours" if row < self.p else "follower",
                facility=row if row < self.p else row - self.p,
                value=client.weight if row < self.p else 0.0,
                figures={"distance": gap, "leader_distance": reach},
            )
            for client, row, gap, reach in zip(
                self.scenario.clients,
                nearest.tolist(),
                distance.min(axis=0).tolist(),
                distance[: self.p].min(axis=0).tolist(),
                strict=True,
            )
        ]
        travel = weight @ distance[: self.p].min(axis=0) / (self.total or 1)  # the mean, before the follower comes
        proved = self.space.is_proved(solution)
        return Outcome(
            model="centroid",
            facilities=tuple(facilities[: self.p]),
            follower=tuple(facilities[self.p :]),
            objective=kept,
            allocation=tuple(allocation),
            figures={"demand": self.total, "taken": float(weight[nearest >= self.p].sum()), "travel": travel},
            reply_proved=proved,
            guaranteed=kept if proved else min(max(self.total - solution.reply.at_most, 0.0), kept),
        )

    def submit(
        self, lane: Lane[Placement], leader: Positions, note: str = "", *, shown: bool = False
    ) -> Placement | None:
        """Have the follower answer in earnest, and offer the outcome. None if the search halts first.

        With `shown`, the move is kept for replay even if it improves nothing.
        """
        placement = self.space.place(leader, self.r, lane.halt)
        lane.evaluations += 1
        if lane.halt[0]:
            return None
        lane.offer(placement.kept, placement, note, shown=shown)
        return placement
