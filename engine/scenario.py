"""The market that every model reads: validated once, immutable afterwards."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Annotated, Any, Final, Literal, Self

from pydantic import Field, TypeAdapter, model_validator

from engine.basics import limits
from engine.basics.fields import Amount, Frozen, Label, Name, Number, Positive, added, sets_added_field
from engine.basics.matrix import Matrix
from engine.basics.road_map import RoadMap
from engine.errors import InputError, some_of, validated
from engine.settings import SETTINGS, Models

FORMAT: Final = 2

Layer = Literal["clients", "sites", "rivals"]
DemandKind = Literal["fixed", "linear", "quadratic", "exponential"]
Travel = Literal["car", "bike", "foot"]
LAYERS: tuple[Layer, ...] = ("clients", "sites", "rivals")

_ANYTHING: TypeAdapter[Any] = TypeAdapter(Any)


class Place(Frozen):
    """A named point. It may lack coordinates only where a matrix gives the distances."""

    id: Name
    x: Number | None = None
    y: Number | None = None
    extra: dict[str, str] = Field(default_factory=dict, description="The user's other columns, as typed.")


class Client(Place):
    weight: Amount = 1.0
    budget: Amount | None = None
    zone: Name | None = None


class DesignOverride(Frozen):
    attractiveness: Amount | None = None
    cost: Amount | None = None


class Site(Place):
    """An `existing` site is a store of ours that is open today, at its `price`, with the `sales` observed there."""

    fixed_cost: Amount = 0.0
    zone: Name | None = None
    status: Literal["candidate", "existing", "required", "forbidden"] = "candidate"
    designs: dict[str, DesignOverride] = Field(default_factory=dict)
    attractiveness: Amount = added(1.0)
    price: Amount | None = added(None)
    sales: Amount | None = added(None)


class Rival(Place):
    attractiveness: Amount = 1.0
    price: Amount | None = None


class Zone(Frozen):
    """Demand follows a curve, and the search sets the price; or it is `fixed` at the clients' weights and `price`."""

    id: Name
    demand: DemandKind = "linear"
    scale: Positive | None = added(None)
    slope: Positive | None = added(None)
    price: Amount = added(0.0)

    @property
    def fixed(self) -> bool:
        return self.demand == "fixed"

    @property
    def curve(self) -> tuple[float, float]:
        """The scale and the slope of a zone that is not fixed."""
        assert self.scale
        assert self.slope
        return self.scale, self.slope

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        given = [name for name in ("scale", "slope") if getattr(self, name) is not None]
        if self.fixed and given:
            raise ValueError(f"fixed demand is the clients' weights, so it takes no {' or '.join(given)}.")
        if not self.fixed and (lacking := [name for name in ("scale", "slope") if name not in given]):
            raise ValueError(f"{self.demand} demand needs a {' and a '.join(lacking)}. Fixed demand needs neither.")
        if not self.fixed and self.price:
            raise ValueError(f"with {self.demand} demand the search sets the price. Only fixed demand takes one.")
        return self


class Point(Frozen):
    x: Number
    y: Number


class Units(Frozen):
    """Labels only: nothing is converted."""

    distance: Label = Field("", title="Distance", description="Such as km or min.")
    money: Label = Field("", title="Money", description="Such as CHF or $.")
    demand: Label = Field("", title="Demand", description="What the clients' weights count, such as people or tonnes.")


class Names(Frozen):
    us: Label = Field("", title="Our name")
    rival: Label = Field("", title="The rival's name")


class Invented(Frozen):
    """Values that Rivalmap made up: one field of one part of the scenario, by the ids that `records` gives."""

    part: Literal["clients", "sites", "rivals", "zones", "plant", "designs", "settings"]
    field: Name
    values: dict[str, float | str]


class Trips(Frozen):
    """How clients travel on roads."""

    travel: Travel = Field("car", title="Travel")
    speed: Annotated[Number, Field(ge=0.05, le=20)] = Field(
        1.0, title="Speed factor", description="1 is an empty road. At 0.5, every trip takes twice as long."
    )
    cutoff: Positive | None = Field(None, title="Cut-off", description="Minutes. A longer trip is out of reach.")


