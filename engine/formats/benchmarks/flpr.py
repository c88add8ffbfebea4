"""The plain-text instances of the Sobolev Institute's library "Discrete Location Problems" (FLPr)."""

import re
from pathlib import PurePath
from typing import Any

from engine.basics import limits
from engine.errors import InputError
from engine.formats.benchmarks.sections import plain_number
from engine.formats.tables.numbers import parse_number, why_not_a_number

_HEADER = re.compile(r"\s*(\d{1,9})[ \t]+(\d{1,9})[ \t]+(\d{1,9})[ \t]*[\r\n]", re.ASCII)


def is_library_instance(content: str) -> bool:
    return bool(_HEADER.match(content))


def read_library_instance(content: str, name: str) -> dict[str, Any]:
    """ "sites clients p", then a row of costs for each site, then a row of budgets."""
    lines = [(number, line.split()) for number, line in enumerate(content.splitlines(), start=1) if line.strip()]
    sites, clients, p = map(int, lines[0][1][:3])
    if _is_graph(sites, clients, [words for _, words in lines[1:]]):
        raise InputError(
            f"{name} is in no format that Rivalmap reads. It looks like a graph of {sites:,} nodes and {clients:,} "
            "edges, as in OR-Library's p-median files. Import its shortest paths as a table of distances."
        )
    limits.require_at_most(limits.MATRIX_CELLS, sites * clients, "distances", name)
    limits.require_at_most(limits.POINTS, max(sites, clients), "points", name)
    values = []
    for number, words in lines[1:]:
        for column, word in enumerate(words, start=1):
            if (value := parse_number(word, ".")) is None or "," in word:
                raise InputError(f"{name}, line {number}, value {column}: {why_not_a_number(word)}")
            values.append(value)
    if len(values) != (sites + 1) * clients:
        raise InputError(
            f"{name} announces {sites} sites and {clients} clients, which takes {(sites + 1) * clients:,} costs "
            f"and budgets, but it has {len(values):,}. It is a damaged FLPr file, or in no format that Rivalmap reads."
        )
    return {
        "format": 1,
        "name": PurePath(name).stem,
        "clients": [{"id": f"c{row}", "budget": budget} for row, budget in enumerate(values[sites * clients :], 1)],
        "sites": [{"id": f"s{row + 1}"} for row in range(sites)],
        "distances": [values[row * clients : (row + 1) * clients] for row in range(sites)],
        "models": {"pricing": {"p": p}},
    }


def _is_graph(nodes: int, edges: int, lines: list[list[str]]) -> bool:
    """Such a file also starts with three numbers, but then has "node node length" for each edge."""
    if len(lines) != edges or nodes == 2:  # with two, the count of numbers fits an instance too
        return False
    ends = (plain_number(word) for words in lines for word in words[:2])
    return all(len(words) == 3 for words in lines) and all(
        end is not None and end % 1 == 0 and end <= nodes for end in ends
    )
