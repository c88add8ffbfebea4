"""Our own search on the plane, where facilities have many clients each: annealing against the scout.

The scout may miss the best reply, and the walk is drawn to the plans where it does. So plans only enter a shortlist,
by what the scout made of them. The first on it is attacked much harder, and if it stays first, is answered exactly.
A large market is searched through ever finer copies of itself.
"""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats
from engine.geometry.distance import distances_between
from engine.models.centroid import scripts
from engine.models.centroid.game import Placement
from engine.models.centroid.opening import offer_roughly
from engine.models.centroid.plane import Plane
from engine.models.centroid.plane_moves import anneal_scouted, landmarks_of
from engine.models.centroid.problem import CentroidProblem
from engine.models.centroid.scout import Scout, attack, learn, scout_on
from engine.models.centroid.spots import SQUARE, WEIGHT
from engine.search import Lane, Search, cooling
from engine.search.annealing import show_annealing
from engine.search.tape import TAPED_STEPS, tape_for

# The scout pays where each facility has more than so many clients. It never does in a tiny market, and always in a big.
FEW_CLIENTS_EACH, TINY, BIG = 8, 40, 300
# The first copy has about so many clients, and each further one so many times more.
FIRST_COPY, REFINEMENT = 200, 4
# At the size of the first copy: the moves in an iteration, and temperatures as shares of one facility's demand.
MOVES, HOT, COLD = 200, 0.04, 0.008
FIRST_COOLING = 256
# So many iterations come before any check.
FIRST_WALK = 8
HARD_DRAFTS = 20
SKETCH_CLIENTS = 50
# A long search lists plans far faster than it checks them.
MOST_LISTED = 1000
# The share of a lane's allowance that may go to checks, most of it late, and the least that is kept for the last.
CHECKING, LAST_CHECKS = 0.25, 0.08


def suits(problem: CentroidProblem) -> bool:
    space, few = problem.space, min(max(FEW_CLIENTS_EACH * problem.count, TINY), BIG)
    return isinstance(space, Plane) and problem.r > 0 and space.locked < problem.count and len(space.ground.xy) > few


def sketch(problem: CentroidProblem, search: Search[Placement], leader: Floats) -> bool:
    """Offer this plan with a greedy reply, which needs no kernel and so waits for no compiling.

    False if that reply takes nothing, since the plan may then be perfect.
    """
    plane = problem.space
    clients = problem.market.clients[:: math.ceil(len(plane.weight) / SKETCH_CLIENTS)]
    facility = leader[distances_between(leader, clients).argmin(axis=0)]
    spots = np.vstack([facility + share * (clients - facility) for share in (0.02, 0.5)])
    wins, free, chosen = ~plane.hold.keeps(plane.nearest(leader), plane.distances(spots)), plane.weight.copy(), []
    for _ in range(problem.r):
        chosen.append(int((wins @ free).argmax()))
        free[wins[chosen[-1]]] = 0
    offer_roughly(problem, search, leader, spots[np.unique(chosen)])
    return bool(free.sum() < problem.total)


def anneal(
    problem: CentroidProblem, search: Search[Placement], lane: Lane[Placement], leader: Floats, check_costs: list[float]
) -> None:
    """All lanes add to `check_costs`, in shares of their allowance. Under an iteration limit those are 0."""
    plane = problem.space
    assert isinstance(plane, Plane)
    clients, sizes = len(plane.ground.xy), [max(FIRST_COPY, 2 * FEW_CLIENTS_EACH * problem.count)]
    while 2 * sizes[-1] < clients:
        sizes.append(REFINEMENT * sizes[-1])
    sizes[-1] = clients
    marks, stride = landmarks_of(plane, lane.rng), float(np.median(plane.nearest(leader))) / 2
    stage, shortlist = 0, _Shortlist(problem, lane, plane.coarse(sizes[0], lane.rng), check_costs)
    # Copies share one long cooling, which ends in time for the last checks.
    slowly = (HOT * (COLD * _lighter(clients) / HOT) ** shortlist.along for _ in itertools.count())
    heats = slowly if len(sizes) > 1 else cooling(HOT, COLD * _lighter(clients), FIRST_COOLING, lane)
    for _, heat in zip(lane, heats, strict=False):
        if (due := min(int(shortlist.along * (len(sizes) + 0.5)), len(sizes) - 1)) > stage:
            stage, leader = due, shortlist.favourite(leader).copy()
            shortlist.turn_to(plane.coarse(sizes[stage], lane.rng))
        moves, temperature = round(MOVES * _lighter(sizes[stage])), heat * problem.total / (problem.count + problem.r)
        best, tape = leader.copy(), tape_for(lane, TAPED_STEPS, len(leader))
        taken = anneal_scouted(shortlist.scout, marks, leader, best, moves, temperature, stride, lane.halt, tape)
        show_annealing(lane, tape, lambda x, y: problem.unanswered(np.c_[x, y]), scripts.ROUGH_NUDGE, exact=False)
        lane.evaluations += moves
        shortlist.add(best, taken)
        if lane.iterations == FIRST_WALK:  # something fair to show while the exact follower compiles, or first runs
            offer_roughly(problem, search, best, _scouted_reply(shortlist.scout, best))
        while lane.iterations > FIRST_WALK and shortlist.has_time and shortlist.check():
            pass
    while shortlist.check():
        pass


