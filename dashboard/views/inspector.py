"""The selected point's values, to edit or delete."""

import streamlit as st

from dashboard import gestures
from dashboard.views import widgets, words
from dashboard.views.panels import panel_for
from dashboard.workspace import Workspace
from engine import catalog, edits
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
            rows = catalog.model(own.model).summarize(*own.answer).facilities
            words.table(rows[int(name) : int(name) + 1], faded=own.stale)
            panel_for(own.model).facility(own, int(name), plan.facilities[int(name)])
            _buttons(own, "Close it")
    else:
        return False
    return True


def _place(own: Workspace, layer: Layer, name: str) -> None:
    place = edits.find(own.scenario, layer, name)
    assert place
    words.heading(f"{layer[:-1].title()} {name}")
    fields = [*(("x", "y") if place.x is not None else ()), *panel_for(own.model).fields.get(layer, ())]
    widgets.form(
        place,
        [field for field in fields if field != "zone"],
        f"place.{layer}",
        lambda changes: own.edit(edits.update(own.scenario, layer, {name: changes})),
    )
    _buttons(own, "Delete")


def _buttons(own: Workspace, removal: str) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        widgets.button(removal, gestures.delete_selection, own, icon=":material/delete:")
        widgets.button("Done", setattr, own, "selection", None)
