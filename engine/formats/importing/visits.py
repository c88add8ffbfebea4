"""Observed visits, as client-store-count rows or as a matrix, matched to the scenario by id."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.basics.wording import counted
from engine.errors import InputError, bullet_list, some_of
from engine.formats.importing.columns import guess_columns, tie_in_words
from engine.formats.importing.ids import as_id
from engine.formats.importing.request import Columns
from engine.formats.tables.numbers import decimal_marks, parse_number, why_not_a_number
from engine.formats.tables.roles import VISIT_ROLES
from engine.formats.tables.table import Fault, Table, Value, known_headers
from engine.market.open_stores import OpenStores, open_stores
from engine.scenario import Scenario

SIDES = ("client", "store")


class Visits(NamedTuple):
    """Counts by open store and client. `asked` marks the stores of which the table says anything."""

    counts: Floats
    asked: Bools
    notes: tuple[str, ...] = ()


class Layout(NamedTuple):
    """Each role's column. In a matrix, the side that is `across` the top has none. A `doubt` must be settled first."""

    columns: dict[str, str | None]
    across: str | None = None
    doubt: str = ""


class _Entry(NamedTuple):
    """`columns` says where the client, the store and the count were found."""

    row: int
    client: str
    store: str
    cell: Value
    columns: tuple[str, ...]


def find_layout(table: Table, scenario: Scenario, chosen: Columns) -> Layout:
    """By the headers, and where they do not say, by where the scenario's ids are."""
    ids = {
        "client": {client.id for client in scenario.clients},
        "store": {store.id for store in (*scenario.sites, *scenario.rivals)},
    }
    columns, ties = guess_columns(table, VISIT_ROLES, chosen)
    doubts = {
        role: f"{tie_in_words(table, role, names)} Choose one (--column {role}={names[0]})."
        for role, names in ties.items()
    }
    if as_id(table.header[0]) in ids["client"] | ids["store"] and not known_headers(table.header):
        return Layout(columns, doubt=f"{table.name} has no header. Add a first row such as client, store, count.")
    if not all(columns[side] for side in SIDES) and (across := _across(table, ids, columns)):
        down = next(side for side in SIDES if side != across)
        return Layout(dict.fromkeys(VISIT_ROLES) | {down: table.header[0]}, across)
    for side in SIDES:
        if columns[side] is None and side not in doubts and side not in chosen:
            free = [name for name in table.header if name not in columns.values()]
            holding = [name for name in free if _share_known(table.column(name), ids[side]) > 0.5]
            columns[side] = holding[0] if len(holding) == 1 else None
    rest = [name for name in table.header if name and name not in columns.values()]
    lacking = [side for side in SIDES if columns[side] is None]
    if not lacking and columns["count"] is None and "count" not in chosen:
        # A list of single trips repeats its pairs, and its third column may be anything.
        pairs = set(zip(*(table.column(str(columns[side])) for side in SIDES), strict=True))
        repeats = len(pairs) < len(table.rows)
        if len(rest) == 1 and not repeats:
            columns["count"] = rest[0]
        elif rest or not repeats:
            lacking.append("count")
    if lacking and not doubts:
        otherwise = ", or none if each row is one visit (--column count=)" if lacking[0] == "count" else ""
        doubts[lacking[0]] = (
            f"{table.name} has no column that is clearly the {lacking[0]}. It has "
            f"{some_of(filter(None, table.header), 30)}. Choose one (--column {lacking[0]}=NAME){otherwise}."
        )
    return Layout(columns, doubt="\n".join(doubts.values()))


def _share_known(cells: Collection[Value], ids: Collection[str]) -> float:
    distinct = set(cells)
    return sum(as_id(cell) in ids for cell in distinct) / max(len(distinct), 1)


def _across(table: Table, ids: Mapping[str, Collection[str]], columns: Columns) -> str | None:
    """The side whose ids head the columns of a matrix, if it is one."""
    first, *top = table.header
    fits = {
        across: _share_known(top, ids[across]) + _share_known(table.column(first), ids[down])
        for across, down in (SIDES, SIDES[::-1])
        if _share_known(top, ids[across]) > 0.5 and columns[across] != first
    }
    best = [across for across in fits if fits[across] == max(fits.values())]
    return best[0] if len(best) == 1 else None


