"""The game's part of the main page."""

from typing import Any

import streamlit as st

from dashboard.canvas import Tool
from dashboard.figures.artists.centroid import LINES, TERRITORIES
from dashboard.figures.scene import Act
from dashboard.views.kit import side_by_side, widgets, words
from dashboard.views.panels.base import Panel, Slide
from dashboard.work import by_hand
from dashboard.work.workspace import Workspace
from engine.basics.wording import counted, number, percent
from engine.formats.document import Answer
from engine.models.centroid.summary import from_the_followers_seat
from engine.models.summary import Summary
from engine.result import Facility, Result

SEATS = LEADER, FOLLOWER = "Leader", "Follower"


class CentroidPanel(Panel):
    tools = (Tool("facilities", "+ Leader", "Click to place a leader facility yourself. The follower answers."),)
    fields = {"clients": ("weight",), "sites": ("status",)}

    def controls(self, own: Workspace) -> None:
        widgets.choice(
            st.segmented_control,
            "Your seat",
            "seat",
            LEADER,
            options=SEATS,
            required=True,
            width="stretch",
            help="As the follower, you take the leader's facilities as today's market and ask only where to enter.",
        )
        if self.searches(own):
            return
        words.aside("The leader's facilities are today's market. Drag them, or add some with + Leader.")
        if own.scenario.rivals and own.scenario.located:
            rivals = [(rival.x, rival.y) for rival in own.scenario.rivals]
            widgets.button("Take the rivals as today's market", by_hand.open_only, own, rivals, width="stretch")
        if plan := own.plan:
            with st.container(horizontal=True, gap="xsmall", wrap=False):
                widgets.button("Where to enter", by_hand.score, own, plan.facilities, type="primary", width="stretch")
                widgets.button("Clear", own.forget_answer, help="Remove the leader's facilities, to place your own")

    def searches(self, own: Workspace) -> bool:
        return own.choices.get("seat") != FOLLOWER

    def change_settings(self, own: Workspace, changes: dict[str, Any]) -> None:
        if not self.searches(own) and own.plan and not own.stale and changes.keys() == {"r"}:
            own.try_plan(own.plan, own.scenario.with_settings("centroid", changes))
        else:
            super().change_settings(own, changes)

    def summarize(self, own: Workspace, answer: Answer) -> Summary:
        summary = super().summarize(own, answer)
        return summary if self.searches(own) else from_the_followers_seat(summary, answer.result)

    def details(self, own: Workspace, answer: Answer) -> None:
        label = "The price of ignoring the rival"
        if not own.job and self.searches(own) and st.button(label, icon=":material/compare:", width="stretch"):
            searched = answer if answer.result.method in ("auto", "exact", "vns") else (own.scenario, "auto")
            variants = {"Ignoring the rival (p-median)": (own.scenario, "median"), "Expecting the rival": searched}
            side_by_side.show(own, label, variants, _price_of_ignoring)

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        if facility.site is None:
            widgets.form(facility, ("x", "y"), "facility", lambda changes: by_hand.change(own, index, **changes))
        words.aside("Drag it on the map, and the follower answers at once.")

    def acts(self, answer: Answer) -> list[Slide]:
        result = answer.result
        market = (
            f"{counted(len(answer.scenario.clients), 'client')}, with a demand of {number(result.figures['demand'])}."
        )
        leader = f"The leader opens {counted(len(result.facilities), 'facility', 'facilities')}."
        return [
            Slide(answer, "The market", Act.MARKET, market),
            Slide(answer, "The leader moves", Act.LEADER, leader),
            Slide(
                answer, "The follower replies", Act.REPLY, f"The follower sees them, and opens {len(result.follower)}."
            ),
            Slide(answer, "Who goes where", layers=(TERRITORIES, LINES)),
        ]


def _price_of_ignoring(results: list[Result]) -> str:
    naive, wary = results
    lost = wary.objective - naive.objective
    cost = f"costs {percent(lost, wary.figures['demand'], 1)} of all demand" if lost > 0 else "costs nothing here"
    return (
        f"The classical plan makes the clients' trips short: {number(naive.figures['travel'])} on average, against "
        f"{number(wary.figures['travel'])}. Once the follower has answered, ignoring it {cost}."
    )


PANEL = CentroidPanel()
