"""A table with no positions, such as population by tract, joined by id to a layer that has them."""

from dataclasses import replace
from typing import NamedTuple

from engine.basics.wording import counted
from engine.errors import InputError, some_of
from engine.formats.importing.columns import COUNTER, MOST_SEARCHED, guess_columns, listed, sample
from engine.formats.importing.draft import Draft
from engine.formats.importing.ids import Places, as_id
from engine.formats.tables.roles import ROLES, ROLES_OF
from engine.formats.tables.table import Row, Table, Value, distinct_names, header_key
from engine.scenario import LAYERS, Layer, Scenario

_PLACE = ("id", "x", "y")


class _Link(NamedTuple):
    """`key` is the joined table's column, and `column` the layer's."""

    shared: int
    by_name: bool
    layer: Layer
    column: str
    key: str


def join(draft: Draft, table: Table, layers: tuple[Layer, ...] = LAYERS) -> bool:
    """Add the table's columns to the one of the layers that shares the most ids with it, if one shares any."""
    base = draft.request.base
    targets = {layer: draft.tables[layer] for layer in layers if layer in draft.tables}
    held = {layer: _as_table(base, layer) for layer in layers if base and base.layer(layer) and layer not in targets}
    key = guess_columns(table, ("id",), {"id": draft.request.columns.get("join", {}).get("id")}).columns["id"]
    links = _links(table, [key] if key else _keys(table), targets | held)
    link = max(links, key=lambda own: (own.shared, own.by_name), default=None)
    if link is None or not link.shared:
        return False
    layer, target = link.layer, (targets | held)[link.layer]
    draft.tables[layer], names = _merged(draft, target, table, link)
    draft.tables = {own: draft.tables[own] for own in LAYERS if own in draft.tables}
    roles = [role for role in ROLES_OF[layer] if role not in _PLACE]
    brought = {role: names[name] for role, name in guess_columns(table, roles, {}).columns.items() if name in names}
    own = dict(zip(_PLACE, target.header, strict=False)) if layer in held else {}
    own |= {role: role for role in roles if role in target.header and layer in held}
    draft.chosen[layer] = {**own, **brought, **draft.chosen[layer]}
    draft.reading.columns["join"] = {"id": link.key}
    return True


def require(draft: Draft, table: Table) -> None:
    if not join(draft, table):
        raise InputError(
            f"No column of {table.name} both tells its rows apart and holds ids of the clients, sites or rivals. "
            f"{listed(table)} Choose one (--column join.id=NAME)."
        )


def join_to_base(draft: Draft, layer: Layer) -> None:
    """A layer's new table has no positions, so it may be meant for the points that are there."""
    table = draft.tables.pop(layer)
    if not join(draft, table, (layer,)):
        draft.tables = {own: draft.tables.get(own, table) for own in LAYERS if own in draft.tables or own == layer}


def _keys(table: Table) -> list[str]:
    """The columns that could hold ids: nearly every filled cell is its own."""
    keys = []
    for name in filter(None, table.header[:MOST_SEARCHED]):
        first = sample(table, name)
        if name not in (table.geometry or ()) and len(set(first)) > 0.7 * len(first):
            keys.append(name)
    return keys


def _links(table: Table, keys: list[str], targets: dict[Layer, Table]) -> list[_Link]:
    labels = {layer: {name: set(own.column(name)) for name in _keys(own)} for layer, own in targets.items()}
    links = []
    for key in keys:
        places = Places([as_id(cell) for cell in table.column(key)])
        links += [
            _Link(places.shared(cells), header_key(name) == header_key(key), layer, name, key)
            for layer, columns in labels.items()
            for name, cells in columns.items()
        ]
    # Two tables that each number their rows share those numbers, which says little.
    most = max((link.shared for link in links), default=0)
    telling = [own for own in links if not any(COUNTER.search(header_key(name)) for name in (own.column, own.key))]
    return [link for link in telling if 2 * link.shared >= most] or links


def _merged(draft: Draft, target: Table, table: Table, link: _Link) -> tuple[Table, dict[str, str]]:
    """The joined table, and what it calls each of the columns that it has gained."""
    ids = [as_id(cell) for cell in table.column(link.key)]
    places, labels, first = Places(ids), target.column(link.column), dict[str, Row]()
    used = {places[label] for label in labels}
    for name, row in zip(ids, table.rows, strict=True):
        if first.setdefault(name, row).cells != row.cells and name and places[name] in used:
            raise InputError(
                f"{table.name} has {link.key} {name:.40} in row {first[name].number} and again in row {row.number}, "
                "so it cannot be joined. Keep one row for each."
            )
    faults = {fault.row: fault for fault in table.faults}
    if broken := [faults[table.rows[at].number] for at in sorted(used - {-1}) if table.rows[at].number in faults]:
        raise InputError(str(broken[0]))
    added = [at for at, name in enumerate(table.header) if name and name != link.key]
    rows = tuple(
        Row(number, [*cells, *(table.rows[places[label]].cells[at] if places[label] >= 0 else "" for at in added)])
        for (number, cells), label in zip(target.rows, labels, strict=True)
    )
    header = distinct_names([*target.header, *(table.header[at] for at in added)])
    draft.note(
        f"{table.name}: joined by {link.key} to {link.column} of the {link.layer}, "
        f"{link.shared:,} of {len(target.rows):,}."
    )
    draft.reading.notes += [*table.notes, *places.respelt(target.name)]
    if lacking := places.unknown():
        draft.offer(f"{table.name} has no row for {counted(len(lacking), link.layer[:-1])}: {some_of(lacking)}.")
    if spare := [name for name in ids if name and places[name] not in used]:
        draft.offer(f"{table.name} has {counted(len(spare), 'row')} for no {link.layer[:-1]}: {some_of(spare)}.")
    joined = replace(target, name=f"{target.name} with {table.name}", header=header, rows=rows, decimal=table.decimal)
    return joined, {table.header[at]: name for at, name in zip(added, header[len(target.header) :], strict=True)}


def _as_table(scenario: Scenario, layer: Layer) -> Table:
    """A layer as the table that would give it. Its header starts with id and, if it has positions, their columns."""
    places = scenario.layer(layer)
    fields = type(places[0]).model_fields
    roles = [role for role in ROLES_OF[layer] if any(getattr(own, role) != fields[role].default for own in places)]
    extras = list(dict.fromkeys(name for place in places for name in place.extra))
    axes = {"x": "longitude", "y": "latitude"} if scenario.coordinates == "lonlat" else {}

    def cell(value: object, role: str) -> Value:
        return "" if value is None else float(str(value)) if ROLES[role].numeric else str(value)

    rows = tuple(
        Row(row, [*(cell(getattr(own, role), role) for role in roles), *(own.extra.get(name, "") for name in extras)])
        for row, own in enumerate(places, start=1)
    )
    return Table(f"the {layer}", distinct_names([*(axes.get(role, role) for role in roles), *extras]), rows)