def _entries(table: Table, layout: Layout) -> Iterator[_Entry]:
    misshapen = {fault.row for fault in table.faults}
    rows = (row for row in table.rows if row.number not in misshapen)
    if layout.across:
        first, *top = table.header
        for row, (side, *values) in rows:
            for name, cell in zip(top, values, strict=True):
                if cell != "" and layout.across == "store":
                    yield _Entry(row, as_id(side), as_id(name), cell, (first, name, name))
                elif cell != "":
                    yield _Entry(row, as_id(name), as_id(side), cell, (name, first, name))
        return
    names = tuple(layout.columns[role] for role in VISIT_ROLES)
    client, store, count = (-1 if name is None else table.header.index(name) for name in names)
    columns = names[0] or "", names[1] or "", names[2] or names[1] or ""
    for row, cells in rows:
        yield _Entry(row, as_id(cells[client]), as_id(cells[store]), cells[count] if count >= 0 else 1.0, columns)


def read_visits(table: Table, scenario: Scenario, chosen: Columns, decimal: str | None = None) -> Visits:
    """Rows for the same pair add up. Raises InputError with every row that cannot be used."""
    stores, layout = open_stores(scenario), find_layout(table, scenario, chosen)
    if layout.doubt:
        raise InputError(layout.doubt)
    count_column = layout.columns["count"]
    marks = decimal_marks(table, table.header[1:] if layout.across else filter(None, [count_column]), decimal)
    client_at = {client.id: at for at, client in enumerate(scenario.clients)}
    store_at = {name: at for at, name in enumerate(stores.ids) if stores.ids.count(name) == 1}
    counts, seen = np.zeros(stores.distance.shape), np.zeros(stores.distance.shape, dtype=bool)
    faults, strangers, entries = list(table.faults), set(), 0
    for entry in _entries(table, layout):
        client, store = client_at.get(entry.client), store_at.get(entry.store)
        for side, name, at, column in zip(
            SIDES, (entry.client, entry.store), (client, store), entry.columns, strict=False
        ):
            if at is None and (side, name) not in strangers:
                strangers.add((side, name))
                faults.append(Fault(table.name, entry.row, column, _why_unknown(scenario, stores, side, name)))
        count = parse_number(entry.cell, marks.get(entry.columns[2], "."))
        if count is None or count < 0:
            what = why_not_a_number(entry.cell) if count is None else f"the count is negative ({count:g})."
            faults.append(Fault(table.name, entry.row, entry.columns[2], what))
        elif client is not None and store is not None:
            if count and (what := _why_impossible(stores, store, client, entry)):
                faults.append(Fault(table.name, entry.row, entry.columns[2], what))
            counts[store, client] += count
            seen[store, client], entries = True, entries + 1
    if faults:
        raise InputError(bullet_list("The visits cannot be used", list(map(str, faults))))
    return Visits(
        counts, np.asarray(seen.any(axis=1)), (*table.notes, _describe(table, layout, entries - int(seen.sum())))
    )


def _why_unknown(scenario: Scenario, stores: OpenStores, side: str, name: str) -> str:
    if not name:
        return "it is blank."
    if side == "client":
        return f"there is no client “{name:.40}”. The clients are {some_of(own.id for own in scenario.clients)}."
    if name in stores.ids:
        return f"“{name:.40}” is both a site and a rival. Rename one."
    if any(site.id == name for site in scenario.sites):
        return f"“{name:.40}” is a site where no store stands. If one does, set its status to existing."
    return f"there is no store “{name:.40}”. The stores are {some_of(stores.ids)}."


def _why_impossible(stores: OpenStores, store: int, client: int, entry: _Entry) -> str:
    if np.isinf(stores.distance[store, client]):
        return f"client {entry.client} visits {entry.store}, which the table of distances says is unreachable."
    if not stores.attractiveness[store]:
        return f"{entry.store} has visits, but its attractiveness is 0, so it pulls nobody."
    return ""


def _describe(table: Table, layout: Layout, repeats: int) -> str:
    found = ", ".join(f"{role} = {name or '(unnamed)'}" for role, name in layout.columns.items() if name is not None)
    if layout.across:
        text = f"{table.name}: a matrix with {layout.across}s across the top. A blank is no visit."
    elif layout.columns["count"] is None:
        return f"{table.name}: {counted(len(table.rows), 'row')} of one visit each, with {found}."
    else:
        text = f"{table.name}: {counted(len(table.rows), 'row')}, with {found}."
    return text + (f" {counted(repeats, 'count repeats', 'counts repeat')} a pair: they were added up." * bool(repeats))
