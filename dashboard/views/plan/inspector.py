"""The selected point's values, to edit or delete."""

from typing import Any

import streamlit as st

from dashboard.views.kit import widgets, words
from dashboard.views.panels import panel_for
from dashboard.views.plan import controls
from dashboard.work import by_hand, gestures, today
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.market import edits
from engine.models.summary import placed
from engine.scenario import LAYERS, Layer


def show(own: Workspace) -> bool:
    """Whether anything is selected."""
    kind, name = own.selection or ("", "")
    plan = own.plan
    if kind in LAYERS and edits.find(own.scenario, kind, name):
        with st.container(border=True, gap="xsmall", key="inspector"):
            _place(own, kind, name)
    elif kind == "facilities" and plan and int(name) < len(plan.facilities) and own.answer:
        with st.container(border=True, gap="xsmall", key="inspector"):
            rows = placed(*own.answer, catalog.model(own.model).summarize(*own.answer).facilities)
            words.table(rows[int(name) : int(name) + 1], faded=own.stale)
            panel_for(own.model).facility(own, int(name), plan.facilities[int(name)])
            if edits.find(own.scenario, "sites", site := plan.facilities[int(name)].site or ""):
                with st.expander("The site itself", type="compact"):
                    _values(own, "sites", site)
                    widgets.button("Delete the site", lambda: own.edit(edits.remove(own.scenario, "sites", {site})))
            _buttons(own, None if plan.facilities[int(name)].zone else "Close it")
    else:
        return False
    return True


def _values(own: Workspace, layer: Layer, name: str) -> None:
    place, panel = edits.find(own.scenario, layer, name), panel_for(own.model)
    assert place

    def change(changes: dict[str, Any]) -> None:
        own.edit(edits.update(own.scenario, layer, {name: changes}))

    fields = [*(("x", "y") if place.x is not None else ()), *panel.fields.get(layer, ())]
    widgets.form(place, fields, f"place.{layer}", change)
    panel.place(own, place, change)


def _place(own: Workspace, layer: Layer, name: str) -> None:
    stands = layer == "sites" and any(site.id == name for site in own.scenario.standing)
    words.heading(f"{'Our store' if stands else layer[:-1].title()} {name}")
    _values(own, layer, name)
    if stands and today.known(own.scenario, own.model):
        _standing_store(own, name)
    elif layer == "sites" and not by_hand.builds_anywhere(own.scenario, own.model):
        widgets.button("Open a facility here", by_hand.open_site, own, name, icon=":material/add_business:")
    _buttons(own, "Delete")


def _standing_store(own: Workspace, name: str) -> None:
    closed = own.answer and any(store.site == name for store in own.answer.result.closed)

    def change_the_plan() -> None:
        (by_hand.open_site if closed else by_hand.close_standing)(own, name)
        own.choices.pop(controls.SHOWN, None)

    widgets.button("Keep it open" if closed else "What if it closes?", change_the_plan, icon=":material/store:")


def _buttons(own: Workspace, removal: str | None) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if removal:
            widgets.button(removal, gestures.delete_selection, own, icon=":material/delete:")
        widgets.button("Done", setattr, own, "selection", None)
