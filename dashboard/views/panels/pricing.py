"""The pricing model's part of the main page."""

from collections.abc import Callable
from functools import cache, partial

import streamlit as st

from dashboard import canvas
from dashboard.figures.artists.pricing import price_chart
from dashboard.figures.memo import per_object
from dashboard.views.kit import side_by_side, widgets, words
from dashboard.views.panels.base import Panel
from dashboard.work import by_hand
from dashboard.work.workspace import Workspace
from engine.formats.document import Answer
from engine.models.pricing.curves import PriceCurve, price_curve
from engine.result import Facility, Result
from engine.scenario import Scenario
from engine.settings import PricingSettings, labels_of


class PricingPanel(Panel):
    tools = (canvas.Tool("facilities", "+ Facility", "Click a site to open it. Drag an open site to move it."),)
    fields = {"clients": ("weight", "budget"), "sites": ("status",), "rivals": ("price",)}

    def details(self, own: Workspace, answer: Answer) -> None:
        if not own.job and st.button("Compare the three policies", icon=":material/compare:", width="stretch"):
            variants = {
                title: (own.scenario.with_settings("pricing", {"policy": policy}), "auto")
                for policy, title in labels_of(PricingSettings.model_fields["policy"]).items()
            }
            side_by_side.show(own, "Three ways to price the same market", variants)

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        if facility.price is None:
            words.aside("Each client is charged all that it can afford, so there is no price to set.")
            return
        widgets.form(facility, ("price",), "facility", lambda changes: _set_price(own, index, changes["price"]))
        if own.answer and not own.stale and not own.job:
            figure = price_chart(_curves(*own.answer)(index), facility.price)
            canvas.show(figure, "price-curve", "clamp(180px, 26vh, 320px)", description="Revenue as this price varies")


@per_object
def _curves(scenario: Scenario, result: Result) -> Callable[[int], PriceCurve]:
    """On a large market a curve takes a second, so it is not worked out again on every redraw."""
    return cache(partial(price_curve, scenario, result.model_copy()))  # a copy: the memo must not hold its own key


def _set_price(own: Workspace, index: int, price: float | None) -> None:
    """A blank price asks for the best one."""
    if own.plan and own.scenario.settings("pricing").policy == "uniform":
        by_hand.score(own, [by_hand.changed(facility, price=price) for facility in own.plan.facilities])
    else:
        by_hand.change(own, index, price=price)


PANEL = PricingPanel()
