"""Fit pull to a table of visits or to the stores' sales, and apply it."""

from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.fit_chart import observed_against_predicted
from dashboard.views.data import uploads
from dashboard.views.kit import widgets, words
from dashboard.work.workspace import Workspace
from engine.errors import InputError
from engine.exports.spreadsheets import as_csv
from engine.formats.importing.visits import find_layout, read_visits
from engine.formats.tables.roles import VISIT_ROLES
from engine.formats.tables.table import Table
from engine.scenario import Scenario
from engine.settings import Decay, DesignSettings, labels_of
from engine.studies.fitting import fit
from engine.studies.fitting.applying import applied, present_pull, unused_by_game
from engine.studies.fitting.record import Fit
from engine.studies.fitting.summary import summarize

HEIGHT = "clamp(260px, calc(100vh - 24rem), 520px)"
TEMPLATE_CLIENTS = 3
INTRODUCTION = (
    "How far will people go, and how much does size draw them? Upload a table of visits, with the columns client, "
    "store and count. The stores are your existing sites and the rivals."
)


def show(own: Workspace) -> None:
    scenario = own.scenario
    source, verdict, picture = st.columns([5, 7, 7], gap="medium")
    with source.container(gap="xsmall"):
        table = uploads.table("visits", _template(scenario), "CSV, TSV or xlsx")
        decay = _decay(own)
        chosen, decimal = _reading(scenario, table) if table else ({}, None)
        if not table:
            words.aside(f"{INTRODUCTION} Without a table, the fit is to the sales of your standing stores.")
    if table is None and all(site.sales is None for site in scenario.standing):
        with verdict:
            words.notice("There is nothing to fit yet. Upload visits, or give your standing stores their sales.")
        return
    version = (scenario, table, dict(chosen), decimal, decay)
    found = uploads.kept("fit", version, lambda: _fitted(scenario, table, chosen, decimal, decay))
    if isinstance(found, InputError):
        with verdict:
            words.notice(uploads.without_flags(str(found)), is_error=True)
        return
    summary = summarize(scenario, found)
    with verdict.container(gap="xsmall"):
        words.verdict(summary.sentence, (), summary.key_figures)
        words.plain(" ".join(summary.details))
        for caveat in summary.caveats:
            words.caveat(uploads.without_flags(caveat))
        if found.usable:
            _apply(own, found)
        words.aside("\n".join(found.notes))
    with picture.container(gap="xsmall"):
        canvas.show(observed_against_predicted(found), "fit", HEIGHT, description="Observed against predicted")
        words.table(summary.stores, "13rem")


def _template(scenario: Scenario) -> bytes:
    """With the scenario's own ids, where it has any."""
    clients = [client.id for client in scenario.clients[:TEMPLATE_CLIENTS]] or ["North"]
    stores = [store.id for store in (*scenario.standing, *scenario.rivals)] or ["Our store", "Their store"]
    return as_csv([{"client": client, "store": store, "count": None} for client in clients for store in stores])


def _decay(own: Workspace) -> Decay:
    field, present = DesignSettings.model_fields["decay"], present_pull(own.scenario).decay
    labels = labels_of(field)
    options: dict[str, Any] = {"options": list(labels), "format_func": labels.get, "help": field.description}
    return widgets.choice(st.selectbox, str(field.title), f"fit.decay.{own.now.view}", present, **options)


def _reading(scenario: Scenario, table: Table | InputError) -> tuple[dict[str, str | None], str | None]:
    """The columns and the decimal mark that the user has chosen."""
    chosen: dict[str, str | None] = {}
    if isinstance(table, Table):
        chosen = uploads.kept("said.visits", (table.name, table.header, table.rows[0]), dict)
        layout = uploads.kept(
            "layout.visits", (scenario, table, dict(chosen)), lambda: find_layout(table, scenario, chosen)
        )
        for role, place in zip(() if layout.across else VISIT_ROLES, st.columns(3, gap="xsmall"), strict=False):
            with place:
                uploads.column("visits", table, role, layout.columns[role], chosen.__setitem__)
        if (
            layout.doubt
            and layout.columns["count"] is None
            and all(layout.columns[side] for side in ("client", "store"))
        ):
            widgets.button("Each row is one visit", chosen.__setitem__, "count", None)
    with st.container(horizontal=True, gap="xsmall"):
        decimal = uploads.setting("decimal", "stretch")
        uploads.setting("encoding", "stretch")
    return chosen, decimal


def _fitted(
    scenario: Scenario,
    table: Table | InputError | None,
    chosen: dict[str, str | None],
    decimal: str | None,
    decay: Decay,
) -> Fit | InputError:
    if isinstance(table, InputError):
        return table
    try:
        return fit(scenario, read_visits(table, scenario, chosen, decimal) if table else None, decay)
    except InputError as error:
        return error


def _apply(own: Workspace, found: Fit) -> None:
    try:
        fitted = applied(own.scenario, found)
    except InputError as error:  # an estimate too large for the settings
        words.notice(str(error), is_error=True)
        return
    if fitted.models != own.scenario.models:
        widgets.button("Use these values", own.edit, fitted, type="primary", icon=":material/check:")
        words.aside("They go into both the game and “Location and size”.")
        return
    words.notice("The game and “Location and size” now have these values.")
    if caveat := unused_by_game(own.scenario):
        words.caveat(caveat.text)
        if caveat.remedy:
            widgets.offer(caveat.remedy, lambda: None, "fit")
    if own.past and own.past[-1].view == own.now.view and own.past[-1].scenario.models != own.scenario.models:
        widgets.button("Undo", own.undo, icon=":material/undo:", type="tertiary")
