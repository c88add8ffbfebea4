"""TSPLIB's tours and CVRPLIB's deliveries, each as one zone whose plant stands on its only depot."""

import math
import re
from pathlib import PurePath
from typing import Any

from engine.basics import limits
from engine.basics.wording import round_number
from engine.errors import InputError, bullet_list, some_of
from engine.formats.benchmarks.sections import Sections, plain_number, split_sections

ZONE = "all"

_SECTION = re.compile(r"^[ \t]*[A-Z_]+_SECTION\b", re.MULTILINE | re.IGNORECASE)
_SOLOMON = re.compile(r"^[ \t]*CUST NO\..*READY TIME", re.MULTILINE)
_TOUR = {"NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION"}
_DELIVERIES = {"CAPACITY", "DEMAND_SECTION", "DEPOT_SECTION"}
# These say nothing about which plans are allowed, or what they cost.
_HARMLESS = {
    "DISPLAY_DATA_TYPE",
    "DISPLAY_DATA_SECTION",
    "NODE_COORD_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "BEST_KNOWN",
    "OPTIMUM",
}
_MEANINGS = {
    "TIME_WINDOW_SECTION": "time windows",
    "SERVICE_TIME": "service times",
    "SERVICE_TIME_SECTION": "service times",
    "RELEASE_TIME_SECTION": "release times",
    "EDGE_WEIGHT_SECTION": "an explicit matrix of distances",
    "EDGE_DATA_SECTION": "a list of allowed edges",
    "FIXED_EDGES_SECTION": "fixed edges",
    "DISTANCE": "a limit on each route's distance",
    "VEHICLES_MAX_DISTANCE": "a limit on each route's distance",
    "VEHICLES_MAX_DURATION": "a limit on each route's duration",
    "VEHICLES": "a limit on the number of vehicles",
    "CAPACITY_SECTION": "vehicles of several sizes",
    "BACKHAUL_SECTION": "pickups",
    "PICKUP_AND_DELIVERY_SECTION": "pickups",
    "PRIZE_SECTION": "optional clients",
}

Nodes = dict[str, dict[str, Any]]


def is_tsplib(content: str) -> bool:
    start = content[:10_000].replace("\r", "\n")
    return bool(_SECTION.search(start) or _SOLOMON.search(start))


def read_tsplib(content: str, name: str) -> dict[str, Any]:
    if _SOLOMON.search(content[:10_000]):
        raise InputError(f"{name} is in Solomon's format, with time windows, which Rivalmap does not honour.")
    file = split_sections(content, name)
    kind = (file.header.get("TYPE") or ("CVRP" if "DEMAND_SECTION" in file.lines else "TSP")).upper()
    _refuse_what_is_not_honoured(file, kind)
    nodes = _nodes(file)
    depot, own = _deliveries(file, nodes) if kind == "CVRP" else _tour(nodes)
    return {
        "format": 1,
        "name": file.header.get("NAME") or PurePath(name).stem,
        "description": " ".join(file.comments),
        "metric": "rounded",
        "sites": [nodes[depot]],
        "plant": {"x": nodes[depot]["x"], "y": nodes[depot]["y"]},
    } | own


def _refuse_what_is_not_honoured(file: Sections, kind: str) -> None:
    # A tour has no rules that a header could add, so there an unknown line is a remark.
    known = _TOUR | _HARMLESS | (file.header.keys() - _MEANINGS.keys() - _DELIVERIES if kind == "TSP" else _DELIVERIES)
    problems = [
        f"{key} gives {_MEANINGS[key]}, which Rivalmap does not honour. Remove it to plan without."
        if key in _MEANINGS
        else f"{key:.40} is nothing that Rivalmap honours in a file of TYPE {kind:.20}. Remove it to plan without."
        for key in (*file.header, *file.lines)
        if key not in known and not (key in _MEANINGS and plain_number(file.header.get(key, "")) == 0)
    ]
    if kind not in ("TSP", "CVRP"):
        problems.append(f"TYPE is {kind:.40}, and Rivalmap reads only TSP and CVRP.")
    if (metric := file.header.get("EDGE_WEIGHT_TYPE") or "missing").upper() != "EUC_2D":
        problems.append(f"EDGE_WEIGHT_TYPE is {metric:.40}, and Rivalmap reads only EUC_2D.")
    if len(depots := _depots(file)) > 1:
        problems.append(f"DEPOT_SECTION lists several depots ({some_of(depots):.60}), and Rivalmap serves from one.")
    if problems:
        raise InputError(bullet_list(file.file, problems))


def _depots(file: Sections) -> list[str]:
    return [word for line in file.lines.get("DEPOT_SECTION", ()) for word in line.words if word != "-1"]


def _nodes(file: Sections) -> Nodes:
    limits.require_at_most(limits.POINTS, len(file.lines.get("NODE_COORD_SECTION", ())), "nodes", file.file)
    points = file.numbers("NODE_COORD_SECTION", 2, "a node's number, x and y")
    announced = file.header.get("DIMENSION")
    if not points or (announced is not None and plain_number(announced) != len(points)):
        raise InputError(f"{file.file} announces {announced or 'some':.20} nodes, but has {len(points)}.")
    return {node: {"id": node, "x": x, "y": y, "zone": ZONE} for node, (x, y) in points.items()}


def _tour(nodes: Nodes) -> tuple[str, dict[str, Any]]:
    """The file has no demand. The invented curve peaks at a price of 1, with a revenue of about twice a good tour."""
    clients = list(nodes.values())
    width, height = (max(c[axis] for c in clients) - min(c[axis] for c in clients) for axis in "xy")
    revenue = round_number(1.5 * math.sqrt(len(clients) * width * height) + 4 * max(width, height) or 1)
    curve = {"scale": 2 * revenue, "slope": revenue}
    return clients[0]["id"], {
        "clients": clients,
        "zones": [{"id": ZONE, "demand": "linear", **curve}],
        "models": {"routing": {}},
        "invented": [{"part": "zones", "field": field, "values": {ZONE: value}} for field, value in curve.items()],
    }


def _deliveries(file: Sections, nodes: Nodes) -> tuple[str, dict[str, Any]]:
    demands = {
        node: own[0] for node, own in file.numbers("DEMAND_SECTION", 1, "a node's number and its demand").items()
    }
    capacity, depots = plain_number(file.header.get("CAPACITY", "")), _depots(file)
    if not capacity or capacity < 0:
        given = file.header.get("CAPACITY") or "missing"
        raise InputError(f"{file.file}: CAPACITY should be a number above 0, but is {given:.40}.")
    if not depots:
        raise InputError(f"{file.file} names no depot. Give its node's number in a DEPOT_SECTION.")
    depot = depots[0]
    if strays := [node for node in (depot, *demands) if node not in nodes]:
        raise InputError(f"{file.file}: node {some_of(strays):.60} is not in the NODE_COORD_SECTION.")
    if unknown := [node for node in nodes if node not in demands and node != depot]:
        raise InputError(f"{file.file}: node {some_of(unknown):.60} is not in the DEMAND_SECTION.")
    if demands.get(depot):
        raise InputError(
            f"{file.file}: the depot, node {depot:.20}, has a demand of {demands[depot]:g}. It should be 0."
        )
    return depot, {
        "clients": [point | {"weight": demands[node]} for node, point in nodes.items() if node != depot],
        "zones": [{"id": ZONE, "demand": "fixed"}],
        "models": {"routing": {"vehicle_capacity": capacity}},
    }
