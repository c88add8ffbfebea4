"""Who may use a street or pass a barrier, and how fast they go. The rules and speeds follow OSRM's default profiles."""

from collections.abc import Callable
from typing import NamedTuple

from engine.basics.road_map import Rule, Street
from engine.formats.osm.tags import (
    Tags,
    access_of,
    directions,
    duration_seconds,
    first,
    is_under,
    speed_limit,
    street_of,
    table,
)
from engine.scenario import Travel

DIRECTIONS = ("forward", "backward")
FERRY_SPEED = 5.0
SIGNAL_SECONDS = 2.0


class Passage(NamedTuple):
    """How a way is travelled. Speeds are in km/h, and 0 where it is closed."""

    forward: float
    backward: float
    street: Street
    rules: int
    seconds: float  # for the whole way, where a timetable gives them; otherwise 0


class Profile(NamedTuple):
    words: str
    speed: Callable[[Tags, str], float]  # on a way, in one of the DIRECTIONS
    stops_at: Callable[[Tags], bool]  # a node
    vehicles: tuple[str, ...]  # what it is called in turn restrictions; none apply to a walker
    margin_km: float  # the least that is read around the market, for detours


def passage(tags: Tags, travel: Travel) -> Passage | None:
    """None if the way is closed in both directions."""
    if "impassable" in (tags.get("status"), tags.get("smoothness")) or tags.get("impassable") == "yes":
        return None
    if tags.get("highway") in ("construction", "proposed", "abandoned", "razed"):
        return None
    forward, backward = (PROFILES[travel].speed(tags, direction) for direction in DIRECTIONS)
    if not forward and not backward:
        return None
    street, access = street_of(tags), access_of(tags, _CAR_KEYS) if travel == "car" else ""
    no_stopping = (
        street in (Street.MOTORWAY, Street.FERRY)
        or tags.get("tunnel", "no") not in ("no", "building_passage")
        or (street is Street.SERVICE and access == "private")
    )
    rules = Rule.NO_STOPPING.value * no_stopping + Rule.NO_THROUGH.value * (access in _LOCAL)
    timed = street is Street.FERRY or tags.get("bridge") == "movable"
    return Passage(forward, backward, street, rules, duration_seconds(tags.get("duration", "")) if timed else 0)


def is_gate(tags: Tags, travel: Travel) -> bool:
    """Whether there is a wait at this node: a gate that does not say who may pass is likely to be shut."""
    return travel == "car" and tags.get("barrier") in ("gate", "lift_gate") and not access_of(tags, _CAR_KEYS)


