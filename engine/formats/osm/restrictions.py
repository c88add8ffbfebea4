"""Turn restrictions, as sequences of arcs that no trip may follow."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.basics.road_map import CLOSED
from engine.formats.osm.links import Links
from engine.formats.osm.source import Source
from engine.formats.osm.tags import first

MOST_STEPS = 500  # in following one restriction; a real one takes a handful

Run = tuple[int, ...]


class Restriction(NamedTuple):
    """By the file's ids. With `only`, the turn is the one that must be taken."""

    only: bool
    from_ways: set[int]
    via_nodes: set[int]
    via_ways: set[int]
    to_ways: set[int]


def read_restrictions(source: Source, vehicles: tuple[str, ...]) -> Iterator[Restriction]:
    """Those that always bind one of the `vehicles`."""
    from osmium.filter import KeyFilter

    keys = [*(f"restriction:{vehicle}" for vehicle in vehicles), "restriction"]
    for relation in source.objects("RELATION", KeyFilter(*keys)) if vehicles else ():
        tags = {tag.k: tag.v for tag in relation.tags}
        rule, excepted = first(tags, keys), tags.get("except", "").replace(" ", "").split(";")
        if rule.startswith(("no_", "only_")) and not rule.endswith("_on_red") and set(excepted).isdisjoint(vehicles):
            ids: dict[tuple[str, str], set[int]] = defaultdict(set)
            for member in relation.members:
                ids[member.role, member.type].add(member.ref)
            only = rule.startswith("only_")
            yield Restriction(only, ids["from", "w"], ids["via", "n"], ids["via", "w"], ids["to", "w"])


def bans_of(restrictions: list[Restriction], links: Links) -> list[Run]:
    """A restriction whose members are missing, or do not meet, bans nothing."""
    arcs, bans = _Arcs(links, restrictions), set()
    for restriction in restrictions:
        runs = list(arcs.runs(restriction))
        if not restriction.only:
            bans.update(runs)
            continue
        steps = {run[:length] for run in runs for length in range(2, len(run) + 1)}
        bans.update({(*step[:-1], other) for step in steps for other in arcs.after(step[-2])} - steps)
    return sorted(bans)


class _Arcs:
    """The open arcs around the ways that restrictions name."""

    def __init__(self, links: Links, restrictions: list[Restriction]) -> None:
        self._way, self._tail = np.repeat(links.ways, 2), links.nodes.ravel()
        named = np.isin(self._way, [way for own in restrictions for way in own.from_ways | own.via_ways])
        nearby = np.repeat(np.isin(links.nodes, self._tail[named]).any(axis=1), 2)
        self._of_way: dict[int, list[int]] = defaultdict(list)
        self._leaving: dict[int, list[int]] = defaultdict(list)
        for arc in np.flatnonzero(nearby & (links.times.ravel() != CLOSED)).tolist():
            self._of_way[self._way[arc]].append(arc)
            self._leaving[self._tail[arc]].append(arc)

    def after(self, arc: int) -> list[int]:
        return self._leaving[self._tail[arc ^ 1]]

    def runs(self, restriction: Restriction) -> Iterator[Run]:
        """From the last arc of a from-way, over all the via-ways, to the first arc of a to-way."""
        _, from_ways, via_nodes, via_ways, to_ways = restriction
        waiting: list[Run] = [(arc,) for way in from_ways for arc in self._of_way[way]]
        if not via_ways:
            waiting = [run for run in waiting if self._tail[run[0] ^ 1] in via_nodes]
        for _step in range(MOST_STEPS):
            if not waiting:
                return
            run = waiting.pop()
            through = via_ways == {self._way[arc] for arc in run[1:]}
            for arc in self.after(run[-1]):
                # From a way onto itself means turning round, not going on along it.
                going_on = self._way[arc] == self._way[run[-1]] and arc != run[-1] ^ 1
                if through and self._way[arc] in to_ways and not going_on:
                    yield (*run, arc)
                elif self._way[arc] in via_ways and arc not in run and arc ^ 1 not in run:
                    waiting.append((*run, arc))
