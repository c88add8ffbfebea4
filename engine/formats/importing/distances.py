"""The cells of a table of distances as a matrix, and how well that agrees with the map."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from engine.basics import limits
from engine.basics.arrays import Bools, Floats
from engine.formats.importing.draft import Draft
from engine.formats.importing.ids import Places, as_id
from engine.formats.importing.layouts import Layout
from engine.formats.tables.numbers import parse_number, why_not_a_number
from engine.formats.tables.table import Fault, Row, Table
from engine.geometry.distance import distances_between
from engine.geometry.projection import projection_for

CELLS_SAMPLED = 20_000
# What routing programs and spreadsheets write where they found no way.
_NO_DISTANCE = {"", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "infinity", "-", "unreachable", "<null>"}


class Measured(NamedTuple):
    """Suppliers by clients, with NaN where there is no usable distance. `absent` is where there is none at all."""

    layout: Layout
    matrix: Floats
    absent: Bools
    faults: list[Fault]
    suppliers: Places
    clients: Places


def measure(draft: Draft, layout: Layout, suppliers: list[str], clients: list[str]) -> Measured:
    table = layout.table
    limits.require_at_most(limits.MATRIX_CELLS, len(suppliers) * len(clients), "pairs to measure", table.name)
    row_of, column_of = Places(suppliers), Places(clients)
    first = islice(layout.cells(), CELLS_SAMPLED)
    sample = tuple(
        Row(row, [cell]) for row, _, site, client, cell in first if min(row_of[site], column_of[client]) >= 0
    )
    column = layout.value or "distances"
    mark = draft.marks("distances", Table(table.name, (column,), sample, table.decimal), [column])[column]
    matrix, faults = np.full((len(suppliers), len(clients)), np.nan), list(table.faults)
    misshapen, absent = {fault.row for fault in faults}, np.full(matrix.shape, True)
    for row, column, supplier, client, cell in layout.cells():
        place = row_of[supplier], column_of[client]
        if -1 in place:
            continue
        distance, earlier = parse_number(cell, mark), matrix[place]
        if distance is None and row not in misshapen and str(cell).casefold() in _NO_DISTANCE:
            continue
        absent[place] = False
        if row in misshapen:
            continue
        if distance is None or distance < 0:
            faults.append(
                Fault(table.name, row, column, why_not_a_number(cell) if distance is None else "it is negative.")
            )
        elif earlier >= 0 and earlier != distance:
            what = f"{as_id(supplier)} to {as_id(client)} is {distance:g} here, but {earlier:g} in an earlier row."
            faults.append(Fault(table.name, row, column, what))
        else:
            matrix[place] = distance
    return Measured(layout, matrix, absent, faults, row_of, column_of)


def straight_lines(coordinates: str, suppliers: Floats, clients: Floats) -> Floats | None:
    """None unless every point has a position."""
    if not (suppliers.size and clients.size and np.isfinite(suppliers).all() and np.isfinite(clients).all()):
        return None
    projection = projection_for(coordinates, clients)
    return distances_between(projection.forward(suppliers), projection.forward(clients))


def agreement(matrix: Floats, straight: Floats | None) -> float | None:
    """The correlation with the straight lines, where it says anything. Roots keep one huge value from ruling it."""
    if straight is None:
        return None
    known = np.isfinite(matrix) & np.isfinite(straight)
    stride = max(int(known.sum()) // CELLS_SAMPLED, 1)
    pairs = np.sqrt([matrix[known][::stride], straight[known][::stride]])
    if pairs.shape[1] < 4 or not (pairs.std(axis=1) > 1e-9).all():
        return None
    return float(np.corrcoef(pairs)[0, 1])
