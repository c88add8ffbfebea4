"""Parquet as a table, and GeoParquet as features."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import shapely

from engine.basics import limits
from engine.errors import InputError, some_of
from engine.formats.files import File
from engine.formats.gis.crs import LONLAT
from engine.formats.gis.features import Features, feature_table
from engine.formats.gis.wkb import shape_of
from engine.formats.tables.arrow import rows_of, values_of
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.records import plain_table
from engine.formats.tables.table import Table, Value

_BATCH_ROWS = 10_000


class _Geometry(NamedTuple):
    """One column of WKB, or two of x and y, or none."""

    columns: tuple[str, ...] = ()
    crs: str | None = None


def read_parquet(file: File, options: ReadOptions) -> Table:
    import pyarrow

    try:
        return _read(file, options)
    except (
        pyarrow.ArrowException,
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ):
        # The last few come from a description of the geometry that is not as the standard has it.
        raise InputError(f"{file.name} is a damaged Parquet file. Export it again.") from None


def _read(file: File, options: ReadOptions) -> Table:
    from pyarrow import BufferReader
    from pyarrow import Table as Columns
    from pyarrow.parquet import ParquetFile

    about = ParquetFile(BufferReader(file.data)).metadata
    leaves = [about.schema.column(at) for at in range(about.num_columns)]
    options.require_room(file.name, about.num_rows, about.num_rows * len(leaves))
    fixed = about.num_rows * sum(max(leaf.length, 0) for leaf in leaves)
    unpacked = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
    limits.require_at_most(limits.UNPACKED_BYTES, max(fixed, unpacked), "bytes when unpacked", file.name)
    geometry = _geometry(about.metadata or {}, leaves, file.name)
    lists = dict.fromkeys(leaf.path.partition(".")[0] for leaf in leaves if leaf.max_repetition_level)
    wanted = [leaf.path for leaf in leaves if not leaf.max_repetition_level]
    notes = [f"{file.name} has lists in {some_of(lists)}, which were passed over."] if lists else []
    names: list[str] = []
    attributes: list[Sequence[Value]] = []
    shapes: list[Any] = []
    size = 0
    for batch in _batches(file, wanted, unpacked):
        batch.validate(full=True)
        flat = Columns.from_batches([batch])
        while (flatter := flat.flatten()).schema != flat.schema:
            flat = flatter
        columns = {name: column.chunk(0) for name, column in zip(flat.column_names, flat.columns, strict=True)}
        size += sum(map(_spelled_out, columns.values()))
        limits.require_at_most(limits.UNPACKED_BYTES, size, "bytes or more when unpacked", file.name)
        shapes += _shapes([columns.pop(name) for name in geometry.columns])
        names = ["" if name == "__index_level_0__" else name for name in columns]
        attributes += rows_of(list(columns.values()), len(batch))
        options.require_room(file.name, len(attributes))
    if geometry.columns:
        return feature_table(file.name, Features(names, attributes, shapes, geometry.crs, notes), options.crs)
    return replace(plain_table(file.name, names, attributes), notes=tuple(notes))


def _batches(file: File, wanted: list[str], unpacked: int) -> Iterator[Any]:
    """A value may be stored once for many rows, so it is not spelled out before its size is known.

    The file is not asked which columns do that: if it is damaged, pyarrow's `row_group().column()` ends the process.
    """
    from pyarrow import BufferReader
    from pyarrow.parquet import ParquetFile

    def read(rows: int, **how: Any) -> Iterator[Any]:
        return ParquetFile(BufferReader(file.data), **how).iter_batches(rows, columns=wanted, use_threads=False)

    done = 0
    try:
        for batch in read(_BATCH_ROWS, read_dictionary=wanted):
            done += len(batch)
            yield batch
    except OSError:  # delta encodings can only be spelled out, so take as few rows at a time as are sure to fit
        for batch in read(min(limits.UNPACKED_BYTES // max(unpacked, 1), _BATCH_ROWS)):
            if done < len(batch):
                yield batch.slice(done)
            done = max(done - len(batch), 0)


def _spelled_out(column: Any) -> int:
    """The bytes that a column takes once each row has its own copy, as it will in a saved scenario."""
    from pyarrow import compute, types

    if types.is_dictionary(column.type):
        return compute.sum(compute.binary_length(column.dictionary).take(column.indices)).as_py() or 0
    return column.nbytes


def _geometry(metadata: dict[bytes, bytes], leaves: Sequence[Any], name: str) -> _Geometry:
    if b"geo" in metadata:
        geo = json.loads(metadata[b"geo"])
        column = geo["primary_column"]
        crs, encoding = geo["columns"][column].get("crs", LONLAT), geo["columns"][column]["encoding"].lower()
        if encoding not in ("wkb", "point"):
            raise InputError(f"{name} keeps its shapes as GeoArrow. Export it with WKB, the usual encoding.")
        return _Geometry((column,) if encoding == "wkb" else (f"{column}.x", f"{column}.y"), _as_text(crs))
    for leaf in leaves:
        kind = json.loads(leaf.logical_type.to_json())
        if kind["Type"] in ("Geometry", "Geography"):
            return _Geometry((leaf.path,), _as_text(kind.get("crs") or LONLAT))
        if kind["Type"] == "None" and leaf.physical_type == "BYTE_ARRAY" and leaf.path.lower() in ("geometry", "geom"):
            return _Geometry((leaf.path,))
    return _Geometry()


def _as_text(crs: Any) -> str | None:
    return crs if crs is None or isinstance(crs, str) else json.dumps(crs)


def _shapes(columns: Sequence[Any]) -> list[Any]:
    if len(columns) == 2:
        return list(shapely.points(*(column.to_numpy(zero_copy_only=False) for column in columns)))
    return values_of(columns[0], shape_of) if columns else []
