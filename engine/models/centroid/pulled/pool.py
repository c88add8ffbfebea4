"""Replies that have worked before. Any one of them bounds what a plan keeps, so most plans need no fresh reply."""

from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Floats, Ints
from engine.models.centroid.pulled.board import Board, among, join, kept_by, their_pull
from engine.search.kernels import copy_into, kernel, kernel_leaf, runtime_int

# A pool holds this many replies, or as many as fit in so many numbers.
MOST_REPLIES, MOST_CELLS = 256, 2_000_000


class Pool(NamedTuple):
    """Each reply's `sites`, and its `pull` with the rivals'. `order` lists the first `size[0]`, the last useful first.

    `near` lists for each site those that are most like it.
    """

    sites: Ints
    pull: Floats
    order: Ints
    size: Ints
    near: Ints


class Blend(NamedTuple):
    """A leader as layers by clients: so much of each client's weight meets such a pull. A whole plan has one layer."""

    weight: Floats
    pull: Floats


def empty_pool(board: Board, replies: int, near: Ints) -> Pool:
    clients = len(board.weight)
    room = int(np.clip(MOST_CELLS // clients, 16, MOST_REPLIES))
    return Pool(
        np.zeros((room, replies), np.int64), np.empty((room, clients)), np.arange(room), np.zeros(1, np.int64), near
    )


@kernel_leaf
def _move_up(pool: Pool, at: int, place: int) -> None:
    row = pool.order[at]
    for to in range(at, place, -1):
        pool.order[to] = pool.order[to - 1]
    pool.order[place] = row


@kernel_leaf
def _to_front(pool: Pool, at: int) -> None:
    _move_up(pool, at, runtime_int(0))


@kernel_leaf
def _overlap(reply: Ints, barred: Ints) -> bool:
    found = False
    for site in barred:
        found |= among(site, reply)
    return found


@kernel_leaf
def remember(pool: Pool, board: Board, reply: Ints) -> None:
    """If the pool is full, the reply that has been of no use for longest makes room."""
    for at in range(pool.size[0]):
        same = True
        for site in reply:
            same = same and among(site, pool.sites[pool.order[at]])
        if same:
            _to_front(pool, at)
            return
    pool.size[0] = min(pool.size[0] + 1, len(pool.order))
    _to_front(pool, pool.size[0] - 1)
    copy_into(pool.sites[pool.order[0]], reply, len(reply))
    their_pull(pool.pull[pool.order[0]], board, reply, runtime_int(-1))


@kernel_leaf
def _kept_against(pool: Pool, board: Board, row: int, leader: Ints, ours: Floats, spare: Floats) -> float:
    """Where sites are not shared, a reply goes without those that the leader has taken."""
    if board.rule.shared_sites or not _overlap(pool.sites[row], leader):
        return kept_by(board.weight, ours, pool.pull[row], board.rule.steep)
    copy_into(spare, board.rival, len(spare))
    for site in pool.sites[row]:
        if not among(site, leader):
            join(spare, spare, board.pull[site], board.rule)
    return kept_by(board.weight, ours, spare, board.rule.steep)


@kernel_leaf
def at_most(pool: Pool, board: Board, leader: Ints, ours: Floats, floor: float, spare: Floats) -> float:
    """The least that the replies leave, or the first value met that is not above `floor`. That reply comes first."""
    least, best = np.inf, runtime_int(0)
    for at in range(pool.size[0]):
        kept = _kept_against(pool, board, pool.order[at], leader, ours, spare)
        if kept < least:
            least, best = kept, at
            if least <= floor:
                break
    _to_front(pool, best)
    return least


@kernel_leaf
def _kept_by_blend(blend: Blend, theirs: Floats, steep: bool) -> float:
    total = 0.0
    for layer in range(len(blend.weight)):
        total += kept_by(blend.weight[layer], blend.pull[layer], theirs, steep)
    return total


@kernel
def rank(pool: Pool, board: Board, blend: Blend, barred: Ints, tried: int, wanted: int) -> None:
    """Of the first few replies, bring the best to the front in order. Those that use a barred site come last."""
    tried = min(tried, pool.size[0])
    kept = np.full(len(pool.order), np.inf)
    for row in pool.order[:tried]:
        if not _overlap(pool.sites[row], barred):
            kept[row] = _kept_by_blend(blend, pool.pull[row], board.rule.steep)
    for place in range(min(wanted, tried)):
        best = place
        for at in range(place, tried):
            if kept[pool.order[at]] < kept[pool.order[best]]:
                best = at
        _move_up(pool, best, place)


@kernel
def sharpen(pool: Pool, board: Board, reply: Ints, barred: Ints, blend: Blend, roamer: int) -> float:
    """Move a reply's stores to like sites while that helps, and remember the outcome. Returns what it leaves.

    The store in the slot `roamer`, unless that is -1, first tries every site.
    """
    others, theirs = np.empty(len(board.weight)), np.empty(len(board.weight))
    for slot in range(len(reply)):
        if among(reply[slot], barred):
            reply[slot] = _stand_in(pool.near[reply[slot]], barred, reply)
    their_pull(theirs, board, reply, runtime_int(-1))
    kept, slot, idle = _kept_by_blend(blend, theirs, board.rule.steep), max(roamer, 0), 0
    while idle < len(reply):
        their_pull(others, board, reply, slot)
        idle += 1
        sites: Ints = np.arange(len(board.pull)) if slot == roamer else pool.near[reply[slot]]
        for site in sites:
            if not (among(site, reply) or among(site, barred)):
                join(theirs, others, board.pull[site], board.rule)
                value = _kept_by_blend(blend, theirs, board.rule.steep)
                if value < kept * (1 - 1e-12):
                    kept, reply[slot], idle = value, site, 0
        slot, roamer = (slot + 1) % len(reply), -1
    remember(pool, board, reply)
    return kept


@kernel_leaf
def _stand_in(near: Ints, barred: Ints, reply: Ints) -> int:
    for site in near:
        if not (among(site, barred) or among(site, reply)):
            return site
    site = runtime_int(0)
    while among(site, barred) or among(site, reply):
        site += 1
    return site
