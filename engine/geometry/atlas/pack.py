"""Makes world.npz from its three sources, which LICENSES.md names with their versions.

python -m engine.geometry.atlas.pack countries-10m.json world_50m.json cities1000.json
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from engine.basics.arrays import Floats
from engine.geometry.atlas import FILE, STEP

FEWEST_PEOPLE = 2000
DISTRICT = re.compile(r"[/(\d]")  # as in "Zürich (Kreis 7) / Witikon" and "Paris 15 Vaugirard"


class Topology:
    """A TopoJSON file, in which shapes are lists of the arcs that they share."""

    def __init__(self, path: Path) -> None:
        data = json.loads(path.read_bytes())
        scale, shift = data["transform"]["scale"], data["transform"]["translate"]
        self._arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in data["arcs"]]
        self._objects = data["objects"]

    def rings(self, name: str) -> list[Floats]:
        return [_closed(self._joined(ring)) for ring in self._rings(name)]

    def borders(self, name: str) -> list[Floats]:
        """The arcs that two shapes share."""
        uses = Counter(max(arc, ~arc) for ring in self._rings(name) for arc in ring)
        return [self._joined([arc]) for arc, count in uses.items() if count > 1]

    def _rings(self, name: str) -> list[list[int]]:
        shapes = [shape for shape in self._objects[name]["geometries"] if shape["type"]]
        polygons = (own["arcs"] if own["type"] == "MultiPolygon" else [own["arcs"]] for own in shapes)
        return [ring for parts in polygons for polygon in parts for ring in polygon]

    def _joined(self, arcs: list[int]) -> Floats:
        """Longitudes run on past 180 rather than jump."""
        lon, lat = np.vstack([self._arcs[arc] if arc >= 0 else self._arcs[~arc][::-1] for arc in arcs]).T
        return np.column_stack([np.unwrap(lon, period=360), lat])


def _closed(ring: Floats) -> Floats:
    """Antarctica's coast ends a full turn from where it began, so it is closed by way of the pole."""
    if abs(ring[-1, 0] - ring[0, 0]) < 180:
        return ring
    return np.vstack([ring, [ring[-1, 0], -90], [ring[0, 0], -90], ring[0]])


def _packed(name: str, lines: list[Floats]) -> dict[str, Any]:
    """Steps from point to point are small numbers, which compress well."""
    points = np.rint(np.vstack(lines) / STEP).astype(np.int32)
    steps = np.diff(points, axis=0, prepend=np.zeros((1, 2), np.int32))
    return {name: np.ascontiguousarray(steps.T), f"{name}_sizes": np.array(list(map(len, lines)), np.int32)}


def _towns(path: Path) -> dict[str, Any]:
    """The largest come first."""
    towns = [
        town
        for town in json.loads(path.read_bytes()).values()
        if town["population"] >= FEWEST_PEOPLE and not DISTRICT.search(town["name"])
    ]
    towns.sort(key=lambda town: -town["population"])
    places = np.array([[town[axis] for town in towns] for axis in ("longitude", "latitude")])
    names = "\n".join(town["name"] for town in towns).encode()
    return {"towns": np.rint(places / STEP).astype(np.int32), "names": np.frombuffer(names, np.uint8)}


def pack(countries: Path, waters: Path, towns: Path) -> None:
    world = Topology(countries)
    np.savez_compressed(
        FILE,
        **_packed("land", world.rings("land")),
        **_packed("borders", world.borders("countries")),
        **_packed("lakes", Topology(waters).rings("lakes")),
        **_towns(towns),
    )


if __name__ == "__main__":
    pack(*map(Path, sys.argv[1:]))
