"""An import under way, which each step takes a little further."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.basics.arrays import Floats
from engine.formats.importing.request import Choice, Question, Reading, Request, UnansweredError
from engine.formats.tables.numbers import DoubtfulMarkError, decimal_marks
from engine.formats.tables.table import Fault, Table
from engine.scenario import LAYERS, Layer

ON_SCREEN = "the scenario"

Record = dict[str, Any]


class Draft:
    def __init__(self, request: Request) -> None:
        self.request, self.reading = request, Reading()
        self.tables = {layer: request.tables[layer] for layer in LAYERS if layer in request.tables}
        self.chosen = {layer: dict(request.columns.get(layer, {})) for layer in LAYERS}
        # Each layer's usable rows, by their number in its file.
        self.records: dict[Layer, dict[int, Record]] = {
            layer: dict(enumerate(map(dict, request.base.layer(layer) if request.base else ()), start=1))
            for layer in LAYERS
        }
        self.outlines: dict[Layer, dict[int, Any]] = {}
        self.degrees: dict[Layer, bool] = {}  # whether each table with positions says that they are degrees
        self.lost: dict[Layer, set[int]] = {layer: set() for layer in LAYERS}
        # Of all the clients' rows that have one, faulty or not.
        self.weights: dict[int, float] = {row: own["weight"] for row, own in self.records["clients"].items()}

    def name(self, layer: Layer) -> str:
        return self.tables[layer].name if layer in self.tables else ON_SCREEN

    def points(self, layer: Layer) -> Floats:
        """A row for each record; NaN where it has no position."""
        return np.array([(own.get("x"), own.get("y")) for own in self.records[layer].values()], float).reshape(-1, 2)

    def drop(self, layer: Layer, row: int, role: str, what: str) -> None:
        column = self.reading.columns.get(layer, {}).get(role) or ""
        self.reading.faults.append(Fault(self.name(layer), row, column, what))
        self.lost[layer].add(row)
        del self.records[layer][row]

    def note(self, text: str) -> None:
        self.reading.notes.append(text)

    def ask(self, text: str, *choices: Choice) -> None:
        self.reading.questions.append(Question(text, choices))

    def offer(self, text: str, *choices: Choice) -> None:
        self.reading.offers.append(Question(text, choices))

    def cure(self, text: str, *choices: Choice) -> None:
        self.reading.cures.append(Question(text, choices))

    def marks(self, kind: str, table: Table, columns: Iterable[str], degrees: Iterable[str] = ()) -> dict[str, str]:
        """Each column's decimal mark."""
        said = {table.find(name) or name: mark for name, mark in self.request.decimals.get(kind, {}).items()}
        unsaid = [column for column in columns if column not in said]
        try:
            return {**decimal_marks(table, unsaid, self.request.decimal, degrees=set(degrees)), **said}
        except DoubtfulMarkError as doubtful:
            choices = [
                Choice(f"It is {number}", kind, "decimals", mark, doubtful.column)
                for mark, number in doubtful.readings.items()
            ]
            raise UnansweredError(doubtful.doubt, choices) from None
