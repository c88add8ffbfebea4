"""Which column of a table plays which role."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from engine.errors import InputError, some_of
from engine.formats.tables.roles import LATITUDE, LONGITUDE, ROLES
from engine.formats.tables.table import Table, as_text, header_key

# A role's column, or None for "the table has no such column".
Columns = Mapping[str, str | None]


class Guess(NamedTuple):
    """`doubts` holds, for a role that several headers could fill, the question to put to the user."""

    columns: dict[str, str | None]
    doubts: dict[str, str]


def guess_columns(table: Table, roles: tuple[str, ...], chosen: Columns) -> Guess:
    """Complete the user's choices from the headers."""
    columns: dict[str, str | None] = dict(zip("xy", table.geometry or (), strict=False))
    columns |= {role: _named(table, name) for role, name in chosen.items() if role in roles}
    doubts = {}
    for role in roles:
        if role not in columns:
            matches = _matches([name for name in table.header if name not in columns.values()], role)
            columns[role] = matches[0] if len(matches) == 1 else None
            if len(matches) > 1:
                doubts[role] = (
                    f"{table.name} has more than one column that could be the {ROLES[role].title.lower()}: "
                    f"{some_of(matches)}. Choose one (--column {role}={matches[0]})."
                )
    return Guess({role: columns[role] for role in roles}, doubts)


def guess_site_columns(table: Table, roles: tuple[str, ...], chosen: Columns) -> Guess:
    """In a list of plots, a price or a rating may mean something else, so a store's values are not guessed there.

    Only an attractiveness that holds nothing but numbers is taken from a table in which no store stands.
    """
    guess = guess_columns(table, roles, chosen)
    status, appeal = (
        table.column(name) if (name := guess.columns[role]) else [] for role in ("status", "attractiveness")
    )
    if any(as_text(cell).lower() == "existing" for cell in status):
        return guess
    numeric = appeal and all(cell == "" or re.fullmatch(r"\d[\d.,' ]*", as_text(cell)) for cell in appeal)
    left_out = dict.fromkeys(("price", "sales", *(() if numeric else ("attractiveness",))))
    return guess_columns(table, roles, {**left_out, **chosen})


def names_degrees(columns: Columns) -> bool:
    """Whether the coordinate columns are called longitude and latitude."""
    return all(header_key(columns.get(axis) or "") in LONGITUDE + LATITUDE for axis in "xy")


def _named(table: Table, name: str | None) -> str | None:
    if name is None:
        return None
    if (found := table.find(name)) is None:
        raise InputError(f"{table.name} has no column {name}. It has {some_of(filter(None, table.header), 30)}.")
    return found


def _matches(headers: list[str], role: str) -> list[str]:
    for tier in ROLES[role].headers:
        # A year may follow the word, as in POP2000.
        if found := [name for name in headers if re.sub(r"(19|20)\d\d$", "", header_key(name)) in tier]:
            return found
    return []
