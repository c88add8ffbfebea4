"""What goes into an import and what comes out. Each answer to a question is both a button and a flag."""

import shlex
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from engine.formats.tables.table import Fault, Table
from engine.scenario import Scenario

# A role's column, or None for "the table has no such column".
Columns = Mapping[str, str | None]

# How the command line says each field of a Request.
_FLAGS = {
    "columns": "--column {table}.{key}={value}",
    "coordinates": "--coordinates {value}",
    "swap": "--swap {value}",
    "as_placed": "--as-placed",
    "unreachable": "--missing unreachable",
    "decimals": "--decimal {table}.{key}={value}",
    "headerless": "--no-header {value}",
    "statuses": "--status {key}={value}",
    "blanks": "--blank {table}.{key}={value}",
    "totals": "--totals {value}",
    "down": "--down {value}",
    "units": "--unit {key}={value}",
    "candidates": "--candidates {value}",
}


class Choice(NamedTuple):
    """Something that the user can say about a table: a value for a Request's field, or for one `key` of it."""

    label: str
    table: str
    setting: str
    value: Any = True
    key: str = ""

    @property
    def flag(self) -> str:
        parts = {"table": self.table, "key": self.key, "value": "" if self.value is None else self.value}
        return shlex.join(word.format(**parts) for word in _FLAGS[self.setting].split())


class Question(NamedTuple):
    text: str
    choices: Sequence[Choice] = ()

    def __str__(self) -> str:
        """For a reader with no button to press."""
        return " ".join([self.text, *(f"{choice.label} ({choice.flag})." for choice in self.choices)])


class UnansweredError(Exception):
    """The import cannot go on until a question is answered."""

    def __init__(self, text: str, choices: Sequence[Choice] = ()) -> None:
        self.question = Question(text, choices)


@dataclass(frozen=True)
class Request:
    """The tables, and what the user has said about them. Whatever is not said is worked out or asked.

    With a `base`, its other layers and its settings stay, and the tables replace only their own layers.
    """

    tables: Mapping[str, Table]
    columns: Mapping[str, Columns] = field(default_factory=dict)
    coordinates: str | None = None
    decimal: str | None = None
    swap: Collection[str] = ()  # layers whose two coordinates change places; "rows" for the single rows that need it
    as_placed: bool = False  # far points are right
    base: Scenario | None = None
    unreachable: bool = False  # what a pair with no distance is
    decimals: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by table and column
    crs: Mapping[str, str] = field(default_factory=dict)  # by table, for those that state none
    headerless: Collection[str] = ()  # the tables that were read with no header
    statuses: Mapping[str, str] = field(default_factory=dict)  # the meaning of the owner's words; "*" for all others
    blanks: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # what a blank counts, by table and role
    totals: str | None = None  # "keep" or "drop" what looks like a total
    down: str | None = None  # the layer down the side of a matrix
    units: Mapping[str, str] = field(default_factory=dict)  # a distance of "m:km" is converted
    candidates: str | None = None  # sites to make up: "grid" or "clients", with a count as in "grid:50"

    def answered(self, choice: Choice) -> Self:
        held, value = getattr(self, choice.setting), choice.value
        if choice.setting in ("columns", "decimals", "blanks"):
            value = {**held, choice.table: {**held.get(choice.table, {}), choice.key: value}}
        elif isinstance(held, Mapping):
            value = {**held, choice.key: value}
        elif choice.setting in ("swap", "headerless"):
            value = (*held, value)
        return replace(self, **{choice.setting: value})


@dataclass
class Reading:
    """What the tables hold. `scenario` lacks the rows with `faults`, and may be used once no `questions` are open.

    `cures` would keep faulty rows, and `loss` says what goes with them otherwise. `offers` need no answer.
    """

    scenario: Scenario | None = None
    tables: dict[str, Table] = field(default_factory=dict)  # as used: joined, and without totals
    columns: dict[str, dict[str, str | None]] = field(default_factory=dict)
    statuses: dict[str, str] = field(default_factory=dict)  # what each of the owner's words was taken for
    questions: list[Question] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    cures: list[Question] = field(default_factory=list)
    loss: str = ""
    offers: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    whereabouts: str = ""
    unplaced: bool = False  # a layer's table has no positions, and needs some
