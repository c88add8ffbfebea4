"""Shapefiles and FlatGeobuf, through GDAL.

GDAL picks a driver by a file's name and content, and some drivers open other files or addresses. So it sees only
copies, under names of ours in an empty folder, of files whose first bytes leave it no choice.
"""

import codecs
import re
import struct
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from engine.basics import limits
from engine.errors import InputError
from engine.formats.archive import Archive
from engine.formats.files import File
from engine.formats.gis.crs import names_a_file
from engine.formats.gis.features import Features
from engine.formats.gis.wkb import shape_of
from engine.formats.tables.arrow import rows_of
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.table import Value
from engine.formats.text import decode_pieces

_SHAPEFILE = b"\0\0\x27\x0a"
_HEADER_BYTES = 100
_LANGUAGES = {
    b"\x01": "cp437",
    b"\x02": "cp850",
    b"\x03": "cp1252",
    b"\x13": "cp932",
    b"\x26": "cp866",
    b"\x4d": "gbk",
    b"\x64": "cp852",
    b"\x65": "cp866",
    b"\xc8": "cp1250",
    b"\xc9": "cp1251",
}


def read_flatgeobuf(file: File, options: ReadOptions) -> Features:
    header = file.data[12 : 12 + int.from_bytes(file.data[8:12], "little")]
    if names_a_file(header.decode("latin-1")):  # GDAL reads this coordinate system itself
        raise InputError(f"The coordinate system of {file.name} refers to another file. Export it as EPSG:4326.")
    return _read(file.name, {"fgb": file.data}, options)


def read_shapefile(archive: Archive, member: str, name: str, options: ReadOptions) -> Features:
    """Only the .shp is needed. The index is rebuilt, and what else is missing is said."""
    members = {other.lower(): other for other in archive.members}

    def part(ending: str) -> bytes:
        found = members.get(member[:-3].lower() + ending)
        return archive.read(found) if found else b""

    shapes, attributes = part("shp"), part("dbf")
    if not shapes.startswith(_SHAPEFILE) or len(shapes) < _HEADER_BYTES:
        raise InputError(f"{archive.name} holds {member:.80}, which is not a shapefile in spite of its name.")
    index = part("shx") or _index_of(shapes, name, options)
    count = (len(index) - _HEADER_BYTES) // 8
    options.require_room(name, count)
    parts = {"shp": shapes, "shx": index} | ({"dbf": attributes} if attributes else {})
    if attributes and (rows := int.from_bytes(attributes[4:8], "little")) != count:
        raise InputError(f"{name} has {count:,} shapes, but {rows:,} rows in its .dbf. Export it again from your GIS.")
    # Latin-1 leaves every byte as it is, for decoding below.
    features = _read(name, parts, options, encoding="ISO-8859-1")
    features = _decoded(features, name, options.encoding or _stated_encoding(part("cpg"), attributes))
    if not attributes:
        features = features._replace(notes=[f"{name} lacks its .dbf, so it has positions but no names or numbers."])
    elif not features.names:
        raise InputError(f"The .dbf in {name} is damaged. Export the layer again from your GIS.")
    return features._replace(crs=part("prj").decode("utf-8-sig", "replace").strip("\0 \r\n") or None)


def _read(name: str, parts: Mapping[str, bytes], options: ReadOptions, encoding: str | None = None) -> Features:
    """The first of the `parts`, which go by their endings, is the one to open."""
    import pyarrow
    from pyogrio import errors, open_arrow

    attributes: list[Sequence[Value]] = []
    shapes: list[Any] = []
    # GDAL warns of what becomes a fault or a refusal anyway.
    with tempfile.TemporaryDirectory(prefix="rivalmap-") as folder, warnings.catch_warnings(action="ignore"):
        paths = [Path(folder, f"layer.{ending}") for ending in parts]
        for path, data in zip(paths, parts.values(), strict=True):
            path.write_bytes(data)
        try:
            with open_arrow(paths[0], encoding=encoding, batch_size=2000, use_pyarrow=True) as (about, batches):
                *names, _ = batches.schema.names
                size = 0
                for batch in batches:
                    count, size = len(shapes) + len(batch), size + batch.nbytes
                    options.require_room(name, count, count * len(names))
                    limits.require_at_most(limits.UNPACKED_BYTES, size, "bytes or more when unpacked", name)
                    attributes += rows_of(batch.columns[:-1], len(batch))
                    shapes += map(shape_of, batch.columns[-1].to_pylist())
        except (
            errors.DataSourceError,
            errors.DataLayerError,
            pyarrow.ArrowException,
            OSError,
            ValueError,
            IndexError,
            OverflowError,
        ):
            raise InputError(f"{name} is damaged. Export the layer again from your GIS.") from None
    return Features(names, attributes, shapes, about["crs"])


def _index_of(shapes: bytes, name: str, options: ReadOptions) -> bytes:
    """The .shx: where each shape starts and how long it is, in words of two bytes."""
    entries, at = bytearray(), _HEADER_BYTES
    while at + 12 <= len(shapes):
        (length,) = struct.unpack_from(">I", shapes, at + 4)
        entries += struct.pack(">II", at // 2, length)
        options.require_room(name, len(entries) // 8)
        at += 8 + 2 * length
    return shapes[:24] + struct.pack(">I", (_HEADER_BYTES + len(entries)) // 2) + shapes[28:_HEADER_BYTES] + entries


def _stated_encoding(cpg: bytes, dbf: bytes) -> str | None:
    """A .cpg holds such words as "UTF-8", "ANSI 1251" and "88591". Older files have a code in the .dbf."""
    words = cpg.decode("ascii", "ignore").strip().removeprefix("ANSI ").removeprefix("OEM ")
    try:
        return codecs.lookup(re.sub(r"^8859-?", "iso8859-", words).replace("65001", "utf-8")).name
    except (LookupError, ValueError):
        return _LANGUAGES.get(dbf[29:30])


def _decoded(features: Features, name: str, encoding: str | None) -> Features:
    rows: list[Sequence[Value]] = [features.names, *features.attributes]
    foreign = {
        cell: cell.encode("latin-1", "replace")
        for row in rows
        for cell in row
        if isinstance(cell, str) and not cell.isascii()
    }
    if not foreign:
        return features
    pieces, note = decode_pieces(name, list(foreign.values()), encoding)
    mended: dict[Value, str] = dict(zip(foreign, pieces, strict=True))
    return features._replace(
        names=[mended.get(column, column) for column in features.names],
        attributes=[[mended.get(cell, cell) for cell in row] for row in features.attributes],
        notes=[note] if note else [],
    )
