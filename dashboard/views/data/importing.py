"""Upload tables, check how they were read, and make them the scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.views.data import uploads
from dashboard.views.kit import session, widgets, words
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import counted
from engine.errors import InputError, bullet_list
from engine.formats.document import Document
from engine.formats.importing.importer import MOST_FAULTS_LISTED, Reading, Request, read_tables
from engine.formats.importing.templates import TEMPLATES
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Table, as_text
from engine.scenario import LAYERS, Scenario

ROLES_IN_A_ROW = 6


@dataclass
class _Said:
    """What the user has said about one table."""

    columns: dict[str, str | None] = field(default_factory=dict)
    swapped: bool = False
    as_placed: bool = False
    unreachable: bool = False


def show(own: Workspace) -> None:
    files = {}
    for kind, column in zip(ROLES_OF, st.columns(len(ROLES_OF)), strict=True):
        with column.container(gap="xsmall"):
            files[kind] = uploads.table(kind, TEMPLATES[kind], "CSV, TSV, xlsx or GeoJSON")
    tables = {kind: table for kind, table in files.items() if isinstance(table, Table)}
    if not any(files.values()):
        words.plain(
            "Upload CSV, TSV, Excel or GeoJSON files as they are. Clients need a position, and usually a weight; the "
            "other tables are optional.\nYou will see how each was read before anything on the map changes."
        )
        return
    said = {kind: _said_of(kind, table) for kind, table in tables.items()}
    questions, picture = st.columns([3, 2], gap="medium")
    with questions.container(gap="xsmall"):
        verdict, details = st.container(gap="xsmall"), st.container(gap="xsmall")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            stated = {name: uploads.setting(name) for name in uploads.SETTINGS}
        with verdict:
            adding = "clients" not in tables or _keeps_layers(own, tables)
    request = Request(
        tables,
        {kind: own_words.columns for kind, own_words in said.items()},
        stated["coordinates"],
        stated["decimal"],
        [kind for kind in said if said[kind].swapped],
        any(own_words.as_placed for own_words in said.values()),
        own.scenario if adding else None,
        any(own_words.unreachable for own_words in said.values()),
    )
    reading = read_tables(request) if tables else Reading()
    reading.questions[:0] = [str(error) for error in files.values() if isinstance(error, InputError)]
    with verdict:
        _verdict(own, reading, said)
    with details:
        _columns(tables, reading, said)
    with picture:
        if reading.scenario:
            figure = market_map(Scene(reading.scenario, own.model))
            view = f"preview-{hash(tuple(figure['layout']['meta']['bounds']))}"
            canvas.show(
                figure, "preview", "max(calc(100vh - 26rem), 300px)", description="The points as read", view=view
            )
        words.aside(uploads.without_flags("\n".join(reading.notes)))


def _keeps_layers(own: Workspace, tables: Mapping[str, Table]) -> bool:
    others = [
        counted(len(own.scenario.layer(layer)), layer[:-1])
        for layer in LAYERS
        if layer not in tables and own.scenario.layer(layer)
    ]
    return bool(others) and st.checkbox(f"Keep the {' and '.join(others)} now on the map, which otherwise go")


def _said_of(kind: str, table: Table) -> _Said:
    """It holds for this very table, whatever else is uploaded or removed."""
    return uploads.kept(f"said.{kind}", (table.name, table.header, table.rows[0]), _Said)


def _verdict(own: Workspace, reading: Reading, said: Mapping[str, _Said]) -> None:
    for question in reading.questions:
        words.notice(uploads.without_flags(question), is_error=True)
    if reading.faults:
        words.notice(
            bullet_list("Some rows cannot be used", list(map(str, reading.faults)), MOST_FAULTS_LISTED), is_error=True
        )
    if reading.scenario and "clients" in reading.columns and not reading.columns["clients"]["weight"]:
        words.notice("No column was taken as the weight, so every client counts 1. Choose one below if that is wrong.")
    with st.container(horizontal=True, vertical_alignment="center"):
        for layer in dict.fromkeys(reading.swaps):
            widgets.button(f"Swap them in the {layer}", setattr, said[layer], "swapped", not said[layer].swapped)
        if reading.scenario and (reading.swaps or reading.doubts_positions):
            widgets.button("The positions are right", setattr, next(iter(said.values())), "as_placed", True)
        if reading.lacks_pairs and not said["distances"].unreachable:
            widgets.button("Missing pairs are out of reach", setattr, said["distances"], "unreachable", True)
        if reading.scenario and not reading.questions:
            label = "Leave those rows out, and use the rest" if reading.faults else "Use these data"
            widgets.button(label, _accept, own, reading.scenario, type="primary", icon=":material/check:")
            words.aside("Undo brings back what is on the map now.")


def _columns(tables: Mapping[str, Table], reading: Reading, said: Mapping[str, _Said]) -> None:
    for (kind, table), tab in zip(tables.items(), st.tabs([kind.title() for kind in tables] or [" "]), strict=False):
        shown, own = table.header[: uploads.MOST_COLUMNS], said[kind].columns
        with tab.container(gap="xsmall"):
            for role, column in zip(ROLES_OF[kind], _cells(len(ROLES_OF[kind])), strict=False):
                with column:
                    used = reading.columns.get(kind, {}).get(role, own.get(role))
                    uploads.column(kind, table, role, used, own)
            words.table([dict(zip(shown, map(as_text, row.cells), strict=False)) for row in table.rows[:4]])


def _cells(count: int) -> list[Any]:
    return [cell for _ in range(0, count, ROLES_IN_A_ROW) for cell in st.columns(ROLES_IN_A_ROW, gap="xsmall")]


def _accept(own: Workspace, scenario: Scenario) -> None:
    own.open(Document(catalog.realistic(scenario), pins=own.now.pins if scenario.name == own.scenario.name else ()))
    session.go_to(own, "plan")
