"""The shops and the buildings in an OpenStreetMap file."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from engine.basics.arrays import Bools, Floats
from engine.formats.osm.source import Source
from engine.market.roads import Progress, quietly
from engine.market.roads.shapes import METRES_PER_DEGREE

# Amenities that compete for customers as shops do.
AMENITIES = {
    "bank", "bar", "cafe", "car_wash", "charging_station", "childcare", "cinema", "clinic", "dentist", "doctors",
    "fast_food", "fuel", "ice_cream", "kindergarten", "pharmacy", "post_office", "pub", "restaurant", "veterinary",
}  # fmt: skip
EMPTY = {
    "barn", "bridge", "bunker", "carport", "construction", "container", "cowshed", "farm_auxiliary", "garage",
    "garages", "greenhouse", "hangar", "hut", "no", "parking", "roof", "ruins", "service", "shed", "silo", "stable",
    "storage_tank", "tower", "transformer_tower", "utility",
}  # fmt: skip
# A building that says no more than "yes" is most often a home.
HOMES = {
    "apartments", "block", "bungalow", "detached", "dormitory", "farm", "house", "residential",
    "semidetached_house", "terrace", "yes",
}  # fmt: skip
USUAL_LEVELS, FLATS_LEVELS, METRES_PER_LEVEL, MOST_LEVELS = 2, 4, 3.2, 170
SMALLEST_FOOTPRINT = 25  # square metres; less is a shed
SAME_SHOP_METRES = 30  # a shop is often mapped twice, as a point and as its building


class Shop(NamedTuple):
    kind: str
    brand: str  # or its name, or nothing
    street: str
    x: float
    y: float


class Buildings(NamedTuple):
    points: Floats
    floor_area: Floats  # square metres, over all levels
    home: Bools


class Places(NamedTuple):
    shops: list[Shop]
    buildings: Buildings

    @property
    def kinds(self) -> dict[str, int]:
        """How many there are of each, the commonest first."""
        return dict(Counter(shop.kind for shop in self.shops).most_common())

    def brands(self, kind: str) -> dict[str, int]:
        return dict(Counter(shop.brand for shop in self.shops if shop.kind == kind and shop.brand).most_common())

    def within(self, low: Floats, high: Floats) -> "Places":
        """Those between a south-west and a north-east corner."""

        def inside(points: Floats) -> Bools:
            return np.asarray(((points >= low) & (points <= high)).all(axis=-1))

        kept = inside(self.buildings.points)
        shops = [shop for shop in self.shops if inside(np.array([shop.x, shop.y]))]
        return Places(
            shops, Buildings(self.buildings.points[kept], self.buildings.floor_area[kept], self.buildings.home[kept])
        )


def read_places(source: Source, on_progress: Progress = quietly) -> Places:
    from osmium.filter import KeyFilter

    on_progress(0, "Reading the shops")
    points = (node for node in source.nodes(KeyFilter("shop", "amenity")) if node.location.valid())
    shops = [shop for node in points if (shop := _shop(node.tags, node.lon, node.lat))]
    on_progress(0.4, "Reading the buildings")
    buildings = []
    for tags, centre, footprint in _areas(source):
        if shop := _shop(tags, *centre):
            shops.append(shop)
        if (kind := tags.get("building", "no")) not in EMPTY and footprint >= SMALLEST_FOOTPRINT:
            buildings.append((*centre, footprint * _levels(tags), kind in HOMES))
    table = np.array(buildings, dtype=float).reshape(-1, 4)
    return Places(_distinct(shops), Buildings(table[:, :2], table[:, 2], table[:, 3] > 0))


def _shop(tags: Mapping[str, str], x: float, y: float) -> Shop | None:
    kind = tags.get("amenity") if tags.get("amenity") in AMENITIES else tags.get("shop")
    if kind is None or kind in ("yes", "no", "vacant"):
        return None
    brand = tags.get("brand") or tags.get("name") or ""
    return Shop(kind.replace("_", " "), brand.strip(), tags.get("addr:street") or "", round(x, 6), round(y, 6))


def _distinct(shops: list[Shop]) -> list[Shop]:
    kept: dict[tuple[str, str], list[Shop]] = {}
    for shop in shops:
        twins = kept.setdefault((shop.kind, shop.brand), [])
        scale = _metres_per_degree(shop.y)
        if not shop.brand or all(
            np.hypot(*scale * (own.x - shop.x, own.y - shop.y)) > SAME_SHOP_METRES for own in twins
        ):
            twins.append(shop)
    return [shop for twins in kept.values() for shop in twins]


def _areas(source: Source) -> Iterator[tuple[Any, tuple[float, float], float]]:
    """Each outline's tags, its centre, and its area in square metres. One with a courtyard is a relation of ways."""
    from osmium.filter import IdFilter, KeyFilter

    for way in source.ways(KeyFilter("building", "shop", "amenity")):
        ring = source.course(way)
        if len(ring) > 3 and not np.isnan(ring).any():
            x, y = ((ring - ring[0]) * _metres_per_degree(ring[0, 1])).T
            yield way.tags, tuple(ring[:-1].mean(axis=0).tolist()), abs(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2
    blocks = [
        (dict(relation.tags), [member.ref for member in relation.members if member.type == "w" and member.ref > 0])
        for relation in source.objects("RELATION", KeyFilter("building", "shop", "amenity"))
        if relation.tags.get("type") == "multipolygon"
    ]
    wanted = {way for _, ways in blocks for way in ways}
    courses = {way.id: source.course(way) for way in source.ways(IdFilter(wanted))} if wanted else {}
    whole = {way: shapely.LineString(own) for way, own in courses.items() if len(own) > 1 and not np.isnan(own).any()}
    for tags, ways in blocks:
        shape = shapely.build_area(shapely.union_all([whole[way] for way in ways if way in whole]))
        if not shape.is_empty:
            yield tags, (shape.centroid.x, shape.centroid.y), shape.area * _metres_per_degree(shape.centroid.y).prod()


def _levels(tags: Mapping[str, str]) -> float:
    for name, per_level in (("building:levels", 1), ("height", METRES_PER_LEVEL)):
        if number := re.match(r"[0-9]{1,3}(\.[0-9]+)?", tags.get(name) or ""):
            return min(max(round(float(number[0]) / per_level), 1), MOST_LEVELS)
    return FLATS_LEVELS if tags.get("building") in ("apartments", "office") else USUAL_LEVELS


def _metres_per_degree(latitude: float) -> Floats:
    return METRES_PER_DEGREE * np.array([np.cos(np.radians(latitude)), 1])
