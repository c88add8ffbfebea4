"""What changed between two answers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.basics.wording import number
from engine.formats.document import Answer
from engine.geometry.distance import distances_between
from engine.market import Market
from engine.models.summary import facility_names
from engine.result import Facility


class Change(NamedTuple):
    """One facility's fate. It opened if there is no `before`, and closed if there is no `after`."""

    before: Facility | None
    after: Facility | None
    text: str


class Switch(NamedTuple):
    """A client that changed hands, with who served it before and after."""

    client: str
    before: str
    after: str


class Comparison(NamedTuple):
    """`gain` is None between different models, which cannot be compared."""

    gain: float | None
    changes: list[Change]
    switches: list[Switch]


def compare(before: Answer, after: Answer) -> Comparison:
    if before.result.model != after.result.model:
        return Comparison(None, [], [])
    were, are = _servers(before), _servers(after)
    return Comparison(
        after.result.objective - before.result.objective,
        list(_changes(before, after)),
        [Switch(client, were[client], server) for client, server in are.items() if were.get(client, server) != server],
    )


def _servers(answer: Answer) -> dict[str, str]:
    """Who serves each client: a side, and within ours the site where there is one."""
    sides = {"ours": "us", "follower": "the follower", "rival": "a rival", "nobody": "nobody"}
    facilities, by_depot = answer.result.facilities, bool(answer.result.routes)
    return {
        service.client: f"depot {facilities[service.facility or 0].site}" if by_depot else sides[service.side]
        for service in answer.result.allocation
    }


def _changes(before: Answer, after: Answer) -> Iterator[Change]:
    """Pair the facilities so that as many as possible stay, and the rest move least."""
    from scipy.optimize import linear_sum_assignment

    old, new = before.result.facilities, after.result.facilities
    old_names, new_names = facility_names(before.result)[0], facility_names(after.result)[0]
    located = all(facility.x is not None for facility in (*old, *new)) and after.scenario.located
    market = Market(after.scenario)
    gap = distances_between(market.on_plane(old), market.on_plane(new)) if located else np.ones((len(old), len(new)))
    gap = np.nan_to_num(gap)  # two scenarios need not share a kind of coordinates
    stays = np.array([[a.place == b.place for b in new] for a in old]).reshape(gap.shape)
    rows, columns = linear_sum_assignment(np.where(stays, -gap.sum() - 1, gap))
    for row, column in zip(rows, columns, strict=True):
        a, b, name = old[row], new[column], old_names[row]
        moved = f"moved to {b.site}" if b.site and b.site != a.site else f"moved by {number(gap[row, column])}"
        news = [] if stays[row, column] else [moved]
        if a.price is not None and b.price is not None and number(a.price) != number(b.price):
            news.append(f"price {number(a.price)} → {number(b.price)}")
        if a.design and b.design and a.design != b.design:
            news.append(f"{a.design} → {b.design}")
        if news:
            yield Change(a, b, f"{name}: {', '.join(news)}")
    yield from (Change(old[row], None, f"{old_names[row]}: closed") for row in range(len(old)) if row not in rows)
    yield from (Change(None, new[at], f"{new_names[at]}: opened") for at in range(len(new)) if at not in columns)
