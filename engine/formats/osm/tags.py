"""Reading OpenStreetMap's tags: what they mean whatever the way of travel."""

import re
from collections.abc import Iterable, Mapping

from engine.basics.road_map import Street

Tags = Mapping[str, str]

MILE = 1.609
_OPENNESS = ("yes", "designated", "permissive", "destination", "customers", "delivery", "private")
_STREETS = {
    Street.MOTORWAY: "motorway",
    Street.MAIN: "trunk primary",
    Street.SECONDARY: "secondary tertiary",
    Street.MINOR: "unclassified residential living_street road pedestrian",
    Street.SERVICE: "service",
}
_STREET_OF = {highway: street for street, highways in _STREETS.items() for highway in highways.split()}


def table(groups: Mapping[float, str]) -> dict[str, float]:
    """{40: "gravel dirt"} as {"gravel": 40, "dirt": 40}."""
    return {name: value for value, names in groups.items() for name in names.split()}


# Limits that are given by name, in km/h: a country's own, and otherwise the usual one.
_NAMED_LIMITS = table(
    {
        7: "de:living_street",
        20: "ru:living_street",
        50: "urban",
        60: "ru:urban by:urban za:urban",
        70: "be-vlg:rural",
        80: "ch:rural dk:rural fr:rural nl:rural no:rural",
        90: "rural",
        60 * MILE: "nsl_single",
        100: "at:rural de:rural pl:rural za:rural at:trunk ch:trunk nl:trunk ro:trunk",
        110: "trunk no:motorway ru:motorway by:motorway",
        70 * MILE: "nsl_dual gb:motorway uk:motorway",
        120: "ch:motorway be:motorway",
        130: "motorway",
        140: "none pl:motorway",
    }
)


def first(tags: Tags, keys: Iterable[str], direction: str = "") -> str:
    """The value of the first key that is there. One for the `direction` comes before the plain one."""
    for key in keys:
        if value := (direction and tags.get(f"{key}:{direction}")) or tags.get(key):
            return value
    return ""


def access_of(tags: Tags, keys: Iterable[str], direction: str = "") -> str:
    """Of several values, such as agricultural;destination, the one that lets the most through."""
    values = first(tags, keys, direction).replace(" ", "").split(";")
    return values[0] if len(values) == 1 else next((own for own in _OPENNESS if own in values), values[0])


def street_of(tags: Tags) -> Street:
    if tags.get("route") in ("ferry", "shuttle_train"):
        return Street.FERRY
    return _STREET_OF.get(tags.get("highway", "").removesuffix("_link"), Street.PATH)


def speed_limit(text: str) -> float:
    """In km/h, or 0 if the text gives none."""
    if found := re.match(r"[0-9]{1,3}", text):
        return int(found[0]) * (MILE if "mph" in text else 1)
    return _NAMED_LIMITS.get(text.lower()) or _NAMED_LIMITS.get(text.lower().rpartition(":")[2], 0)


def is_under(text: str, least: float) -> bool:
    """Whether a limit in metres or tonnes is below `least`."""
    found = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?[mt]?", text)
    return bool(found and 0 < float(found[1]) < least)


def duration_seconds(text: str) -> float:
    """From minutes, h:mm, h:mm:ss or PT1H30M; 0 if it is none of them."""
    found = (
        re.fullmatch(r"()([0-9]{1,4})()", text)
        or re.fullmatch(r"([0-9]{1,3}):([0-9]{1,2})(?::([0-9]{1,2}))?", text)
        or re.fullmatch(r"PT(?:([0-9]{1,3})H)?(?:([0-9]{1,4})M)?(?:([0-9]{1,5})S)?", text)
    )
    return sum(int(part or 0) * unit for part, unit in zip(found.groups(), (3600, 60, 1), strict=True)) if found else 0


def directions(oneway: str) -> tuple[bool, bool]:
    """Whether a `oneway` value lets traffic go forward, and backward."""
    return oneway != "-1", oneway not in ("yes", "1", "true")