def _goes(tags: Tags, direction: str, keys: tuple[str, ...], *, implied: bool = True) -> bool:
    """Whether one-way rules allow it. Roundabouts and motorways are one-way unless they say otherwise."""
    usually = implied and (tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway")
    return directions(first(tags, keys) or ("yes" if usually else "no"))[DIRECTIONS.index(direction)]


_CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")
_CAR_ONEWAY_KEYS = ("oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
_LIMIT_KEYS = ("maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type")
_NO_CARS = {"no", "agricultural", "forestry", "emergency", "psv", "bus", "taxi", "military", "official"}
_LOCAL = {"private", "delivery", "destination", "customers", "permit", "residents"}
_CAR_SPEEDS = table(
    {
        90: "motorway",
        85: "trunk",
        65: "primary",
        55: "secondary",
        45: "motorway_link",
        40: "trunk_link tertiary",
        30: "primary_link",
        25: "secondary_link unclassified residential",
        20: "tertiary_link",
        15: "service",
        10: "living_street",
    }
)
_CAR_CAPS: dict[str, dict[str, float]] = {
    "surface": table(
        {
            80: "cement compacted fine_gravel",
            60: "paving_stones metal bricks",
            40: "grass wood sett grass_paver gravel unpaved ground dirt pebblestone tartan",
            30: "cobblestone clay",
            20: "earth stone rocky sand",
            10: "mud",
        }
    ),
    "tracktype": {"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20},
    "smoothness": {"intermediate": 80, "bad": 40, "very_bad": 20, "horrible": 10, "very_horrible": 5},
}
_CAR_SIZE = {"maxheight": 2.0, "maxwidth": 1.9, "maxweight": 2.0}
_CARS_PASS = "no entrance gate lift_gate cattle_grid border_control toll_booth sally_port height_restrictor arch"
_SHARE_OF_LIMIT = 0.8


def _car_speed(tags: Tags, direction: str) -> float:
    access, highway = access_of(tags, _CAR_KEYS, direction), tags.get("highway", "")
    if (
        access in _NO_CARS
        or (access in _LOCAL and highway not in _CAR_SPEEDS)
        or highway == "steps"
        or tags.get("area") == "yes"
        or tags.get("oneway") == "reversible"
        or tags.get("service") == "emergency_access"
        or tags.get("construction", "no") not in ("no", "widening", "minor")
        or any(key in tags and is_under(tags[key], least) for key, least in _CAR_SIZE.items())
        or not _goes(tags, direction, _CAR_ONEWAY_KEYS)
    ):
        return 0
    if route := {"ferry": FERRY_SPEED, "shuttle_train": 10}.get(tags.get("route", "")):
        return route
    usual = _CAR_SPEEDS.get(highway, 10 if access and highway else 0)  # a track that is open to cars says so
    if not usual:
        return 0
    speed = _SHARE_OF_LIMIT * speed_limit(first(tags, _LIMIT_KEYS, direction))
    speed = speed or (5 if tags.get("bridge") == "movable" else usual)
    return min(speed, *(caps.get(tags.get(key, ""), speed) for key, caps in _CAR_CAPS.items()))


def _stops_cars(tags: Tags) -> bool:
    if access := access_of(tags, _CAR_KEYS):
        return access in _NO_CARS
    barrier = tags.get("barrier", "no")
    if barrier == "kerb":
        return tags.get("kerb") not in ("lowered", "flush") and tags.get("highway") != "crossing"
    return barrier not in _CARS_PASS.split() and tags.get("bollard") != "rising"


_FOOT_KEYS = ("foot", "access")
_SIDEWALK_KEYS = ("sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right")
_NOT_PUBLIC = {"no", "private", "agricultural", "forestry", "delivery"}
_WALLS = ("yes", "wall", "fence")
_TOWN_STREETS = (
    "primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential road "
    "living_street service"
)
_WALKED = {*_TOWN_STREETS.split(), "track", "path", "steps", "pedestrian", "platform", "footway", "pier"}
WALKED_TOO = (("railway", "platform"), ("amenity", "parking"), ("man_made", "pier"))
_FOOT_CAPS = table({3.75: "fine_gravel gravel pebblestone", 2.5: "mud sand"})
_WALKING = 5.0


def _foot_speed(tags: Tags, direction: str) -> float:
    access = access_of(tags, _FOOT_KEYS, direction)
    if access in _NOT_PUBLIC or not _goes(tags, direction, ("oneway:foot",), implied=False):
        return 0
    if access == "use_sidepath" or (not access and any(tags.get(key) == "separate" for key in _SIDEWALK_KEYS)):
        return 0  # the pavement is a way of its own
    if tags.get("route") == "ferry":
        return FERRY_SPEED
    usual = tags.get("highway") in _WALKED or any(tags.get(key) == value for key, value in WALKED_TOO)
    if tags.get("motorroad") == "yes" or not (usual or (access and "highway" in tags)):
        return 0
    return _FOOT_CAPS.get(tags.get("surface", ""), _WALKING)


def _stops_walkers(tags: Tags) -> bool:
    access = access_of(tags, _FOOT_KEYS)
    return access in _NOT_PUBLIC if access else tags.get("barrier") in _WALLS


_BIKE_KEYS = ("bicycle", "vehicle", "access")
_CYCLING, _PUSHING = 15.0, 4.0
_BIKE_SPEEDS = table({_CYCLING: f"cycleway {_TOWN_STREETS}", 13: "path", 12: "track"})
_BIKE_CAPS = table(
    {
        10: "wood metal cobblestone:flattened paving_stones compacted fine_gravel ground",
        9: "sett",
        8: "dirt",
        7: "cobblestone",
        6: "unpaved gravel pebblestone grass_paver earth grass",
        3: "mud sand woodchips",
    }
)


def _bike_speed(tags: Tags, direction: str) -> float:
    """Where it may not be ridden, as against a one-way street, a bike is pushed."""
    access, highway = access_of(tags, _BIKE_KEYS, direction), tags.get("highway", "")
    if access in _NOT_PUBLIC or access == "use_sidepath" or tags.get("motorroad") == "yes":
        return 0
    if tags.get("route") == "ferry":
        return FERRY_SPEED
    invited = access in ("yes", "permissive", "designated") and highway not in ("", "steps")
    speed = _BIKE_SPEEDS.get(highway, _CYCLING * invited)
    contraflow = any(tags.get(f"cycleway{side}", "").startswith("opposite") for side in ("", ":left", ":right"))
    if not speed or access == "dismount" or not (contraflow or _goes(tags, direction, ("oneway:bicycle", "oneway"))):
        pushed = (speed or highway in _WALKED) and tags.get("foot") != "no" and tags.get("junction") != "roundabout"
        speed = (2 if highway == "steps" else _PUSHING) if pushed else 0
    return min(speed, _BIKE_CAPS.get(tags.get("surface", ""), speed), speed_limit(tags.get("maxspeed", "")) or speed)


def _stops_bikes(tags: Tags) -> bool:
    if access := access_of(tags, _BIKE_KEYS):
        return access in _NOT_PUBLIC and tags.get("highway") != "crossing"
    return tags.get("barrier") in _WALLS


PROFILES: dict[Travel, Profile] = {
    "car": Profile("by car", _car_speed, _stops_cars, ("motorcar", "motor_vehicle", "vehicle"), margin_km=10),
    "bike": Profile("by bike", _bike_speed, _stops_bikes, (), margin_km=6),
    "foot": Profile("on foot", _foot_speed, _stops_walkers, (), margin_km=4),
}
