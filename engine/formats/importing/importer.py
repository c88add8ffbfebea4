"""From users' tables to a scenario. The dashboard and `rivalmap import` both come through here."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.basics.wording import counted
from engine.errors import InputError, bullet_list, some_of, validated
from engine.formats.importing import distances
from engine.formats.importing.columns import Columns, guess_columns, guess_site_columns, names_degrees
from engine.formats.importing.points import as_id, read_points
from engine.formats.importing.swaps import suspects
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Fault, Table
from engine.market import Market, edits
from engine.market.roads import strays_in_words
from engine.scenario import FORMAT, LAYERS, Layer, Scenario

MOST_FAULTS_LISTED = 200
ON_SCREEN = "the scenario on screen"


@dataclass(frozen=True)
class Request:
    """The tables, and what the user has said about them. Whatever is not said is worked out or asked.

    With a `base`, its other layers and its settings stay, and the tables replace only their own layers.
    `swap` names layers whose two coordinates are to change places; `as_placed` says that far points are right.
    With `unreachable`, that is what a pair with no distance is.
    """

    tables: Mapping[str, Table]
    columns: Mapping[str, Columns] = field(default_factory=dict)
    coordinates: str | None = None
    decimal: str | None = None
    swap: Collection[str] = ()
    as_placed: bool = False
    base: Scenario | None = None
    unreachable: bool = False


@dataclass
class Reading:
    """What the tables hold. `scenario` lacks the rows with `faults`, and may be used once no `questions` are open."""

    scenario: Scenario | None = None
    columns: dict[str, dict[str, str | None]] = field(default_factory=dict)
    questions: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    swaps: list[str] = field(default_factory=list)
    lacks_pairs: bool = False  # the table of distances leaves some pairs out
    doubts_positions: bool = False  # some rows were left out only for lying far from the rest


def import_tables(request: Request, *, drop_faulty: bool = False) -> tuple[Scenario, list[str]]:
    """The scenario and notes on how it was read. Raises InputError with all that stands in the way."""
    reading = read_tables(request)
    obstacles, faults = list(reading.questions), [str(fault) for fault in reading.faults]
    if faults and not (drop_faulty and reading.scenario):
        if reading.lacks_pairs and not request.unreachable:
            obstacles.append(
                "If a pair with no distance is out of reach, say so (--missing unreachable) to keep its client."
            )
        obstacles.append(
            bullet_list("Mend these rows, or leave them out (--drop-bad-rows)", faults, MOST_FAULTS_LISTED)
        )
    if obstacles or reading.scenario is None:
        raise InputError("\n".join(obstacles))
    return reading.scenario, [*reading.notes, *(f"Left out: {fault}" for fault in faults)]


def read_tables(request: Request) -> Reading:
    importer = _Importer(request)
    try:
        importer.run()
    except InputError as error:
        importer.reading.questions.append(str(error))
    return importer.reading


class _Importer:
    def __init__(self, request: Request) -> None:
        self.request, self.reading = request, Reading()
        self.tables = {layer: request.tables[layer] for layer in LAYERS if layer in request.tables}
        self._off_earth = False
        self.layout: distances.Layout | None = None
        # Each layer's usable rows, by their number in its file.
        self.records: dict[Layer, dict[int, dict[str, Any]]] = {
            layer: dict(enumerate(map(dict, request.base.layer(layer) if request.base else ()), start=1))
            for layer in LAYERS
        }

    def run(self) -> None:
        request, reading = self.request, self.reading
        for layer, table in self.tables.items():
            guess = guess_site_columns if layer == "sites" else guess_columns
            reading.columns[layer], doubts = guess(table, ROLES_OF[layer], request.columns.get(layer, {}))
            reading.questions += doubts.values()
        if "distances" in request.tables:
            self._match_ids(request.tables["distances"])
        for layer in self.tables:
            self._review_columns(layer)
        if reading.questions:
            return
        for layer, table in self.tables.items():
            columns = reading.columns[layer]
            columns = columns | {"x": columns["y"], "y": columns["x"]} if layer in request.swap else columns
            self.records[layer], faults = read_points(table, layer, columns, request.decimal)
            reading.faults += faults
        coordinates = self._coordinates()
        if coordinates == "lonlat":
            for layer in self.tables:
                self._check_geography(layer)
        matrices = self._matrices(self.layout) if self.layout else {}
        if not (reading.swaps and self._off_earth):
            reading.scenario = self._assemble({"coordinates": coordinates} | matrices)
            reading.notes += Market(reading.scenario).warnings

    def _name(self, layer: Layer) -> str:
        return self.tables[layer].name if layer in self.tables else ON_SCREEN

    def _drop(self, layer: Layer, row: int, role: str, what: str) -> None:
        column = self.reading.columns.get(layer, {}).get(role) or ""
        self.reading.faults.append(Fault(self._name(layer), row, column, what))
        del self.records[layer][row]

    def _id_choices(self, layer: Layer) -> dict[str, set[str]]:
        """The guessed id column first, then, unless the user chose it, any other that could serve."""
        if layer not in self.tables:
            return {"id": {record["id"] for record in self.records[layer].values()}} if self.records[layer] else {}
        table, guess = self.tables[layer], self.reading.columns[layer]["id"]
        taken = set(self.reading.columns[layer].values())
        others = (
            []
            if self.request.columns.get(layer, {}).get("id")
            else [name for name in table.header if name not in taken]
        )
        return {name: set(map(as_id, table.column(name))) for name in [*filter(None, [guess]), *others]} or {"": set()}

    def _match_ids(self, table: Table) -> None:
        choices = {layer: self._id_choices(layer) for layer in LAYERS}
        chosen = self.request.columns.get("distances", {})
        self.layout = layout = distances.find_layout(table, chosen, choices["sites"], choices["clients"] or {"": set()})
        named = (layout.suppliers, layout.clients, layout.value) if layout.value else (None, None, None)
        self.reading.columns["distances"] = dict(zip(ROLES_OF["distances"], named, strict=True))
        for layer in self.tables:
            labels = layout.labels(layout.clients if layer == "clients" else layout.suppliers)
            column, shared = distances.best_match(choices[layer], labels)
            if shared:
                self.reading.columns[layer]["id"] = column
        self.reading.notes += [*table.notes, layout.describe()]

    def _review_columns(self, layer: Layer) -> None:
        table, columns, reading = self.tables[layer], self.reading.columns[layer], self.reading
        missing = [axis for axis in "xy" if columns[axis] is None]
        if missing and not (self.layout and len(missing) == 2):
            reading.questions.append(
                f"{table.name} has no column that is clearly {' or '.join(missing)} (or longitude and latitude). "
                f"It has {some_of(filter(None, table.header), 30)}. Choose one (--column {missing[0]}=NAME)."
            )
        found = ", ".join(f"{role} = {column}" for role, column in columns.items() if column is not None)
        reading.notes += [*table.notes, f"{table.name}: {len(table.rows):,} rows of {layer}, with {found}."]
        if layer == "clients" and columns["weight"] is None:
            reading.notes.append(f"{table.name} has no weight column, so each client counts 1.")

    def _coordinates(self) -> str:
        base = self.request.base
        degrees = {
            self._name(layer): names_degrees(self.reading.columns[layer])
            for layer in self.tables
            if self.reading.columns[layer]["x"]
        }
        if base and any(self.records[layer] for layer in LAYERS if layer not in self.tables):
            if base.coordinates == "lonlat":
                return base.coordinates
            degrees[ON_SCREEN] = False
        if not self.request.coordinates and len(set(degrees.values())) > 1:
            round_, flat = (some_of(name for name in degrees if degrees[name] is kind) for kind in (True, False))
            raise InputError(
                f"{round_} has longitude and latitude, but {flat} has x and y. "
                "Say which they all are (--coordinates lonlat or plane)."
            )
        if degrees and not any(degrees.values()) and not self.request.coordinates:
            self.reading.notes.append(
                "x and y are taken as a flat plane. If they are degrees, say so (--coordinates lonlat)."
            )
        return self.request.coordinates or ("lonlat" if any(degrees.values()) else "plane")

    def _points(self, layer: Layer) -> Floats:
        rows = self.records[layer].values()
        return np.array([(row["x"], row["y"]) for row in rows if row.get("x") is not None]).reshape(-1, 2)

    def _check_geography(self, layer: Layer) -> None:
        points, name, reading = self._points(layer), self._name(layer), self.reading
        if not len(points):
            return
        impossible, far, swapped = suspects(points, self._points("clients"))
        swapped &= impossible | (not self.request.as_placed)
        if swapped.mean() > 0.5:
            self._off_earth |= bool(impossible.any())
            evidence = (
                "its latitudes go beyond 90"
                if impossible.any()
                else "it lies far from the clients, but close if swapped"
            )
            otherwise = "" if impossible.any() else ", or the clients' (--swap clients), or keep them (--as-placed)"
            reading.questions.append(
                f"{name} seems to have latitude and longitude swapped: {evidence}. "
                f"Swap them (--swap {layer}){otherwise}."
            )
            reading.swaps += [layer] if impossible.any() or "clients" not in self.tables else [layer, "clients"]
            return
        for row, (x, y), off_earth, mended in zip(list(self.records[layer]), points, impossible, swapped, strict=True):
            reading.doubts_positions |= bool(mended and not off_earth)
            if off_earth or mended:
                what = f"longitude {x:g}, latitude {y:g} is {'not on Earth' if off_earth else 'far from the rest'}"
                self._drop(layer, row, "y", what + (". They seem swapped in this row." if mended else "."))
        if (remote := int((far & ~swapped & ~impossible).sum())) and not self.request.as_placed:
            reading.notes.append(f"{name} has points far from most clients ({remote} of {len(points)}). Check the map.")

    def _matrices(self, layout: distances.Layout) -> dict[str, Any]:
        records, source = self.records, layout.table.name
        labels = layout.labels(layout.suppliers)
        rivals = {record["id"] for record in records["rivals"].values()}
        if "sites" not in self.tables and not records["sites"]:
            records["sites"] = dict(enumerate(({"id": name} for name in labels if name not in rivals), start=1))
            self.reading.notes.append(f"The sites are those that {source} names, and have no coordinates.")
        sides: list[Layer] = ["sites"]
        if rivals & set(labels) - {record["id"] for record in records["sites"].values()}:
            sides.append("rivals")
        suppliers = [(layer, row, record["id"]) for layer in sides for row, record in records[layer].items()]
        clients = [(row, record["id"]) for row, record in records["clients"].items()]
        ids = [name for *_, name in suppliers]
        if len(set(ids)) < len(ids):
            raise InputError(f"Sites and rivals share ids, so {source} cannot tell them apart. Rename them.")
        matrix, faults, unknown, absent = distances.measure(
            layout, ids, [name for _, name in clients], self.request.decimal
        )
        self.reading.faults += faults
        if unknown:
            self.reading.notes.append(
                f"{source} also has ids that are not in use, and were passed over: {some_of(unknown)}."
            )
        listed = np.asarray(~np.isnan(matrix).all(axis=1))
        self._settle_absent(matrix, absent & listed[:, None], [name for _, name in clients], source)
        complete = ~np.isnan(matrix[listed]).any(axis=0)
        for layer, row, name in (suppliers[at] for at in np.flatnonzero(~listed)):
            self._drop(layer, row, "id", f"{source} has no distances for {name}.")
        for at in np.flatnonzero(~complete):
            lacking = some_of(ids[supplier] for supplier in np.flatnonzero(np.isnan(matrix[:, at]) & listed))
            self._drop("clients", clients[at][0], "id", f"{source} has no distance from {lacking} to {clients[at][1]}.")
        ours, theirs = np.split(matrix[listed][:, complete], [len(records["sites"])])
        return {"distances": ours, "rival_distances": theirs if len(theirs) else None}

    def _settle_absent(self, matrix: Floats, absent: Bools, clients: list[str], source: str) -> None:
        self.reading.lacks_pairs = bool(absent.any())
        if self.request.unreachable and absent.any():
            matrix[absent] = np.inf
            cut_off = [clients[at] for at in np.flatnonzero(~np.isfinite(matrix).any(axis=0))]
            self.reading.notes.append(
                f"{source} has no distance for {counted(int(absent.sum()), 'pair')}, taken as unreachable."
                + (f" No store reaches {some_of(cut_off)}." if cut_off else "")
            )

    def _assemble(self, fields: dict[str, Any]) -> Scenario:
        base = self.request.base
        for layer in LAYERS:
            if not self.records[layer] and (layer in self.tables or (self.layout and layer != "rivals")):
                raise InputError(f"No {layer[:-1]} of {self._name(layer)} can be used.")
            fields[layer] = list(self.records[layer].values())
        outlines = [
            ring
            for layer, table in self.tables.items()
            for row in self.records[layer]
            for ring in table.outlines.get(row, ())
        ]
        if base is None:
            if "clients" not in self.tables:
                raise InputError("A new scenario needs a table of clients.")
            name = PurePath(self._name("clients")).stem
            return validated(Scenario, {"format": FORMAT, "name": name, "outlines": outlines} | fields, name)
        fields["outlines"] = outlines or (() if "clients" in self.tables else base.outlines)
        if "distances" in fields:
            fields |= self._leaving_roads(base)
        elif base.roads:
            return self._on_roads(base, fields)
        for matrix, rows in (("distances", "sites"), ("rival_distances", "rivals")):
            if getattr(base, matrix) and matrix not in fields and self.tables.keys() & {"clients", rows}:
                fields[matrix] = None
                self.reading.notes.append(
                    f"The old table of the {rows}' distances does not cover the new points, and goes."
                )
        return base.replace(**fields)

    def _leaving_roads(self, base: Scenario) -> dict[str, Any]:
        """A new table of distances takes the place of the roads, and of any estimates."""
        if not base.roads:
            return {"estimated": {}}
        self.reading.notes.append(f"The table of distances takes the place of the roads from {base.roads.source}.")
        return {"roads": None, "units": dict(base.units) | {"distance": ""}}

    def _on_roads(self, base: Scenario, fields: dict[str, Any]) -> Scenario:
        if fields.get("coordinates", base.coordinates) != "lonlat":
            raise InputError("This scenario is measured on roads, so its points need a longitude and a latitude.")
        scenario = edits.with_points(base, **fields)
        self.reading.notes += filter(None, ["The new points are measured on the roads.", strays_in_words(scenario)])
        return scenario
