"""Which facilities and clients of one answer are which of another's."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from engine.basics.arrays import Floats
from engine.geometry.distance import distances_between
from engine.market import Market
from engine.result import Facility, Result
from engine.scenario import Scenario

Pairs = dict[int, int]  # from a place in the earlier list to one in the later


def same_ground(before: Scenario, after: Scenario) -> bool:
    """Whether a position in one means anything in the other."""
    return before.located and after.located and before.coordinates == after.coordinates


def match_clients(before: Scenario, after: Scenario) -> Pairs:
    """By place where there are places, since unrelated markets often number their clients alike. Otherwise by id."""
    keys = [("id", "x", "y"), ("x", "y")] if same_ground(before, after) else [("id",)]
    pairs: Pairs = {}
    if before.located and after.located and before.coordinates != after.coordinates:
        return pairs
    for key in keys:
        waiting, taken = defaultdict(list), set(pairs.values())
        for row, client in enumerate(after.clients):
            if row not in taken:
                waiting[tuple(getattr(client, name) for name in key)].append(row)
        for row, client in enumerate(before.clients):
            if row not in pairs and (rows := waiting.get(tuple(getattr(client, name) for name in key))):
                pairs[row] = rows.pop()
    return pairs


def gaps(old: Sequence[Facility], new: Sequence[Facility], before: Scenario, after: Scenario) -> Floats:
    """How far each old facility is from each new one. Without common ground: 0 for the same site, and else unknown."""
    if same_ground(before, after):
        market = Market(after)
        return distances_between(market.on_plane(old), market.on_plane(new))
    same = [[a.site is not None and a.site == b.site for b in new] for a in old]
    return np.where(np.array(same).reshape(len(old), len(new)), 0.0, np.nan)


def match_facilities(old: Sequence[Facility], new: Sequence[Facility], gap: Floats) -> Pairs:
    """As many as possible stay, and the rest move least. A standing store cannot move, nor a depot leave its zone."""
    from scipy.optimize import linear_sum_assignment

    def table(cells: list[bool]) -> np.ndarray:
        return np.array(cells, dtype=bool).reshape(gap.shape)

    movable = table([a.zone == b.zone and not a.standing and not b.standing for a in old for b in new])
    namesakes = table([a.site == b.site for a in old for b in new])  # two sites may share a place
    stays, far = gap == 0, 2 * np.nansum(gap) + 1
    possible = stays | (movable & np.isfinite(gap))
    rows, columns = linear_sum_assignment(np.where(stays, -far * (2 + namesakes), np.where(possible, gap - far, 0)))
    return {int(row): int(column) for row, column in zip(rows, columns, strict=True) if possible[row, column]}


def labelled_alike(
    before: Result, after: Result, scenarios: tuple[Scenario, Scenario], side: str
) -> tuple[Result, Result]:
    """The results with one side's free points in such an order that matched ones get the same label, such as L2.

    Labels count from 1 with no gap, so it is the result with more of them that gives way.
    """
    part = "facilities" if side == "ours" else "follower"
    old, new = (
        [row for row, own in enumerate(getattr(result, part)) if own.site is None] for result in (before, after)
    )
    if not old or not new:
        return before, after
    were, are = [getattr(before, part)[row] for row in old], [getattr(after, part)[row] for row in new]
    pairs = match_facilities(were, are, gaps(were, are, *scenarios))
    if len(old) <= len(new):
        return before, _reordered(after, side, part, new, pairs)
    return _reordered(before, side, part, old, {column: row for row, column in pairs.items()}), after


def _reordered(result: Result, side: str, part: str, rows: list[int], wanted: Mapping[int, int]) -> Result:
    """`wanted` says, for some of the places in `rows`, which of them goes there."""
    spare = (at for at in range(len(rows)) if at not in wanted.values())
    source = {row: rows[wanted[at] if at in wanted else next(spare)] for at, row in enumerate(rows)}
    target, facilities = {old: new for new, old in source.items()}, getattr(result, part)
    allocation = (
        own.model_copy(update={"facility": target[own.facility]})
        if own.side == side and own.facility in target
        else own
        for own in result.allocation
    )
    ordered = (facilities[source.get(row, row)] for row in range(len(facilities)))
    return result.model_copy(update={part: tuple(ordered), "allocation": tuple(allocation)})
