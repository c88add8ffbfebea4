"""The design model's part of the main page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.style import NEUTRAL, OURS, THEIRS
from dashboard.views.kit import grid, widgets, words
from dashboard.views.panels.base import Decision, Panel
from dashboard.work import by_hand
from dashboard.work.workspace import Workspace
from engine.basics.wording import percent
from engine.errors import validated
from engine.formats.document import Answer
from engine.market import edits
from engine.models.summary import distance_unit
from engine.result import Facility
from engine.scenario import DesignOverride, Place, Scenario, Site
from engine.settings import Design

QUICK_SECONDS = 0.4


class DesignPanel(Panel):
    tools = (canvas.Tool("facilities", "+ Store", "Click a site to build there. Select a store to change its design."),)
    fields = {"clients": ("weight",), "sites": ("fixed_cost", "status"), "rivals": ("attractiveness",)}

    def controls(self, own: Workspace) -> None:
        grid.show(
            "designs",
            Design,
            lambda: own.scenario.settings("design").designs,
            ("id", "attractiveness", "cost"),
            lambda designs, _: self.change_settings(own, {"designs": designs}),
            lambda taken: {"id": edits.fresh_id("design ", taken)},
            labels={"id": "Design", "attractiveness": "Attracts"},
            width_of_columns=66,
            row_height=24,
            height=135,
        )

    def change_settings(self, own: Workspace, changes: dict[str, Any]) -> None:
        """This model's search is quick enough to follow each change."""
        plan = own.plan
        super().change_settings(own, changes)
        if plan:
            own.solve(initial=plan, time_limit=QUICK_SECONDS, seed=own.choices.get("seed", 1))

    def details(self, own: Workspace, answer: Answer) -> None:
        figures, budget = answer.result.figures, answer.result.settings["budget"]
        parts = {"ours": (answer.result.objective, OURS), "rivals": (figures["rivals"], THEIRS)}
        parts["unspent"] = (figures["unspent"], NEUTRAL)
        shares = ", ".join(f"{name} {percent(value, figures['demand'])}" for name, (value, _) in parts.items())
        words.bar(f"Demand: {shares}", parts.values(), figures["demand"])
        if budget is not None:
            words.budget_bar(figures["cost"], budget)

    def footnote(self, own: Workspace) -> str:
        return f"Distances are in {distance_unit(own.scenario)}, which matters: pull falls with distance + 1."

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        names = [design.id for design in own.scenario.settings("design").designs]
        if facility.design in names:
            widgets.bound(
                st.selectbox,
                "Design",
                "facility.design",
                facility.design,
                lambda name: by_hand.change(own, index, design=name),
                options=names,
            )

    def decision(self, scenario: Scenario, facility: Facility) -> Decision | None:
        designs = {design.id: f"{design.id}, cost {design.cost:g}" for design in scenario.settings("design").designs}
        return Decision("design", st.selectbox, {"options": list(designs), "format_func": designs.get})

    def place(self, own: Workspace, place: Place, change: Callable[[dict[str, Any]], None]) -> None:
        if not isinstance(place, Site):
            return

        def override(name: str, changes: dict[str, Any]) -> None:
            values = validated(DesignOverride, dict(place.designs.get(name, {})) | changes, name)
            kept = {name: own for name, own in (place.designs | {name: values}).items() if own != DesignOverride()}
            change({"designs": kept})

        with st.popover("Its own costs and attractiveness", width="stretch"):
            for design in own.scenario.settings("design").designs:
                words.heading(design.id)
                values = place.designs.get(design.id, DesignOverride())
                widgets.form(values, DesignOverride.model_fields, f"override.{design.id}", partial(override, design.id))


PANEL = DesignPanel()
