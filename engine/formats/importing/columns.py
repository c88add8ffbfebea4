"""Which column of a table plays which role. A header suggests it, and the cells have to bear it out."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from engine.errors import InputError, some_of
from engine.formats.importing.ids import as_id
from engine.formats.importing.request import Choice, Columns
from engine.formats.tables.numbers import parse_amount
from engine.formats.tables.roles import ROLES
from engine.formats.tables.table import Table, Value, header_key

MOST_OFFERED = 6
MOST_SEARCHED = 300
CELLS_SAMPLED = 50
COUNTER = re.compile("rank|^(row|objectid|oid|fid|index|unnamed0|)$")  # for the keys of headers
ROW_INDEX = re.compile(r"|\(\d+\)|Unnamed: \d+")
_CODE = re.compile(r"(id|code|cd|nr|no|number|fips|index|year)\d*$|^(row|zip|plz|post|phone|tel|lat|lon|lng|[xyz]$)")


class Guess(NamedTuple):
    """`ties` holds, for a role that several headers could fill, those headers."""

    columns: dict[str, str | None]
    ties: dict[str, list[str]]


def guess_columns(table: Table, roles: Sequence[str], chosen: Columns) -> Guess:
    """Complete the user's choices from the headers."""
    columns: dict[str, str | None] = dict(zip("xy", table.geometry or (), strict=False))
    columns |= {role: _named(table, name) for role, name in chosen.items() if role in roles}
    ties = {}
    for role in roles:
        if role not in columns:
            matches = next(filter(None, _tiers(unused(table, columns), role)), [])
            if any(table.column(name) != table.column(matches[0]) for name in matches[1:]):
                ties[role] = matches
            columns[role] = matches[0] if matches and role not in ties else None
    return Guess({role: columns[role] for role in roles}, ties)


def guess_id(table: Table, columns: Columns) -> tuple[str | None, list[str]]:
    """The likeliest column that tells the rows apart, and the likelier ones that do not.

    A row that is there twice is a fault of that row, and so are a few slips in a column that is called id.
    """
    misshapen = {fault.row for fault in table.faults}
    at = table.header.index(x) if (x := columns.get("x")) else None
    rows = {tuple(own) for row, own in table.rows if row not in misshapen and (at is None or own[at] != "")}
    rejected: list[str] = []
    for rank, names in enumerate(_tiers(unused(table, columns), "id")):
        distinct = {}
        for name in names:
            place = table.header.index(name)
            distinct[name] = len({as_id(own[place]) for own in rows} - {""})
        best = max(distinct, key=distinct.__getitem__, default=None)
        if best is not None and (distinct[best] == len(rows) or (rank == 0 and distinct[best] > 0.75 * len(rows))):
            return best, rejected
        rejected += names
    return None, rejected


def unused(table: Table, columns: Columns) -> list[str]:
    taken = set(columns.values())
    return [name for name in table.header if name not in taken]


def sample(table: Table, name: str) -> list[Value]:
    """The first filled cells of a column."""
    at = table.header.index(name)
    return list(islice((own[at] for _, own in islice(table.rows, 40 * CELLS_SAMPLED) if own[at] != ""), CELLS_SAMPLED))


def is_number(cell: Value) -> bool:
    return parse_amount(cell, ".") is not None or parse_amount(cell, ",") is not None


def numeric(table: Table, names: Iterable[str]) -> list[str]:
    """Those of the columns that mostly hold numbers."""
    samples = {name: sample(table, name) for name in islice(names, MOST_SEARCHED) if not ROW_INDEX.fullmatch(name)}
    return [name for name, cells in samples.items() if 2 * sum(map(is_number, cells)) > len(cells)]


def spare_amounts(table: Table, columns: Columns) -> list[str]:
    """Unused columns of numbers, but for codes and coordinates."""
    return numeric(table, (name for name in unused(table, columns) if not _CODE.search(header_key(name))))


def hinted(names: Iterable[str], role: str) -> list[str]:
    hint = ROLES[role].hint
    return [name for name in names if hint and re.search(hint, header_key(name))]


def choices_of(kind: str, role: str, names: Sequence[str]) -> list[Choice]:
    title = role if role in ("x", "y") else f"the {ROLES[role].title.lower()}"
    return [Choice(f"Take {name} as {title}", kind, "columns", name, role) for name in names[:MOST_OFFERED]]


def tie_in_words(table: Table, role: str, names: Iterable[str]) -> str:
    return f"{table.name} has more than one column that could be the {ROLES[role].title.lower()}: {some_of(names)}."


def listed(table: Table) -> str:
    return f"It has {some_of(filter(None, table.header), 30)}."


def _named(table: Table, name: str | None) -> str | None:
    if name is None:
        return None
    if (found := table.find(name)) is None:
        raise InputError(f"{table.name} has no column {name}. {listed(table)}")
    return found


def _tiers(headers: Iterable[str], role: str) -> list[list[str]]:
    # A year may follow the word, as in POP2000.
    keys = {name: re.sub(r"(19|20)\d\d$", "", header_key(name)) for name in headers}
    return [[name for word in tier for name, key in keys.items() if key == word] for tier in ROLES[role].headers]
