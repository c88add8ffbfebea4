"""`rivalmap import`."""

import re
from argparse import Namespace
from collections.abc import Collection, Iterable, Mapping

import engine
from dashboard.cli.inputs import open_document, pairs
from dashboard.cli.output import tell
from dashboard.cli.roads import on_roads
from engine.errors import InputError, some_of
from engine.formats.files import read_file
from engine.formats.importing.importer import import_tables
from engine.formats.importing.request import Request
from engine.formats.importing.sources import read_table
from engine.formats.tables.numbers import parse_number
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Table

FILLABLE = ("weight", "budget", "fixed_cost", "attractiveness", "price", "sales")


def run(arguments: Namespace) -> None:
    scenario, notes = import_tables(request_from(arguments), drop_faulty=arguments.drop_bad_rows)
    scenario = on_roads(scenario, arguments, notes)
    engine.save(scenario, arguments.output)
    for note in [*notes, f"Wrote {arguments.output}."]:
        tell(note)


def request_from(arguments: Namespace) -> Request:
    paths = {kind: path for kind in ROLES_OF if (path := getattr(arguments, kind))}
    sheets = _by_table(arguments.sheet, "--sheet", paths)
    # A system's own definition, such as +proj=utm, has equals signs too.
    systems = _by_table((own if re.match(r"\w+=", own) else f"any={own}" for own in arguments.crs), "--crs", paths)
    headerless = () if arguments.no_header is None else tuple(arguments.no_header or paths)
    _require_tables(headerless, "--no-header", paths)
    tables = {
        kind: read_table(
            read_file(path),
            kind,
            sheet=sheets.get(kind),
            encoding=arguments.encoding,
            crs=systems.get(kind),
            header=kind not in headerless,
        )
        for kind, path in paths.items()
    }
    decimal, decimals = _decimals(arguments.decimal, tables)
    return Request(
        tables,
        columns=_columns(pairs(arguments.column, "--column"), tables),
        coordinates=arguments.coordinates,
        decimal=decimal,
        swap=tuple(arguments.swap),
        as_placed=arguments.as_placed,
        base=open_document(arguments.into).scenario if arguments.into else None,
        unreachable=arguments.missing == "unreachable",
        decimals=decimals,
        crs=systems,
        headerless=headerless,
        statuses=_from_the_right(arguments.status, "--status"),
        blanks=_blanks(pairs(arguments.blank, "--blank")),
        totals=arguments.totals,
        down=arguments.down,
        units=pairs((word if "=" in word else f"distance={word}" for word in arguments.unit), "--unit"),
        candidates=arguments.candidates,
    )


def _require_tables(names: Iterable[str], flag: str, kinds: Collection[str]) -> None:
    if unknown := [name for name in names if name not in kinds]:
        raise InputError(f"{flag} names {some_of(unknown)}, but the tables are {some_of(kinds)}.")


def _by_table(words: Iterable[str], flag: str, kinds: Collection[str]) -> dict[str, str]:
    """TABLE=VALUE is for one table, and a bare VALUE for all the others."""
    said = pairs((word if "=" in word else f"any={word}" for word in words), flag)
    _require_tables(said.keys() - {"any"}, flag, kinds)
    return {kind: value for kind in kinds if (value := said.get(kind, said.get("any")))}


def _from_the_right(words: Iterable[str], flag: str) -> dict[str, str]:
    """NAME=VALUE, where the name is the user's own text and may hold an equals sign."""
    split = [word.rpartition("=") for word in words]
    if wrong := ["".join(parts) for parts in split if not parts[0]]:
        raise InputError(f"{flag} takes NAME=VALUE, not “{wrong[0]}”.")
    return {name.strip(): value.strip() for name, _, value in split}


def _columns(chosen: Mapping[str, str], tables: Mapping[str, Table]) -> dict[str, dict[str, str | None]]:
    """A bare role applies to each table that has both the role and the column; TABLE.ROLE to one."""
    columns: dict[str, dict[str, str | None]] = {}
    for name, header in sorted(chosen.items(), key=lambda pair: "." in pair[0]):
        only, _, role = name.rpartition(".")
        kinds = [kind for kind in ROLES_OF if role in ROLES_OF[kind] and only in ("", kind)]
        # A joined table may bring the column to a layer of the scenario that is added to.
        kinds = [kind for kind in kinds if kind in tables] or (kinds[:1] if "join" in tables else [])
        if not kinds:
            known = some_of((f"{kind}.{role}" for kind in tables for role in ROLES_OF[kind]), 40)
            raise InputError(f"--column {name} is not a role in these tables. The roles are {known}.")
        having = [kind for kind in kinds if not header or (kind in tables and tables[kind].find(header))]
        for kind in having or kinds:
            columns.setdefault(kind, {})[role] = header or None
    return columns


def _decimals(words: list[str], tables: Mapping[str, Table]) -> tuple[str | None, dict[str, dict[str, str]]]:
    """The mark of all columns, and those of HEADER or TABLE.HEADER."""
    said = _from_the_right((word for word in words if "=" in word), "--decimal")
    general = [word for word in words if "=" not in word]
    if wrong := {*said.values(), *general} - {".", ","}:
        raise InputError(f"--decimal takes a point or a comma, not “{min(wrong)}”.")
    marks: dict[str, dict[str, str]] = {}
    for name, mark in said.items():
        only, _, header = name.partition(".")
        if only not in ROLES_OF or not header:
            only, header = "", name
        having = [kind for kind, table in tables.items() if table.find(header) or header == kind == "distances"]
        if not having:
            raise InputError(f"--decimal names {header}, which is no column of these tables.")
        for kind in [only] if only else ROLES_OF if "join" in having else having:
            marks.setdefault(kind, {})[header] = mark
    return general[-1] if general else None, marks


def _blanks(said: Mapping[str, str]) -> dict[str, dict[str, float]]:
    blanks: dict[str, dict[str, float]] = {}
    for name, word in said.items():
        only, _, role = name.rpartition(".")
        kinds = [kind for kind, roles in ROLES_OF.items() if role in roles and role in FILLABLE and only in ("", kind)]
        if not kinds or (filler := parse_number(word, ".")) is None or filler < 0:
            raise InputError(f"--blank takes one of {', '.join(FILLABLE)} and a number from 0 up, not “{name}={word}”.")
        for kind in kinds:
            blanks.setdefault(kind, {})[role] = filler
    return blanks
