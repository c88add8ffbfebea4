"""Arrow's columns, in which Parquet and GDAL deliver their values, as cells."""

from collections.abc import Callable, Sequence
from typing import Any

from engine.formats.tables.records import cell_of
from engine.formats.tables.table import Value


def rows_of(columns: Sequence[Any], count: int) -> list[Sequence[Value]]:
    return list(zip(*(values_of(column, cell_of) for column in columns), strict=True)) if columns else [()] * count


def values_of(column: Any, convert: Callable[[Any], Any]) -> list[Any]:
    """A value that the file stores once is converted once, however many rows repeat it."""
    import pyarrow

    if pyarrow.types.is_dictionary(column.type):
        places = column.indices.to_pylist()
        values = {at: convert(None if at is None else column.dictionary[at].as_py()) for at in set(places)}
        return [values[at] for at in places]
    if pyarrow.types.is_float32(column.type):  # 10.1, not 10.100000381
        column = column.cast(pyarrow.string()).cast(pyarrow.float64())
    return [convert(value) for value in column.to_pylist()]
