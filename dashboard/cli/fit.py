"""`rivalmap fit`."""

import json
from argparse import Namespace

from dashboard.cli.inputs import open_document, pairs
from dashboard.cli.output import printable, table, tell
from engine.errors import InputError, some_of
from engine.formats.document import Document, dump_document
from engine.formats.files import read_file, write_file
from engine.formats.importing.sources import read_table
from engine.formats.importing.visits import Visits, read_visits
from engine.formats.tables.roles import VISIT_ROLES
from engine.scenario import Scenario
from engine.studies.fitting import fit
from engine.studies.fitting.applying import applied, unused_by_game
from engine.studies.fitting.summary import summarize


def run(arguments: Namespace) -> None:
    document = open_document(arguments.file)
    scenario = document.scenario
    found = fit(scenario, _visits(arguments, scenario), arguments.decay)
    summary = summarize(scenario, found)
    if arguments.json:
        print(json.dumps(found.as_data() | {"notes": summary.caveats}, allow_nan=False))
    else:
        figures = (f"{figure.label}: {figure.value} {figure.unit}".rstrip() for figure in summary.key_figures)
        lines = [f"{scenario.name}: {found.decay} decay", "", summary.sentence, *summary.details, "", *figures, ""]
        print(printable("\n".join([*lines, table(summary.stores), *(f"\nNote: {own}" for own in summary.caveats)])))
    for note in (*found.notes, *(summary.caveats if arguments.json else ())):
        tell(note)
    if arguments.output:
        fitted = applied(scenario, found)
        write_file(arguments.output, dump_document(Document(fitted, pins=document.pins)))
        tell(f"Wrote {arguments.output}, with the fitted pull in the game and in design.")
        if caveat := unused_by_game(fitted):
            tell(caveat.note)


def _visits(arguments: Namespace, scenario: Scenario) -> Visits | None:
    if arguments.visits is None:
        if given := [f"--{flag}" for flag in ("column", "decimal", "encoding", "sheet") if getattr(arguments, flag)]:
            raise InputError(f"{given[0]} is about a table of visits, but there is none. Name it with --visits F.")
        return None
    named = pairs(arguments.column, "--column")
    chosen = {role.removeprefix("visits."): header or None for role, header in named.items()}
    if unknown := chosen.keys() - set(VISIT_ROLES):
        raise InputError(f"--column {min(unknown)} is not a role in visits. The roles are {some_of(VISIT_ROLES)}.")
    sheet = arguments.sheet and arguments.sheet.removeprefix("visits=")
    read = read_table(read_file(arguments.visits), "visits", sheet=sheet, encoding=arguments.encoding)
    return read_visits(read, scenario, chosen, arguments.decimal)
