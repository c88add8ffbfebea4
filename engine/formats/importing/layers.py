"""Settling the columns of a table of clients, sites or rivals, before any row is read."""

from engine.basics.wording import counted
from engine.errors import some_of
from engine.formats.importing import statuses, totals
from engine.formats.importing.axes import with_axes
from engine.formats.importing.columns import (
    MOST_SEARCHED,
    Guess,
    choices_of,
    guess_columns,
    guess_id,
    hinted,
    is_number,
    listed,
    numeric,
    sample,
    spare_amounts,
    tie_in_words,
    unused,
)
from engine.formats.importing.draft import Draft
from engine.formats.importing.request import Choice, Columns
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Table
from engine.scenario import Layer


def has_positions(draft: Draft, layer: Layer) -> bool:
    table, chosen = draft.tables[layer], draft.request.columns.get(layer, {})
    chosen = {axis: name for axis in "xy" if (name := chosen.get(axis)) and table.find(name)}
    columns, ties = with_axes(table, guess_columns(table, ("x", "y"), chosen), chosen)
    return any(columns.values()) or bool(ties)


def settle_columns(draft: Draft, layer: Layer) -> None:
    table, chosen = draft.tables[layer], draft.chosen[layer]
    columns, ties = _guess(table, layer, chosen)
    if layer == "sites" and not _has_stores(draft, columns):
        # In a list of plots, a price or a rating may mean something else.
        appeal = columns["attractiveness"]
        left_out = ("price", "sales", *(() if appeal and _all_numbers(table, appeal) else ("attractiveness",)))
        columns, ties = _guess(table, layer, {**dict.fromkeys(left_out), **chosen})
    draft.reading.columns[layer] = columns
    for role, names in ties.items():
        draft.ask(tie_in_words(table, role, names), *choices_of(layer, role, names))
    missing = [axis for axis in "xy" if columns[axis] is None]
    if missing and not ties.keys() & {"x", "y"} and not ("distances" in draft.request.tables and len(missing) == 2):
        _ask_for_axes(draft, layer, missing)
    totals.leave_out(draft, layer)
    if "id" not in chosen:
        columns["id"], rejected = guess_id(draft.tables[layer], columns)
        if rejected:
            draft.note(f"{table.name}: {some_of(rejected)} cannot be the id, for repeats or blanks.")


def _guess(table: Table, layer: Layer, chosen: Columns) -> Guess:
    return with_axes(table, guess_columns(table, ROLES_OF[layer], {"id": None, **chosen}), chosen)


def _has_stores(draft: Draft, columns: Columns) -> bool:
    cells = set(draft.tables["sites"].column(name)) if (name := columns["status"]) else set()
    return bool({statuses.meaning(cell, draft.request.statuses) for cell in cells} & {"existing", statuses.RIVAL})


def _all_numbers(table: Table, name: str) -> bool:
    cells = set(table.column(name))
    return cells != {""} and all(is_number(cell) or cell == "" for cell in cells)


def _ask_for_axes(draft: Draft, layer: Layer, missing: list[str]) -> None:
    table, columns = draft.tables[layer], draft.reading.columns[layer]
    draft.reading.unplaced |= len(missing) == 2
    otherwise = (
        f" If the positions are in another file, give that as the {layer}, and this as the table to join (--join)."
        if len(missing) == 2
        else ""
    )
    draft.ask(
        f"{table.name} has no column that is clearly {' or '.join(missing)} (or longitude and latitude). "
        f"{listed(table)} Choose one (--column {missing[0]}=NAME).{otherwise}",
        *choices_of(layer, missing[0], numeric(table, unused(table, columns))),
    )


def settle_sizes(draft: Draft) -> None:
    """Floor areas are the rivals' attractiveness, and the sites' too where there are stores to compare them with."""
    columns = draft.reading.columns
    for layer in ("rivals", "sites"):
        if layer not in draft.tables or columns[layer]["attractiveness"] or "attractiveness" in draft.chosen[layer]:
            continue
        table = draft.tables[layer]
        areas = [name for name in hinted(unused(table, columns[layer]), "attractiveness") if _all_numbers(table, name)]
        areas = [name for name in areas if layer == "sites" or "" not in table.column(name)]
        compared = layer == "rivals" or columns.get("rivals", {}).get("attractiveness")
        if len(areas) == 1 and (compared or _has_stores(draft, columns[layer])):
            columns[layer]["attractiveness"] = areas[0]


def review_columns(draft: Draft, layer: Layer) -> None:
    """Say what was taken, and name the numbers that were not where an amount is lacking."""
    table, columns = draft.tables[layer], draft.reading.columns[layer]
    found = ", ".join(f"{role} = {column}" for role, column in columns.items() if column is not None)
    draft.reading.notes += [*table.notes, f"{table.name}: {counted(len(table.rows), 'row')} of {layer}, with {found}."]
    if columns["id"] is None and "id" not in draft.chosen[layer] and (names := _could_name_rows(table, columns)):
        draft.offer(f"The rows of {table.name} are numbered, for want of an id.", *choices_of(layer, "id", names[:2]))
    role = "weight" if layer == "clients" else "attractiveness"
    if columns[role] is not None or role in draft.chosen[layer]:
        return
    spare = spare_amounts(table, columns)
    rivals_have_sizes = draft.reading.columns.get("rivals", {}).get(role) is not None
    if layer == "clients" or (spare and (layer == "rivals" or rivals_have_sizes or _has_stores(draft, columns))):
        unused_numbers = f" Its unused columns of numbers are {some_of(spare, 12)}." if spare else ""
        draft.offer(
            f"{table.name} has no {role} column, so each {layer[:-1]} counts 1.{unused_numbers}",
            *choices_of(layer, role, list(dict.fromkeys([*hinted(spare, role), *spare]))[:3]),
        )


def _could_name_rows(table: Table, columns: Columns) -> list[str]:
    names = [
        name for name in unused(table, columns)[:MOST_SEARCHED] if name and not any(map(is_number, sample(table, name)))
    ]
    return [name for name in names if len(set(table.column(name)) - {""}) == len(table.rows) > 1]


def ask_for_header(draft: Draft, kind: str, table: Table) -> None:
    """A first row that looks like data is one, unless the user has named a column by it."""
    if (
        table.headless
        and kind not in draft.request.headerless
        and not any(draft.request.columns.get(kind, {}).values())
    ):
        draft.ask(
            f"{table.name} seems to have no header: its first row is {some_of(table.header, 6)}. "
            "If that is a header after all, choose the columns by it (--column x=NAME).",
            Choice("This file has no header", kind, "headerless", kind),
        )
