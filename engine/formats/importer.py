"""From users' tables to a scenario. The dashboard and `rivalmap import` both come through here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from engine.errors import InputError, bullet_list, some_of, validated
from engine.formats.columns import Columns, guess_columns, names_degrees
from engine.formats.points import Points, read_points
from engine.formats.roles import ROLES, ROLES_OF
from engine.formats.table import Fault, Table
from engine.scenario import FORMAT, LAYERS, Layer, Scenario

MOST_FAULTS_LISTED = 200


@dataclass(frozen=True)
class Request:
    """The tables, and what the user has said about them. Whatever is not said is worked out or asked.

    With a `base`, its other layers and its settings stay, and the tables replace only their own layers.
    """

    tables: Mapping[str, Table]
    columns: Mapping[str, Columns] = field(default_factory=dict)
    coordinates: str | None = None
    decimal: str | None = None
    drop_faulty: bool = False
    base: Scenario | None = None


@dataclass
class Reading:
    """What the tables hold. `scenario` has the usable rows; `accepted` says whether it may be used."""

    scenario: Scenario | None = None
    columns: dict[str, Columns] = field(default_factory=dict)
    questions: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def import_tables(request: Request) -> tuple[Scenario, list[str]]:
    """The scenario and notes on how it was read. Raises InputError with all that stands in the way."""
    reading = read_tables(request)
    obstacles = list(reading.questions)
    if reading.faults and not (request.drop_faulty and reading.scenario):
        listed = bullet_list(
            "The tables cannot be used as they are", list(map(str, reading.faults)), MOST_FAULTS_LISTED
        )
        obstacles.append(f"{listed}\nMend those rows, or leave them out with --drop-bad-rows.")
    if obstacles or reading.scenario is None:
        raise InputError("\n".join(obstacles))
    return reading.scenario, [*reading.notes, *(f"Left out {fault}" for fault in reading.faults)]


def read_tables(request: Request) -> Reading:
    reading = Reading()
    layers = [layer for layer in LAYERS if layer in request.tables]
    for layer in layers:
        _choose_columns(request, layer, reading)
    if reading.questions:
        return reading
    try:
        coordinates = _coordinates(request, reading)
        points = {
            layer: read_points(request.tables[layer], layer, reading.columns[layer], request.decimal)
            for layer in layers
        }
        for layer in layers:
            reading.faults += points[layer].faults
        reading.scenario = _assemble(request, coordinates, points)
    except InputError as error:
        reading.questions.append(str(error))
    return reading


def _choose_columns(request: Request, layer: Layer, reading: Reading) -> None:
    table = request.tables[layer]
    columns, doubts = guess_columns(table, ROLES_OF[layer], request.columns.get(layer, {}))
    reading.columns[layer] = columns
    reading.questions += doubts.values()
    if missing := [axis for axis in "xy" if columns[axis] is None and axis not in doubts]:
        reading.questions.append(
            f"{table.name} has no column that is clearly {' or '.join(missing)} (or longitude and latitude). "
            f"It has {some_of(filter(None, table.header), 30)}. Choose one (--column {missing[0]}=NAME)."
        )
    found = ", ".join(f"{role} = {column}" for role, column in columns.items() if column is not None)
    reading.notes += [*table.notes, f"{table.name}: {len(table.rows):,} rows of {layer}, with {found}."]
    if layer == "clients" and columns["weight"] is None:
        reading.notes.append(f"{table.name} has no {ROLES['weight'].title.lower()} column, so each client counts 1.")


def _coordinates(request: Request, reading: Reading) -> str:
    kept = request.base and any(request.base.layer(layer) for layer in LAYERS if layer not in request.tables)
    if request.coordinates:
        return request.coordinates
    in_degrees = {
        request.tables[layer].name: names_degrees(reading.columns[layer])
        for layer in LAYERS
        if layer in request.tables and reading.columns[layer]["x"]
    }
    if request.base and kept:
        if request.base.coordinates == "lonlat" or not any(in_degrees.values()):
            return request.base.coordinates
        in_degrees["the scenario on screen"] = False
    if len(set(in_degrees.values())) > 1:
        degrees, flat = (some_of(name for name in in_degrees if in_degrees[name] is kind) for kind in (True, False))
        raise InputError(
            f"{degrees} has longitude and latitude, but {flat} has x and y. "
            "Say which they all are (--coordinates lonlat or plane)."
        )
    return "lonlat" if any(in_degrees.values()) else "plane"


def _assemble(request: Request, coordinates: str, points: Mapping[Layer, Points]) -> Scenario:
    for layer, found in points.items():
        if not found.records:
            raise InputError(f"No row of {request.tables[layer].name} can be used.")
    fields: dict[str, Any] = {layer: list(found.records.values()) for layer, found in points.items()}
    fields["coordinates"] = coordinates
    if request.base:
        return request.base.replace(**fields)
    if "clients" not in fields:
        raise InputError("A new scenario needs a table of clients.")
    name = PurePath(request.tables["clients"].name).stem
    return validated(Scenario, {"format": FORMAT, "name": name} | fields, name)
