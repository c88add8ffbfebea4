"""A road network as it is stored: arrays of whole numbers, which save as one packed text and compare by it.

A *link* is a stretch of street between two junctions. It gives two *arcs*: 2 * link runs the way its points are
listed, and 2 * link + 1 runs back.
"""

import base64
import zlib
from enum import IntEnum, IntFlag
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic_core import core_schema

from engine.basics import limits
from engine.basics.arrays import Ints

PER_DEGREE = 1_000_000  # positions are good to a decimetre
PER_MINUTE = 6_000  # times are whole hundredths of a second, so that sums are exact in any order
CLOSED = -1


class Street(IntEnum):
    MOTORWAY = 0
    MAIN = 1
    SECONDARY = 2
    MINOR = 3
    SERVICE = 4
    PATH = 5
    FERRY = 6


class Rule(IntFlag):
    NO_STOPPING = 1  # no trip starts or ends here: a motorway, a tunnel, a ferry
    NO_THROUGH = 2  # only for trips that start or end here
    GATE_AT_START = 4
    GATE_AT_END = 8


class Water(IntEnum):
    RIVER = 0
    SHORE = 1
    ISLAND = 2  # a hole in the last shore before it


class RoadArrays(NamedTuple):
    """Each `…_sizes` cuts the array after it into runs."""

    box: Ints  # the south-west and north-east corners of what was read
    link_sizes: Ints
    link_points: Ints  # longitude and latitude
    junctions: Ints  # each link's first and last
    times: Ints  # each link's two arcs', or CLOSED
    streets: Ints
    rules: Ints
    ban_sizes: Ints
    ban_arcs: Ints  # sequences of arcs that no trip may follow
    water_kinds: Ints
    water_sizes: Ints
    water_points: Ints


_PAIRED = {"box", "link_points", "junctions", "times", "water_points"}
_STEPPED = {"link_points", "junctions", "water_points"}  # neighbours are alike, so their differences pack well


class RoadMap:
    def __init__(self, text: str) -> None:
        try:
            self.arrays = _unpacked(text)
            sound = _is_sound(self.arrays)
        except (ValueError, zlib.error):
            sound = False
        if not sound:
            raise ValueError("the stored streets are damaged. Import the road file again.")
        self.text = text

    @classmethod
    def of(cls, arrays: RoadArrays) -> Self:
        parts = [
            np.diff(values, axis=0, prepend=0) if name in _STEPPED else values
            for name, values in arrays._asdict().items()
        ]
        numbers = np.concatenate([[part.size for part in parts], *(part.ravel() for part in parts)]).astype("<i4")
        planes = numbers.view(np.uint8).reshape(-1, 4).T  # the high bytes, which hardly vary, come together
        return cls(base64.b64encode(zlib.compress(planes.tobytes())).decode())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RoadMap) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (self.text,)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda text: text if isinstance(text, cls) else cls(str(text)),
            serialization=core_schema.plain_serializer_function_ser_schema(lambda road_map: road_map.text),
        )


def _unpacked(text: str) -> RoadArrays:
    stream, count = zlib.decompressobj(), len(RoadArrays._fields)
    data = stream.decompress(base64.b64decode(text, validate=True), limits.UNPACKED_BYTES)
    numbers = np.frombuffer(data, np.uint8).reshape(4, -1).T.copy().view("<i4").ravel().astype(np.int64)
    sizes, body = numbers[:count], numbers[count:]
    if not stream.eof or len(sizes) < count or sizes.min() < 0 or sizes.sum() != len(body):
        raise ValueError
    parts = dict(zip(RoadArrays._fields, np.split(body, np.cumsum(sizes)[:-1]), strict=True))
    parts |= {name: parts[name].reshape(-1, 2) for name in _PAIRED}
    return RoadArrays(**parts | {name: parts[name].cumsum(axis=0) for name in _STEPPED})


def _is_sound(arrays: RoadArrays) -> bool:
    def within(values: Ints, low: Any, high: Any) -> bool:
        return bool(((values >= low) & (values <= high)).all())

    def cut(sizes: Ints, items: Ints, least: Any) -> bool:
        return bool((sizes >= least).all() and sizes.sum() == len(items))

    links, earth = len(arrays.link_sizes), np.array([180, 90]) * PER_DEGREE
    return (
        0 < links <= limits.ROAD_LINKS
        and len(arrays.box) == 2
        and all(len(own) == links for own in (arrays.junctions, arrays.times, arrays.streets, arrays.rules))
        and all(within(own, -earth, earth) for own in (arrays.box, arrays.link_points, arrays.water_points))
        and cut(arrays.link_sizes, arrays.link_points, 2)
        and within(arrays.junctions, 0, 2 * links)
        and arrays.times.min() >= CLOSED
        and arrays.times.max(axis=1).min() > CLOSED
        and within(arrays.streets, 0, max(Street))
        and within(arrays.rules, 0, sum(Rule))
        and cut(arrays.ban_sizes, arrays.ban_arcs, 2)
        and within(arrays.ban_arcs, 0, 2 * links - 1)
        and len(arrays.water_kinds) == len(arrays.water_sizes)
        and within(arrays.water_kinds, 0, max(Water))
        and cut(arrays.water_sizes, arrays.water_points, np.where(arrays.water_kinds == Water.RIVER, 2, 4))
    )
