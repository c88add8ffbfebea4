"""An OpenStreetMap file, read in passes, with failures in plain words."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal

import numpy as np

from engine.basics.arrays import Floats
from engine.errors import InputError
from engine.formats.files import File, PathLike, read_file

WHERE_FROM = (
    "Extracts of OpenStreetMap (.osm.pbf or .osm) are free: download.geofabrik.de has regions, and "
    "extract.bbbike.org cuts out a town."
)


class Source:
    """osmium is given the bytes, never the name, which it might take for an address to fetch."""

    def __init__(self, file: File | PathLike) -> None:
        self.name, self._data = file if isinstance(file, File) else read_file(file)
        self._format = self._recognised()

    def objects(self, kind: Literal["NODE", "WAY", "RELATION"], *filters: Any) -> Iterator[Any]:
        """Those of one kind that pass osmium's `filters`. Each is valid only until the next."""
        import osmium

        try:
            buffer = osmium.io.FileBuffer(self._data, self._format)
            with osmium.io.Reader(buffer, getattr(osmium.osm, kind)) as reader:
                yield from osmium.OsmFileIterator(reader, *filters)
        except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
            raise InputError(
                f"{self.name} is cut short or damaged ({str(error)[:80]}). Download it again. {WHERE_FROM}"
            ) from None

    def nodes(self, *filters: Any) -> Iterator[Any]:
        """This pass notes every node's position, so it comes before `ways`."""
        return self.objects("NODE", self._positions, *filters)

    def ways(self, *filters: Any) -> Iterator[Any]:
        return self.objects("WAY", *filters, self._positions)

    def course(self, way: Any) -> Floats:
        """The longitude and latitude of each of a way's nodes; NaN for those that the extract left out."""
        import osmium

        try:
            line = bytes.fromhex(self._shapes.create_linestring(way, osmium.geom.use_nodes.ALL))
            return np.frombuffer(line, offset=9).reshape(-1, 2)  # after the header of well-known binary
        except (osmium.InvalidLocationError, RuntimeError):
            return np.array([self._position(node) for node in way.nodes]).reshape(-1, 2)

    def _position(self, node: Any) -> tuple[float, float]:
        if node.location.valid():
            return node.lon, node.lat
        return self._drawn.get(node.ref, (np.nan, np.nan)) if node.ref < 0 else (np.nan, np.nan)

    @cached_property
    def _drawn(self) -> dict[int, tuple[float, float]]:
        """An editor gives new nodes negative ids, which osmium does not keep."""
        nodes = self.objects("NODE")
        return {node.id: (node.lon, node.lat) for node in nodes if node.id < 0 and node.location.valid()}

    @cached_property
    def _positions(self) -> Any:
        import osmium

        positions = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        positions.ignore_errors()
        return positions

    @cached_property
    def _shapes(self) -> Any:
        import osmium

        return osmium.geom.WKBFactory()

    def _recognised(self) -> str:
        head = self._data[:4096]
        if b"OSMHeader" in head[:32]:
            return "pbf"
        if b"<osm" in head:
            return "osm"
        for magic, ending in ((b"\x1f\x8b", "osm.gz"), (b"BZh", "osm.bz2")):
            if head.startswith(magic) and self.name.lower().endswith(ending):
                return ending
        raise InputError(f"{self.name} is {'not an OpenStreetMap file' if head else 'empty'}. {WHERE_FROM}")
