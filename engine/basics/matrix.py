"""A scenario's own table of distances: a read-only array that compares by value and saves as lists.

An unreachable pair is infinite in the array, and null in a file.
"""

import hashlib
from functools import cached_property
from typing import Any

import numpy as np
from pydantic_core import core_schema

from engine.basics import limits
from engine.basics.arrays import Floats
from engine.basics.fields import LARGEST


class Matrix:
    def __init__(self, rows: Any) -> None:
        values = _as_array(rows)
        if values.size > limits.MATRIX_CELLS:
            raise ValueError(f"it has {values.size:,} cells; the limit is {limits.MATRIX_CELLS:,}.")
        unusable = np.argwhere(~((values >= 0) & ((values <= LARGEST) | (values == np.inf))))
        if len(unusable):
            row, column = unusable[0]
            raise ValueError(
                f"row {row + 1}, column {column + 1} should be a distance of 0 or more, but is {values[row, column]:g}."
            )
        values.flags.writeable = False
        self.values = values

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr(self.values.shape).encode() + self.values.tobytes()).hexdigest()

    @cached_property
    def has_gaps(self) -> bool:
        return bool(np.isinf(self.values).any())

    def rows(self) -> list[list[float | None]]:
        return (np.where(np.isinf(self.values), np.array(None), self.values) if self.has_gaps else self.values).tolist()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda rows: rows if isinstance(rows, cls) else cls(rows),
            serialization=core_schema.plain_serializer_function_ser_schema(cls.rows),
        )


def _as_array(rows: Any) -> Floats:
    sequences = (list, tuple, np.ndarray)
    if not isinstance(rows, sequences) or not all(isinstance(row, sequences) for row in rows):
        raise ValueError("it should be a list of rows, each a list of numbers.")
    width = len(rows[0]) if len(rows) else 0
    values = np.empty((len(rows), width))
    for number, row in enumerate(rows, start=1):
        if len(row) != width:
            raise ValueError(f"row {number} has {len(row)} values, but row 1 has {width}.")
        try:
            values[number - 1] = row
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"row {number} holds something that is not a number.") from None
        for column in np.flatnonzero(np.isnan(values[number - 1])).tolist():
            if row[column] is None:
                values[number - 1, column] = np.inf
    return values
