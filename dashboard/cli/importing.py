"""`rivalmap import`."""

from argparse import Namespace
from collections.abc import Mapping

import engine
from dashboard.cli.inputs import pairs
from dashboard.cli.output import tell
from dashboard.cli.roads import on_roads
from engine.errors import InputError, some_of
from engine.formats.files import read_file
from engine.formats.importing.importer import Request, import_tables
from engine.formats.importing.sources import read_table
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Table


def run(arguments: Namespace) -> None:
    paths = {kind: path for kind in ROLES_OF if (path := getattr(arguments, kind))}
    sheets = pairs((word if "=" in word else f"any={word}" for word in arguments.sheet), "--sheet")
    if unknown := sheets.keys() - {"any", *paths}:
        raise InputError(f"--sheet names {some_of(unknown)}, but the tables are {some_of(paths)}.")
    tables = {
        kind: read_table(read_file(path), kind, sheet=sheets.get(kind, sheets.get("any")), encoding=arguments.encoding)
        for kind, path in paths.items()
    }
    request = Request(
        tables,
        columns=_columns(pairs(arguments.column, "--column"), tables),
        coordinates=arguments.coordinates,
        decimal=arguments.decimal,
        swap=arguments.swap,
        as_placed=arguments.as_placed,
        unreachable=arguments.missing == "unreachable",
    )
    scenario, notes = import_tables(request, drop_faulty=arguments.drop_bad_rows)
    scenario = on_roads(scenario, arguments, notes)
    engine.save(scenario, arguments.output)
    for note in [*notes, f"Wrote {arguments.output}."]:
        tell(note)


def _columns(chosen: Mapping[str, str], tables: Mapping[str, Table]) -> dict[str, dict[str, str | None]]:
    """A bare role applies to each table that has both the role and the column; TABLE.ROLE to one."""
    columns: dict[str, dict[str, str | None]] = {kind: {} for kind in tables}
    for name, header in sorted(chosen.items(), key=lambda pair: "." in pair[0]):
        only, _, role = name.rpartition(".")
        kinds = [kind for kind in tables if role in ROLES_OF[kind] and only in ("", kind)]
        if not kinds:
            known = some_of((f"{kind}.{role}" for kind in tables for role in ROLES_OF[kind]), 40)
            raise InputError(f"--column {name} is not a role in these tables. The roles are {known}.")
        for kind in [kind for kind in kinds if not header or tables[kind].find(header)] or kinds:
            columns[kind][role] = header or None
    return columns
