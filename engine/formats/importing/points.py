"""The rows of a table as clients, sites or rivals, with every fault listed rather than the first."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import median_low

from engine.basics import limits
from engine.basics.wording import number
from engine.errors import some_of
from engine.formats.importing import geography, statuses
from engine.formats.importing.axes import names_degrees
from engine.formats.importing.columns import ROW_INDEX, choices_of, guess_id
from engine.formats.importing.draft import Draft, Record
from engine.formats.importing.ids import as_id
from engine.formats.importing.positions import read_positions
from engine.formats.importing.request import Choice
from engine.formats.tables.numbers import parse_amount, split_currency, why_not_a_number
from engine.formats.tables.roles import ROLES
from engine.formats.tables.table import Fault, Value, as_text
from engine.scenario import Layer

MUST_BE_FILLED = {"clients": ("id", "weight"), "sites": ("id",), "rivals": ("id", "attractiveness")}
MONEY = ("budget", "fixed_cost", "price", "sales")


def read_points(draft: Draft, layer: Layer) -> None:
    table, columns = draft.tables[layer], draft.reading.columns[layer]
    limits.require_at_most(limits.POINTS, len(table.rows), "rows", table.name)
    x, y = columns["x"], columns["y"]
    numeric = [name for role, name in columns.items() if name is not None and ROLES[role].numeric]
    in_degrees = names_degrees(columns) or draft.request.coordinates == "lonlat"
    axes = [name for name in (x, y) if name is not None]
    marks = draft.marks(
        layer,
        table,
        [name for name in numeric if name not in axes or x != y],
        axes if in_degrees and layer not in draft.request.crs else (),
    )
    if layer == "clients":
        draft.weights.clear()
    records, faults = _read_values(draft, layer, marks)
    if x is not None and y is not None:
        positions = read_positions(table, x, y, marks, flat=draft.request.coordinates == "plane")
        geography.place(draft, layer, positions)
        faults += positions.faults
        points = positions.points
        records = {
            row: own | {"x": points[row][0], "y": points[row][1]} for row, own in records.items() if row in points
        }
    draft.records[layer], draft.lost[layer] = records, {row.number for row in table.rows} - records.keys()
    draft.reading.faults += sorted([*table.faults, *faults], key=lambda fault: fault.row)


def _read_values(draft: Draft, layer: Layer, marks: Mapping[str, str]) -> tuple[dict[int, Record], list[Fault]]:
    """All but the positions."""
    table, columns = draft.tables[layer], draft.reading.columns[layer]
    used = {role: name for role, name in columns.items() if name is not None and role not in ("x", "y")}
    meanings = statuses.interpret(draft, used["status"]) if "status" in used else {}
    others = [name for name in table.header if name not in columns.values() and not ROW_INDEX.fullmatch(name)]
    if "status" in used and draft.reading.statuses:
        others.append(used["status"])  # the owner's own words may say more than their meaning does
    blanks, misshapen = draft.request.blanks.get(layer, {}), {fault.row for fault in table.faults}
    records: dict[int, Record] = {}
    first_use: dict[str, int] = {}
    faults, wrong_cells = list[Fault](), defaultdict[str, list[Value]](list)
    for count, (row, cells) in enumerate(table.rows, start=1):
        if row in misshapen:
            continue
        own, before = dict(zip(table.header, cells, strict=True)), len(faults)
        record: Record = {"id": f"{layer[0]}{count}", "extra": {name: as_text(own[name]) for name in others}}
        for role, name in used.items():
            cell = blanks.get(role, "") if own[name] == "" else own[name]
            try:
                if cell != "" and role == "status":
                    record[role] = meanings[statuses.word_of(cell)]
                elif cell != "" or role in MUST_BE_FILLED[layer]:
                    record[role] = _read_cell(cell, role, marks.get(name, "."))
                if role == "id" and first_use.setdefault(record["id"], row) != row:
                    raise ValueError(f"“{record['id']:.40}” is already the id of row {first_use[record['id']]}.")
            except ValueError as wrong:
                faults.append(Fault(table.name, row, name, str(wrong)))
                wrong_cells[role].append(cell)
        if layer == "clients" and ("weight" in record or "weight" not in used):
            draft.weights[row] = record.get("weight", 1.0)
        if len(faults) == before:
            records[row] = record
    for role, wrong_ones in wrong_cells.items():
        _offer_cure(draft, layer, role, wrong_ones, [own[role] for own in records.values() if role in own])
    return records, faults


def _read_cell(value: Value, role: str, decimal: str) -> str | float:
    if value == "":
        raise ValueError("it is blank.")
    if not ROLES[role].numeric:
        return as_id(value)
    amount = parse_amount(value, decimal)
    if amount is None:
        raise ValueError(why_not_a_number(value))
    if amount < 0:
        raise ValueError(f"{as_text(value)} is negative.")
    return amount


def _offer_cure(draft: Draft, layer: Layer, role: str, wrong_cells: list[Value], good: list[float]) -> None:
    table, columns = draft.tables[layer], draft.reading.columns[layer]
    subject = f"To keep the rows of {table.name} that fail on {columns[role]}:"
    if role == "id":
        other, _ = guess_id(table, columns)
        numbered = Choice("Number the rows", layer, "columns", None, "id")
        if "distances" not in draft.request.tables:
            draft.cure(subject, *choices_of(layer, "id", [other] if other else []), numbered)
    elif "" in wrong_cells:
        filler = median_low(good) if good and role != "weight" else 0.0
        typical = ", the median" if filler else ""
        draft.cure(subject, Choice(f"Count a blank as {number(filler)}{typical}", layer, "blanks", filler, role))
    elif role != "weight":
        draft.cure(subject, Choice(f"Keep {columns[role]} as a plain column", layer, "columns", None, role))


def review_currencies(draft: Draft) -> None:
    found = Counter(
        currency
        for layer, table in draft.tables.items()
        for role in MONEY
        if (name := draft.reading.columns[layer].get(role))
        for cell in table.column(name)
        if isinstance(cell, str) and not cell.isdigit() and (currency := split_currency(cell)[1])
    )
    base = draft.request.base
    if len(found) > 1:
        draft.offer(f"The amounts are marked {some_of(found, 8)}. They were taken as they stand: nothing is converted.")
    elif found and "money" not in draft.request.units and not (base and base.units.money):
        (currency,) = found
        choice = Choice(f"Show money in {currency}", next(iter(draft.tables)), "units", currency, "money")
        draft.offer(f"The amounts are marked {currency}.", choice)
