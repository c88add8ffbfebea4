"""Distances from a table, as a matrix or as from-to-value rows, matched to the points by id."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, permutations
from typing import NamedTuple

import numpy as np

from engine.basics import limits
from engine.basics.arrays import Bools, Floats
from engine.errors import InputError, some_of
from engine.formats.importing.columns import Columns, guess_columns
from engine.formats.importing.points import as_id
from engine.formats.tables.numbers import decimal_marks, parse_number, why_not_a_number
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Fault, Row, Table, Value

# For a layer, the ids that each of its columns would give it.
IdChoices = Mapping[str, Collection[str]]

_HEADER = "the header"
_CELLS_SAMPLED = 20_000


@dataclass(frozen=True)
class Layout:
    """Where a table keeps its suppliers' and clients' ids: in a column, or for a matrix in the header."""

    table: Table
    suppliers: str
    clients: str
    value: str | None

    def labels(self, axis: str) -> list[str]:
        cells = self.table.header[1:] if axis == _HEADER else self.table.column(axis)
        return [as_id(cell) for cell in dict.fromkeys(cells) if cell != ""]

    def describe(self) -> str:
        if self.value:
            return f"{self.table.name}: {self.value} from {self.suppliers} (sites) to {self.clients} (clients)."
        across, down = ("sites", "clients") if self.suppliers == _HEADER else ("clients", "sites")
        return f"{self.table.name}: a matrix with {down} down the side and {across} across the top."

    def cells(self) -> Iterator[tuple[int, str, Value, Value, Value]]:
        """Row number, column, supplier, client and distance."""
        header = self.table.header
        if self.value:
            supplier, client, value = (header.index(name) for name in (self.suppliers, self.clients, self.value))
            yield from ((row, self.value, own[supplier], own[client], own[value]) for row, own in self.table.rows)
            return
        for row, (side, *values) in self.table.rows:
            for top, cell in zip(header[1:], values, strict=True):
                yield (row, top, top, side, cell) if self.suppliers == _HEADER else (row, top, side, top, cell)


class Measured(NamedTuple):
    """Suppliers by clients, with NaN where there is no usable distance. `absent` is where there is none at all."""

    matrix: Floats
    faults: list[Fault]
    unknown_ids: list[str]
    absent: Bools


def find_layout(table: Table, chosen: Columns, suppliers: IdChoices, clients: IdChoices) -> Layout:
    """Of all the ways to read the table, the one whose ids match the points best. Headers break a tie."""
    named, doubts = guess_columns(table, ROLES_OF["distances"], chosen)
    first = table.header[0]
    layouts = [] if any(chosen.values()) else [Layout(table, first, _HEADER, None), Layout(table, _HEADER, first, None)]
    if len(table.header) <= 30:
        for start, end in permutations([name for name in table.header if name != named["value"]], 2):
            rest = [name for name in table.header if name not in (start, end, "")]
            if all(named[role] == own for role, own in (("from", start), ("to", end)) if chosen.get(role)) and rest:
                layouts.append(Layout(table, start, end, named["value"] or (rest[0] if len(rest) == 1 else "")))
    axes = {axis: layout for layout in layouts for axis in (layout.suppliers, layout.clients)}
    labels = {axis: set(layout.labels(axis)) for axis, layout in axes.items()}
    as_suppliers = {axis: best_match(suppliers, own)[1] if suppliers else 1 for axis, own in labels.items()}
    as_clients = {axis: best_match(clients, own)[1] for axis, own in labels.items()}

    def fit(layout: Layout) -> tuple[float, ...]:
        by_header = (layout.suppliers == named["from"]) + (layout.clients == named["to"])
        rows_form = bool(layout.value) and layout.value == named["value"]
        return as_suppliers[layout.suppliers] * as_clients[layout.clients], rows_form, by_header

    best = max(layouts, key=fit, default=None)
    if best is None or not fit(best)[0]:
        raise InputError(
            f"The ids in {table.name} match no column of the clients and sites. It needs either columns for from, to "
            "and distance, or the sites' ids down the first column and the clients' across the top."
        )
    if best.value == "":
        raise InputError(
            doubts.get("value")
            or f"{table.name} has no column that is clearly the distance. It has {some_of(table.header, 30)}. "
            "Choose one (--column value=NAME)."
        )
    return best


def best_match(choices: IdChoices, labels: Collection[str]) -> tuple[str, int]:
    """The first of the columns that share the most ids with the labels, and how many."""
    shared = {column: sum(label in ids for label in labels) for column, ids in choices.items()}
    return max(shared.items(), key=lambda pair: pair[1])


def measure(layout: Layout, suppliers: Sequence[str], clients: Sequence[str], decimal: str | None) -> Measured:
    table = layout.table
    limits.require_at_most(limits.MATRIX_CELLS, len(suppliers) * len(clients), "pairs to measure", table.name)
    sample = tuple(Row(row, [cell]) for row, *_, cell in islice(layout.cells(), _CELLS_SAMPLED))
    column = layout.value or "of distances"
    mark = decimal_marks(Table(table.name, (column,), sample, table.decimal), [column], decimal)[column]
    row_of, column_of = _Positions(suppliers), _Positions(clients)
    matrix, faults = np.full((len(suppliers), len(clients)), np.nan), list(table.faults)
    misshapen, absent = {fault.row for fault in faults}, np.full(matrix.shape, True)
    for row, column, supplier, client, cell in layout.cells():
        place = row_of[supplier], column_of[client]
        if -1 in place or (cell == "" and row not in misshapen):
            continue
        absent[place] = False
        if row in misshapen:
            continue
        distance, earlier = parse_number(cell, mark), matrix[place]
        if distance is None or distance < 0:
            faults.append(
                Fault(table.name, row, column, why_not_a_number(cell) if distance is None else "it is negative.")
            )
        elif earlier >= 0 and earlier != distance:
            what = f"{as_id(supplier)} to {as_id(client)} is {distance:g} here, but {earlier:g} in an earlier row."
            faults.append(Fault(table.name, row, column, what))
        else:
            matrix[place] = distance
    unknown = [as_id(label) for known in (row_of, column_of) for label, at in known.items() if at < 0]
    return Measured(matrix, faults, unknown, absent)


class _Positions(dict[Value, int]):
    """The place of each id, or -1. Each spelling is looked up once."""

    def __init__(self, ids: Sequence[str]) -> None:
        super().__init__((name, place) for place, name in enumerate(ids))

    def __missing__(self, label: Value) -> int:
        return self.setdefault(label, self.get(as_id(label), -1))
