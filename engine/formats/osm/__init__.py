"""OpenStreetMap files, which the user supplies: nothing is ever downloaded."""

from engine.formats.osm.roads import read_roads, road_notes, with_roads
from engine.formats.osm.source import WHERE_FROM, Source

__all__ = ["WHERE_FROM", "Source", "read_roads", "road_notes", "with_roads"]
