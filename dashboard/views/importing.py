"""Upload tables, check how they were read, and make them the scenario."""

import streamlit as st

from dashboard import canvas, session
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.views import widgets, words
from dashboard.workspace import Workspace
from engine.errors import InputError
from engine.formats.columns import Columns, guess_columns
from engine.formats.delimited import read_delimited
from engine.formats.document import Document
from engine.formats.files import File
from engine.formats.importer import Reading, Request, read_tables
from engine.formats.roles import ROLES, ROLES_OF
from engine.formats.table import Table


def show(own: Workspace) -> None:
    tables, columns = {}, {}
    for kind, place in zip(ROLES_OF, st.columns(len(ROLES_OF)), strict=True):
        with place:
            if upload := st.file_uploader(kind.title(), key=f"upload-{kind}"):
                try:
                    tables[kind] = read_delimited(File(upload.name, upload.getvalue()))
                    columns[kind] = _columns(kind, tables[kind])
                except InputError as error:
                    words.notice(str(error), is_error=True)
    if tables:
        base = None if "clients" in tables else own.scenario
        _preview(own, read_tables(Request(tables, columns, base=base)))


def _columns(kind: str, table: Table) -> Columns:
    guessed = guess_columns(table, ROLES_OF[kind], {}).columns
    options = [None, *table.header]
    return {
        role: st.selectbox(ROLES[role].title, options, options.index(column), key=f"{kind}.{role}.{table.header}")
        for role, column in guessed.items()
    }


def _preview(own: Workspace, reading: Reading) -> None:
    for question in reading.questions:
        words.notice(question, is_error=True)
    if reading.faults:
        words.notice("\n".join(map(str, reading.faults)), is_error=True)
    elif reading.scenario:
        widgets.button("Use these data", _accept, own, reading, type="primary")
        figure = market_map(Scene(reading.scenario, own.model))
        canvas.show(figure, "preview", "400px", description="The points as read", view="preview")


def _accept(own: Workspace, reading: Reading) -> None:
    assert reading.scenario
    own.open(Document(reading.scenario))
    session.go_to("plan")
