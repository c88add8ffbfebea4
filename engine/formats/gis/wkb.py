"""Shapes from well-known binary (WKB), in which GeoPackage and GeoParquet keep them."""

import struct
from typing import Any

import shapely

from engine.basics import limits

_POINT, _LINE, _POLYGON, _COLLECTION = 1, 2, 3, 7


def shape_of(wkb: Any) -> Any:
    """None for what is missing, broken or curved."""
    try:
        return shapely.from_wkb(wkb, on_invalid="fix") if isinstance(wkb, bytes) and _is_plain(wkb) else None
    except (struct.error, shapely.errors.ShapelyError):
        return None


def _is_plain(wkb: bytes) -> bool:
    """Whether it has only straight parts, in few collections. GEOS overflows its stack on deeply nested ones."""
    at, awaited, collections = 0, 1, 0
    while awaited:
        if wkb[at : at + 1] not in (b"\0", b"\1"):
            return False
        whole = struct.Struct("<I" if wkb[at] else ">I")
        (code,) = whole.unpack_from(wkb, at + 1)
        # The standard counts heights and measures in thousands, and PostGIS in the top bits.
        thousands, kind = divmod(code & 0xFFFF, 1000)
        corner = 8 * (2 + (thousands in (1, 3) or code >> 31) + (thousands in (2, 3) or code >> 30 & 1))
        at, awaited = at + 5 + 4 * (code >> 29 & 1), awaited - 1
        if kind == _POINT:
            at += corner
            continue
        (count,) = whole.unpack_from(wkb, at)
        at += 4
        if kind == _LINE:
            at += count * corner
        elif kind == _POLYGON:
            for _ in range(count):
                at += 4 + whole.unpack_from(wkb, at)[0] * corner
        else:
            awaited, collections = awaited + count, collections + 1
            if not _POLYGON < kind <= _COLLECTION or collections > limits.NESTING:
                return False
    return at <= len(wkb)
