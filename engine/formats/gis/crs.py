"""Coordinate systems: from any that pyproj knows to longitude and latitude, with no network and no other file."""

import json
import re
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from engine.basics.arrays import Floats
from engine.errors import InputError

if TYPE_CHECKING:
    from pyproj import CRS

LONLAT = "OGC:CRS84"

# The ways in which a definition can send PROJ to a file of its choosing.
_NAMES_A_FILE = re.compile(
    r'grids\s*=(?!@null(?![^\s"]))|\binit\s*=(?!(?:epsg|esri):\d+(?![^\s"]))|\b(?:file|model)\s*='
    r'|"(?:\w*grids|init|file|model)":|PARAMETERFILE|PROJ4_GRIDS',
    re.IGNORECASE,
)


def to_lonlat(x: Floats, y: Floats, crs: str) -> tuple[Floats, Floats]:
    """x is the easting or longitude, whatever order the system declares. NaN where a point has no place on Earth."""
    from pyproj import Transformer, network
    from pyproj.exceptions import ProjError

    system = _system(crs)
    network.set_network_enabled(False)  # type: ignore[attr-defined]  # PROJ_NETWORK=ON would fetch datum grids
    try:
        transformer = Transformer.from_crs(system, LONLAT, always_xy=True)
        lon, lat = np.array(transformer.transform(np.ravel(x).tolist(), np.ravel(y).tolist()))
    except ProjError:
        raise InputError(f"There is no way from {system_name(crs)} to longitude and latitude on Earth.") from None
    placed = (np.abs(lon) <= 360) & (np.abs(lat) <= 90)
    return np.where(placed, lon, np.nan), np.where(placed, lat, np.nan)


def system_name(crs: str) -> str:
    """Such as "OSGB36 / British National Grid (EPSG:27700)"."""
    system = _system(crs)
    code = system.to_authority()
    return f"{system.name:.80}" + (f" ({':'.join(code)})" if code else "")


def is_lonlat(crs: str) -> bool:
    """Whether the system is WGS 84, or NAD83 or ETRS89, which lie within a metre or two of it."""
    system = _system(crs)
    return any(system.equals(usual, ignore_axis_order=True) for usual in (LONLAT, 4326, 4269, 4258))


def is_projected(crs: str) -> bool:
    return _system(crs).is_projected


def is_on_earth(crs: str) -> bool:
    """False for a local grid, which is also what a GIS writes where it was told no system."""
    system = _parsed(crs)
    return bool(system.is_geographic or system.is_projected) and not system.name.lower().startswith("undefined")


def names_a_file(definition: str) -> bool:
    return bool(_NAMES_A_FILE.search(definition))


def _system(crs: str) -> "CRS":
    system = _parsed(crs)
    if not (system.is_geographic or system.is_projected):
        raise InputError(f"{system.name:.80} is not a system of positions on a map, such as EPSG:27700.")
    return system


@lru_cache(maxsize=8)
def _parsed(crs: str) -> "CRS":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    crs = re.sub(r"^\+init=(?=\w+:\d+$)", "", crs.strip())
    try:
        if not names_a_file(json.dumps(json.loads(crs)) if "{" in crs else crs):  # JSON can spell a word many ways
            system = CRS.from_user_input(crs)
            if not names_a_file(system.to_wkt()):  # PROJJSON names files in words of its own
                return system.to_2d() if system.is_geographic or system.is_projected else system
    except (CRSError, ValueError, TypeError, RecursionError):
        raise InputError(
            f"“{crs:.60}” is no coordinate system that Rivalmap knows. Give its code, such as EPSG:27700."
        ) from None
    raise InputError("The coordinate system refers to another file, which is not opened. Give its EPSG code instead.")
