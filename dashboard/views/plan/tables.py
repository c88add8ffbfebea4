"""The scenario as editable tables, below the map."""

import streamlit as st

from dashboard.views.kit import grid, widgets, words
from dashboard.work import by_hand
from dashboard.work.workspace import Workspace
from engine.formats.tables.roles import ROLES_OF
from engine.market import edits
from engine.market.terms import Quantity, Terms
from engine.models.routing.zone_kinds import ZoneRow, with_rows
from engine.scenario import LAYERS, ROW_TYPES, Layer, Names, Units

ZONES, ABOUT = "Zones and plant", "Names and units"
_AMOUNTS: dict[str, tuple[str, Quantity]] = {
    "weight": ("Weight", "demand"),
    "budget": ("Budget", "money"),
    "fixed_cost": ("Fixed cost", "money"),
    "price": ("Price", "money"),
}
_LABELS = [*(("names", name) for name in Names.model_fields), *(("units", name) for name in Units.model_fields)]


def show(own: Workspace) -> None:
    st.html('<div id="tables" style="scroll-margin-top: 4rem; height: 0.5rem"></div>')
    with st.container(horizontal=True, vertical_alignment="center"):
        options = [*(layer.title() for layer in LAYERS), ZONES, ABOUT]
        words.heading("Tables")
        # None is open at first, since the grid's code would hold up the first map.
        chosen = widgets.choice(
            st.segmented_control, "Table", "table", None, options=options, label_visibility="collapsed"
        )
        words.aside("Type, paste or add rows, and the map follows.")
    if chosen == ABOUT:
        _about(own)
    elif chosen == ZONES:
        _zones(own)
    elif chosen:
        _places(own, LAYERS[options.index(chosen)])


def _places(own: Workspace, layer: Layer) -> None:
    grid.show(
        layer,
        ROW_TYPES[layer],
        lambda: own.scenario.layer(layer),
        ROLES_OF[layer],
        lambda places, former_ids: own.edit(edits.with_places(own.scenario, layer, places, former_ids)),
        lambda taken: {"id": edits.fresh_id(layer[0], taken)},
        labels={name: Terms(own.scenario).heading(title, unit) for name, (title, unit) in _AMOUNTS.items()},
    )


def _zones(own: Workspace) -> None:
    zones, plant = st.columns([3, 1])
    with zones:
        grid.show(
            "zones",
            ZoneRow,
            lambda: tuple(map(ZoneRow.of, own.scenario.zones)),
            list(ZoneRow.model_fields),
            lambda edited, former_ids: own.edit(with_rows(own.scenario, edited, former_ids)),
            lambda taken: {"id": edits.fresh_id("Area ", taken)},
            labels={"price": Terms(own.scenario).heading("Price", "money")},
            completed=True,
        )
        words.aside(
            "Fixed demand delivers each client's weight, at the price given here, if any. On a curve the search sets "
            "the price: at a delivered price P, demand is scale − slope × P (linear), scale − slope × P² (quadratic) "
            "or scale × exp(−slope × P) (exponential). Choosing a curve invents a scale and a slope, for you to change."
        )
    with plant:
        words.heading("Plant")
        if point := own.scenario.plant:
            widgets.form(point, "xy", "plant", lambda changes: by_hand.move_plant(own, **(dict(point) | changes)))
        else:
            widgets.button("Add a plant", by_hand.move_plant, own, 0.0, 0.0)


def _about(own: Workspace) -> None:
    scenario = own.scenario
    widgets.bound(st.text_input, "Name", "name", scenario.name, lambda name: own.edit(own.scenario.replace(name=name)))
    for column, (part, name) in zip(st.columns(5), _LABELS, strict=True):
        with column:
            _label(own, part, name)
    words.aside("Units and names are labels for the answers. Nothing is converted.")
    widgets.bound(
        st.text_area,
        "Notes",
        "description",
        scenario.description,
        lambda description: own.edit(own.scenario.replace(description=description)),
    )


def _label(own: Workspace, part: str, name: str) -> None:
    record = getattr(own.scenario, part)
    info = type(record).model_fields[name]

    def change(text: str) -> None:
        own.edit(own.scenario.replace(**{part: dict(getattr(own.scenario, part)) | {name: text.strip()}}))

    widgets.bound(st.text_input, info.title, f"{part}.{name}", getattr(record, name), change, help=info.description)
