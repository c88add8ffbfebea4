"""An uploaded table, and the controls that say how to read it."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import streamlit as st

from dashboard.views.kit import widgets
from engine.errors import InputError
from engine.formats.files import File
from engine.formats.importing.sources import read_table, sheet_names
from engine.formats.tables.roles import ROLES, ROLES_OF
from engine.formats.tables.table import Table

KINDS = tuple(ROLES_OF)
MOST_COLUMNS = 40
SETTING_WIDTH = 148
WORK_IT_OUT = "Work it out"
SETTINGS: dict[str, tuple[str, dict[str | None, str]]] = {
    "decimal": ("Decimal mark", {None: WORK_IT_OUT, ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "encoding": (
        "Text encoding",
        {None: WORK_IT_OUT, "cp1252": "Western", "cp1250": "Central European", "cp1251": "Cyrillic", "cp1253": "Greek"}
        | {"cp1254": "Turkish", "mac_roman": "Old Mac", "cp850": "DOS", "cp932": "Japanese", "gb18030": "Chinese"},
    ),
}


def table(
    kind: str, template: str | bytes, formats: str, *, title: str = "", crs: str | None = None, header: bool = True
) -> Table | InputError | None:
    upload = st.file_uploader(title or kind.title(), key=f"upload-{kind}", help=formats)
    if upload is None and template:
        st.download_button(
            f"Template for {kind}",
            template,
            f"{kind}.csv",
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )
    if upload is None:
        return None
    file = File(upload.name, upload.getvalue())
    try:
        sheets = kept(f"sheets.{kind}", upload.file_id, lambda: sheet_names(file, kind))
        usual = next((at for at, name in enumerate(sheets) if name.strip().lower() == kind), 0)
        sheet = st.selectbox("Sheet", sheets, usual, key=f"sheet-{kind}-{upload.file_id}") if len(sheets) > 1 else None
        encoding = st.session_state.get("import.encoding")
    except InputError as error:
        return error

    def read() -> Table | InputError:
        try:
            return read_table(file, kind, sheet=sheet, encoding=encoding, crs=crs, header=header)
        except InputError as error:
            return error

    return kept(f"table.{kind}", (upload.file_id, sheet, encoding, crs, header), read)


def identity(kind: str) -> object:
    """It changes when another file or sheet takes this one's place. None while there is none."""
    upload = st.session_state.get(f"upload-{kind}")
    return upload and (upload.file_id, st.session_state.get(f"sheet-{kind}-{upload.file_id}"))


def kept(name: str, version: object, make: Any) -> Any:
    """A large file is read once, not on every click."""
    if st.session_state.get(name, (None,))[0] != version:
        st.session_state[name] = version, make()
    return st.session_state[name][1]


def setting(name: str, width: int | Literal["stretch"] = SETTING_WIDTH) -> str | None:
    title, options = SETTINGS[name]
    return st.selectbox(
        title,
        list(options),
        format_func=options.__getitem__,
        key=f"import.{name}",
        placeholder=WORK_IT_OUT,
        width=width,
    )


def without_flags(text: str) -> str:
    """The reader's messages name the command line's flags, where this page has controls."""
    return re.sub(r" \(--[^)]*\)", "", text)


def column(kind: str, read: Table, role: str, used: str | None, choose: Callable[[str, str | None], object]) -> None:
    """The column that plays a role. `choose` is told the role and its new column."""
    widgets.bound(
        st.selectbox,
        ROLES[role].title,
        f"column.{kind}.{role}",
        used,
        partial(choose, role),
        options=list(dict.fromkeys([None, used, *read.header[:MOST_COLUMNS]])),
        help="With none, the rows are numbered." if role == "id" and kind != "join" else None,
        format_func=lambda name: "none" if name is None else name or "(unnamed)",
        placeholder="none",
    )