def _scouted_reply(scout: Scout, leader: Floats) -> Floats:
    attack(scout, leader, 0, math.inf, HARD_DRAFTS)
    return scout.replies[((scout.squares < scout.table[SQUARE]) @ scout.table[WEIGHT]).argmax(), :, :2].copy()


def _lighter(clients: int) -> float:
    return math.sqrt(min(FIRST_COPY / clients, 1))


class _Entry(NamedTuple):
    """`taken` is what the scout could take, and `tried` counts the exact replies that it knew when it tried hard."""

    taken: float
    number: int
    leader: Floats
    tried: int | None = None


class _Shortlist:
    """The plans that may beat this lane's record."""

    def __init__(self, problem: CentroidProblem, lane: Lane[Placement], plane: Plane, costs: list[float]) -> None:
        self._problem, self._lane, self._costs = problem, lane, costs
        self._record: Placement | None = None
        self._enough, self._checks = math.inf, 0
        self._spent = 0.0  # on checks, as a share of the lane's allowance
        self.turn_to(plane)

    def turn_to(self, plane: Plane) -> None:
        """Start afresh on another copy of the market."""
        self._entries: list[_Entry] = []
        self._grain = plane.ground.demand.grain
        self.scout = scout_on(plane.ground, self._problem.r, self._lane.rng)
        if self._record:
            learn(self.scout, self._record.leader, self._record.reply.follower)

    def add(self, leader: Floats, taken: float) -> None:
        if taken <= self._enough:
            heapq.heappush(self._entries, _Entry(taken, self._lane.iterations, leader))
        if len(self._entries) > MOST_LISTED:
            self._entries = heapq.nsmallest(MOST_LISTED // 2, self._entries)

    def favourite(self, otherwise: Floats) -> Floats:
        if self._hopeful:
            return self._entries[0].leader
        return self._record.leader if self._record else otherwise

    @property
    def _hopeful(self) -> bool:
        return bool(self._entries) and self._entries[0].taken <= self._enough

    @property
    def along(self) -> float:
        """The share of the walk that is done. It ends when the last checks must start if they are to finish."""
        reserve = min(max(1.4 * max(self._costs), LAST_CHECKS), 0.5)
        walked, left = self._lane.spent - self._spent, 1 - reserve - self._lane.spent
        return walked / (walked + left) if left > 0 else 1.0

    @property
    def has_time(self) -> bool:
        wait = LAST_CHECKS if self._lane.number else 0.0  # one lane is enough to show a plan early
        return self.along == 1 or wait + self._spent + max(self._costs) <= CHECKING * self._lane.spent**1.5

    def check(self) -> bool:
        """Put the first plan to its next test. False if none is left."""
        lane, began = self._lane, self._lane.spent
        if not self._hopeful or lane.halt[0]:
            return False
        entry = heapq.heappop(self._entries)
        if entry.tried != self._checks:
            taken = attack(self.scout, entry.leader, 0, self._enough, HARD_DRAFTS)
            heapq.heappush(self._entries, entry._replace(taken=max(taken, entry.taken), tried=self._checks))
        elif placement := self._problem.submit(lane, entry.leader):
            self._checks += 1
            learn(self.scout, placement.leader, placement.reply.follower)
            if not self._record or placement.kept > self._record.kept:
                self._record, self._enough = placement, self._problem.total - placement.kept - self._grain
        self._spent += lane.spent - began
        if lane.spent - began > max(self._costs):
            self._costs.append(lane.spent - began)
        return True
