"""A first plan for the leader, on the table before any search begins."""

import numpy as np

from engine.centroid.game import Placement, Positions
from engine.centroid.problem import CentroidProblem
from engine.search import Search

# Beyond this many clients a reply takes long enough that a search works on coarse copies of the market.
QUICK_CLIENTS = 300
GLANCE_CLIENTS = 100


def open_with(problem: CentroidProblem, search: Search[Placement], leader: Positions) -> Positions:
    """Offer the warm start, or else `leader`, whatever the limits say. Returns the one offered."""
    space = problem.space
    if search.initial is not None:
        search.offer(search.initial.kept, search.initial, "The plan to start from")
        return search.initial.leader
    stand_in = space if len(space.weight) <= QUICK_CLIENTS else space.coarse(GLANCE_CLIENTS, np.random.default_rng(0))
    first = stand_in.place(leader, problem.r)
    if stand_in is not space:
        reply = first.reply._replace(at_most=problem.total)
        first = Placement(first.leader, reply, space.kept(first.leader, reply.follower))
    search.offer(first.kept, first, "A first plan", provisional=stand_in is not space)
    if stand_in is space and first.kept >= problem.total:
        search.tighten(problem.total)
    return first.leader