class Roads(Trips):
    """The streets on which the scenario's tables of distances were measured, in minutes from client to store."""

    source: str = Field("", description="The name of the file that they came from.")
    network: RoadMap


class Estimated(Frozen):
    """The points whose distances were estimated from the rest of the scenario's own table."""

    clients: tuple[Name, ...] = ()
    sites: tuple[Name, ...] = ()
    rivals: tuple[Name, ...] = ()


TABLES: dict[Layer, str] = {"sites": "distances", "rivals": "rival_distances"}
ROW_TYPES: dict[Layer, type[Place]] = {"clients": Client, "sites": Site, "rivals": Rival}


class Scenario(Frozen):
    format: Literal[1, 2] = Field(description="It rises by itself once the scenario holds something newer.")
    name: str = "Untitled"
    description: str = ""
    coordinates: Literal["plane", "lonlat"] = "plane"
    metric: Literal["euclidean", "rounded"] = "euclidean"
    clients: Annotated[tuple[Client, ...], Field(max_length=limits.POINTS)]
    sites: Annotated[tuple[Site, ...], Field(max_length=limits.POINTS)] = ()
    rivals: Annotated[tuple[Rival, ...], Field(max_length=limits.POINTS)] = ()
    zones: tuple[Zone, ...] = ()
    plant: Point | None = None
    distances: Matrix | None = Field(None, description="Sites by clients.")
    rival_distances: Matrix | None = Field(None, description="Rivals by clients.")
    outlines: tuple[tuple[tuple[Number, Number], ...], ...] = Field((), description="Rings drawn as a backdrop.")
    models: Models = Models()
    units: Units = Units()
    names: Names = Names()
    invented: tuple[Invented, ...] = ()
    roads: Roads | None = added(None)
    estimated: Estimated = added(Estimated())

    def replace(self, **changes: Any) -> Self:
        """A validated copy with other values in the named fields."""
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        return validated(type(self), fields | changes, "That change cannot be made")

    def settings(self, model: str) -> Any:
        return getattr(self.models, model) or SETTINGS[model]()

    def with_settings(self, model: str, changes: Mapping[str, Any]) -> Self:
        return self.replace(models=self.models_with(model, changes))

    def models_with(self, model: str, changes: Mapping[str, Any]) -> Models:
        kind = SETTINGS[model]
        if unknown := changes.keys() - kind.model_fields.keys():
            raise InputError(
                f"The {model} model has no setting {some_of(sorted(unknown))}. It has {', '.join(kind.model_fields)}."
            )
        titles = ", ".join(filter(None, (kind.model_fields[name].title for name in changes)))
        settings = validated(kind, dict(self.settings(model)) | dict(changes), titles or f"The {model} settings")
        return self.models.model_copy(update={model: settings})

    def layer(self, name: Layer) -> tuple[Place, ...]:
        return getattr(self, name)

    def records(self, part: str) -> dict[str, Frozen]:
        """One part's records by id. Settings go by their model's name, and the plant by its own."""
        if part == "settings":
            return {model: self.settings(model) for model in SETTINGS}
        if part == "plant":
            return {"plant": self.plant} if self.plant else {}
        return {row.id: row for row in getattr(self.settings("design") if part == "designs" else self, part)}

    @cached_property
    def standing(self) -> tuple[Site, ...]:
        """Our stores that are open today."""
        return tuple(site for site in self.sites if site.status == "existing")

    @cached_property
    def located(self) -> bool:
        """Whether every point has coordinates."""
        return all(place.x is not None for name in LAYERS for place in self.layer(name))

    def fingerprint(self, model: str, fields: Iterable[str]) -> str:
        """Equal for two scenarios that agree on the model's settings and on `fields`, such as "clients weight"."""
        parts = [self.settings(model).model_dump_json(), *(self._digest(name) for name in fields)]
        return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]

    @cached_property
    def _digests(self) -> dict[str, str]:
        return {}

    def _digest(self, field: str) -> str:
        if field not in self._digests:
            name, *parts = field.split()
            value = getattr(self, name)
            if isinstance(value, Matrix):
                self._digests[field] = value.digest
            else:
                only: Any = {"__all__": {"id", "x", "y", *parts}} if parts else None
                text = _ANYTHING.dump_json(value, include=only, exclude_defaults=True)
                self._digests[field] = hashlib.sha256(text).hexdigest()
        return self._digests[field]

    @model_validator(mode="after")
    def _settle(self) -> Self:
        """A value stops being invented when it changes, by whatever way, and the format follows the content."""
        marks = (mark.model_copy(update={"values": self._unchanged(mark)}) for mark in self.invented)
        vars(self)["invented"] = tuple(mark for mark in marks if mark.values)
        if self.estimated != Estimated():
            vars(self)["estimated"] = Estimated(**{layer: self._still_estimated(layer) for layer in LAYERS})
        if self.format == 1 and self._needs_format_2():
            vars(self)["format"] = 2
        return self

    def _unchanged(self, mark: Invented) -> dict[str, float | str]:
        records = self.records(mark.part)
        return {
            name: value for name, value in mark.values.items() if getattr(records.get(name), mark.field, None) == value
        }

    def _still_estimated(self, layer: Layer) -> tuple[str, ...]:
        tabled = any(getattr(self, table) for rows, table in TABLES.items() if layer in (rows, "clients"))
        marked = set(getattr(self.estimated, layer) if tabled and not self.roads else ())
        return tuple(place.id for place in self.layer(layer) if place.id in marked)

    def _needs_format_2(self) -> bool:
        return (
            (self.units, self.names, self.invented) != (Units(), Names(), ())
            or (self.roads, self.estimated) != (None, Estimated())
            or any(settings.needs_format_2 for _, settings in self.models if settings)
            or any(site.status == "existing" or sets_added_field(site) for site in self.sites)
            or any(zone.fixed for zone in self.zones)
            or any(table.has_gaps for table in (self.distances, self.rival_distances) if table)
        )

    @model_validator(mode="after")
    def _check_ids(self) -> Self:
        for name in (*LAYERS, "zones"):
            counts = Counter(row.id for row in getattr(self, name))
            if repeated := [row_id for row_id, count in counts.items() if count > 1]:
                raise ValueError(f"{name} repeat the id {some_of(repeated)}. Each needs its own.")
        return self

    @model_validator(mode="after")
    def _check_matrices(self) -> Self:
        for rows, field in TABLES.items():
            matrix, wanted = getattr(self, field), (len(getattr(self, rows)), len(self.clients))
            if matrix is not None and matrix.values.shape != wanted:
                height, width = matrix.values.shape
                raise ValueError(
                    f"{field} has {height} rows of {width} values, but needs a row for each of the "
                    f"{wanted[0]} {rows} and a value for each of the {wanted[1]} clients."
                )
        return self

    @model_validator(mode="after")
    def _check_roads(self) -> Self:
        if not self.roads:
            return self
        if self.coordinates != "lonlat" or not self.located:
            raise ValueError("on roads, every point needs a longitude and a latitude.")
        for rows, field in TABLES.items():
            if self.clients and self.layer(rows) and getattr(self, field) is None:
                raise ValueError(f"there are roads, but no {field} measured on them. Import the road file again.")
        return self

    @model_validator(mode="after")
    def _check_coordinates(self) -> Self:
        for name in LAYERS:
            for number, place in enumerate(self.layer(name), start=1):
                if problem := self._misplaced(place.x, place.y):
                    raise ValueError(f"{name}, row {number} ({place.id}) {problem}")
        if self.plant and (problem := self._misplaced(self.plant.x, self.plant.y)):
            raise ValueError(f"the plant {problem}")
        return self

    def _misplaced(self, x: float | None, y: float | None) -> str | None:
        if x is None and y is None:
            return None if self.distances else "has no x and y, and there is no matrix of distances."
        if x is None or y is None:
            return f"has no {'x' if x is None else 'y'}."
        if self.coordinates == "lonlat" and not (abs(y) <= 90 and -180 <= x <= 360):
            return f"has longitude {x:g} and latitude {y:g}, which is not on Earth. Are they swapped?"
        return None
