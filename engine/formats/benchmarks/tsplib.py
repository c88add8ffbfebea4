"""TSPLIB files of type EUC_2D, as one zone whose plant and depot stand on the first node."""

import math
import re
from pathlib import PurePath
from typing import Any

from engine.basics import limits
from engine.basics.wording import round_number
from engine.errors import InputError
from engine.formats.tables.numbers import parse_number

_SECTION = re.compile(r"^[ \t]*(NODE_COORD_SECTION|EDGE_WEIGHT_SECTION)", re.MULTILINE | re.IGNORECASE)


def is_tsplib(content: str) -> bool:
    return bool(_SECTION.search(content[:10_000].replace("\r", "\n")))


def read_tsplib(content: str, name: str) -> dict[str, Any]:
    lines = enumerate(content.splitlines(), start=1)
    header = {}
    for _, line in lines:
        if _SECTION.match(line):
            break
        key, _, value = line.partition(":")
        header[key.strip().upper()] = value.strip()
    for key, wanted in (("TYPE", "TSP"), ("EDGE_WEIGHT_TYPE", "EUC_2D")):
        if (found := header.get(key, "TSP" if key == "TYPE" else "missing")).upper() != wanted:
            raise InputError(f"{name}: {key} is {found:.40}, and Rivalmap reads only {wanted}.")
    clients: list[dict[str, Any]] = []
    for number, line in lines:
        words = line.split()
        if words and words[0].upper() == "EOF":
            break
        if words:
            point = [None if "," in word else parse_number(word, ".") for word in words[1:]]
            if len(point) != 2 or None in point:
                raise InputError(f"{name}, line {number} should hold a node's number, x and y, but is “{line:.60}”.")
            clients.append({"id": words[0], "x": point[0], "y": point[1], "zone": "all"})
            limits.require_at_most(limits.POINTS, len(clients), "nodes or more", name)
    if not clients or header.get("DIMENSION", str(len(clients))) != str(len(clients)):
        raise InputError(f"{name} announces {header.get('DIMENSION', 'some'):.20} nodes, but has {len(clients)}.")
    # The file has no demand. This curve peaks at a price of 1, with a revenue of about twice a good tour.
    width, height = (max(c[axis] for c in clients) - min(c[axis] for c in clients) for axis in "xy")
    revenue = round_number(1.5 * math.sqrt(len(clients) * width * height) + 4 * max(width, height) or 1)
    return {
        "format": 1,
        "name": header.get("NAME") or PurePath(name).stem,
        "description": f"{header.get('COMMENT', '')} The demand curve is invented.".strip(),
        "metric": "rounded",
        "clients": clients,
        "sites": clients[:1],
        "plant": {"x": clients[0]["x"], "y": clients[0]["y"]},
        "zones": [{"id": "all", "demand": "linear", "scale": 2 * revenue, "slope": revenue}],
        "models": {"routing": {}},
    }
