"""The routing model's part of the main page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.zone_charts import price_curve, waterfall
from dashboard.views.kit import widgets, words
from dashboard.views.panels.base import Panel
from dashboard.work import by_hand
from dashboard.work.workspace import Workspace
from engine.basics.wording import number
from engine.formats.document import Answer
from engine.models.routing import zoning
from engine.result import Facility
from engine.scenario import Client, Place, Site

ZONES_AT_ONCE = 6


class RoutingPanel(Panel):
    tools = (
        canvas.Tool("plant", "+ Plant", "Click to put the plant there, or drag it."),
        canvas.Tool("lasso", "Lasso", "Draw a loop round clients to make them a zone."),
    )
    fields = {"clients": ("weight",), "sites": ("fixed_cost", "status")}

    def controls(self, own: Workspace) -> None:
        with st.popover("Make zones", icon=":material/category:", width="stretch"):
            count = widgets.choice(st.number_input, "Number of zones", "zone count", 3, min_value=1, max_value=50)
            widgets.button("Group nearby clients", lambda: own.edit(zoning.automatic(own.scenario, count)))
            columns = list(dict.fromkeys(name for client in own.scenario.clients[:100] for name in client.extra))
            if any(client.zone for client in own.scenario.clients):
                columns.insert(0, "zone")
            if columns:
                column = widgets.choice(st.selectbox, "Column", "zone column", columns[0], options=columns)
                widgets.button("Use this column", lambda: own.edit(zoning.from_column(own.scenario, column)))
            words.aside("Or draw a zone with the map's Lasso. Demand curves are in the Zones table below the map.")

    def details(self, own: Workspace, answer: Answer) -> None:
        if not own.job and st.button(
            "Each zone's curves and accounts", icon=":material/waterfall_chart:", width="stretch"
        ):
            st.dialog("From price to profit", width="large")(_accounts)(answer)

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        sites = [site.id for site in own.scenario.sites if site.zone == facility.zone and site.status != "forbidden"]
        depot, price = st.columns(2, gap="xsmall")
        if facility.site in sites:
            with depot:
                widgets.bound(
                    st.selectbox,
                    "Depot",
                    "depot",
                    facility.site,
                    lambda site: by_hand.open_site(own, site),
                    options=sites,
                )
        with price:
            widgets.form(
                facility, ("price",), "facility", lambda changes: by_hand.change(own, index, **changes), wide=True
            )
        if own.answer and not own.stale:
            height = "clamp(110px, 15vh, 220px)"
            canvas.show(
                price_curve(own.answer, index, "revenue"), "zone-revenue", height, description="Revenue by price"
            )
            canvas.show(waterfall(own.answer, index), "zone-waterfall", height, description="From revenue to profit")

    def place(self, own: Workspace, place: Place, change: Callable[[dict[str, Any]], None]) -> None:
        if isinstance(place, Client | Site):
            widgets.bound(
                st.selectbox,
                "Zone",
                "place.zone",
                place.zone,
                lambda zone: change({"zone": zone}),
                options=list(dict.fromkeys([place.zone, *(zone.id for zone in own.scenario.zones)])),
                format_func=lambda zone: zone or "No zone",
            )


def _accounts(answer: Answer) -> None:
    result = answer.result
    words.plain(
        f"The best single price for all zones is {number(result.figures['one_price'])}. From the same depots, these "
        f"zone prices bring in {number(abs(result.figures['gain_over_one_price']))} "
        f"{'more' if result.figures['gain_over_one_price'] >= 0 else 'less'}."
    )
    zones = list(range(len(result.facilities)))
    if len(zones) > ZONES_AT_ONCE:
        zones = [st.selectbox("Zone", zones, format_func=lambda zone: str(result.facilities[zone].zone))]
    for zone in zones:
        depot = result.facilities[zone]
        name, *columns = st.columns([0.5, 1, 1, 1.2], vertical_alignment="center")
        with name.container(gap=None):
            words.heading(str(depot.zone))
            words.aside(f"{answer.scenario.zones[zone].demand.title()} demand\nDepot {depot.site}")
        figures = {name: price_curve(answer, zone, name) for name in ("demand", "revenue")} | {
            "profit": waterfall(answer, zone)
        }
        for column, (what, figure) in zip(columns, figures.items(), strict=True):
            with column:
                canvas.show(figure, f"zone-{zone}-{what}", "125px", description=f"The zone's {what}")


PANEL = RoutingPanel()
