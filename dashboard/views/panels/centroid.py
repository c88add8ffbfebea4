"""The game's part of the main page."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

import streamlit as st

from dashboard.canvas import Tool
from dashboard.views.kit import pull, side_by_side, widgets, words
from dashboard.views.panels.base import Panel
from dashboard.work import by_hand
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import counted, percent
from engine.errors import InputError
from engine.formats.document import Answer
from engine.market.terms import Terms
from engine.models.centroid.choice import by_pull
from engine.models.centroid.rivals import can_count_rivals, counted_rivals
from engine.models.centroid.summary import players
from engine.models.summary import Rows
from engine.result import Facility
from engine.scenario import Client, Place, Scenario
from engine.settings import labels_of
from engine.studies.regret import regret

SEATS = LEADER, FOLLOWER = "Leader", "Follower"
# The follower moves last, into a market that stands. That is the game with the rivals counted and no reply.
MOVING_LAST = {"r": 0, "with_rivals": True}
METHOD, ENTER = "method.centroid", "enter"
AS_LEADER = "centroid.as_leader"  # while the user follows, the settings and the method to come back to


class CentroidPanel(Panel):
    tools = (Tool("facilities", "+ New store", "Click to place a new store yourself. Drag one to move it."),)
    fields = {"clients": ("weight",), "sites": ("status",)}

    def hidden(self, own: Workspace) -> Collection[str]:
        settings = own.scenario.settings("centroid")
        unused = ["decay", "beta", "gamma"]
        if by_pull(own.scenario):
            unused = ["loyalty"] * (not settings.loyalty) + ["space"] * (settings.space == "sites")
        if _follows(own):
            return (*unused, "p", "r", "with_rivals", "loyalty", "share_sites")
        return unused + ["share_sites"] * (settings.space == "plane" and settings.share_sites)

    def invitation(self, scenario: Scenario) -> str:
        answered = scenario.settings("centroid").r
        return "Drag a store and see the rival answer" if answered else super().invitation(scenario)

    def controls(self, own: Workspace) -> None:
        if not _follows(own):
            _stand_up(own)  # the settings may have gone with an undo, or with the scenario
        if by_pull(own.scenario):
            pull.show(own, partial(self.change_settings, own))
        widgets.bound(
            st.segmented_control,
            "Your seat",
            "seat",
            FOLLOWER if _follows(own) else LEADER,
            partial(_take_seat, own),
            options=SEATS,
            required=True,
            width="stretch",
            help="The leader opens first, and is answered. The follower opens last, among the stores that stand.",
        )
        if _follows(own):
            widgets.bound(
                st.number_input,
                "You open",
                "entrants",
                own.scenario.settings("centroid").p,
                lambda count: self.change_settings(own, {"p": count}),
                min_value=0,
                step=1,
                help="p: how many new stores you open.",
            )
            words.aside(_assumed(own.scenario))

    def change_settings(self, own: Workspace, changes: dict[str, Any]) -> None:
        changes = pull.keeping_its_reach(own, changes)
        if _follows(own):
            _enter(own, changes)
        else:
            super().change_settings(own, changes)

    def place(self, own: Workspace, place: Place, change: Callable[[dict[str, Any]], None]) -> None:
        if by_pull(own.scenario) and not isinstance(place, Client):
            widgets.form(place, ("attractiveness",), "place.size", change)

    def details(self, own: Workspace, answer: Answer) -> None:
        settings, label = own.scenario.settings("centroid"), "The price of ignoring the rival"
        contested = (settings.r or counted_rivals(own.scenario)) and (settings.p or settings.close)
        if contested and not own.job and st.button(label, icon=":material/compare:", width="stretch"):
            wary = ("auto", "exact", "vns", *(() if settings.r else (ENTER,)))
            searched = answer if answer.result.method in wary else (own.scenario, "auto")
            variants = {"Ignoring the rival (p-median)": (own.scenario, "median"), "Expecting the rival": searched}
            side_by_side.show(own, label, variants, _price_of_ignoring)
        if (
            by_pull(own.scenario)
            and not own.job
            and st.button("Compare the three rules", icon=":material/compare:", width="stretch")
        ):
            rules = {
                title: answer
                if rule == settings.choice and answer.result.stopped != "evaluated"
                else (own.scenario.with_settings("centroid", {"choice": rule}), "auto")
                for rule, title in labels_of(type(settings).model_fields["choice"]).items()
            }
            side_by_side.show(
                own, "Three ways in which clients may choose", rules, _regret, "clamp(240px, 36vh, 500px)"
            )

    def facility(self, own: Workspace, index: int, facility: Facility) -> None:
        if facility.site is None:
            widgets.form(
                facility, ("x", "y"), "facility", lambda changes: by_hand.change(own, index, **changes), wide=True
            )
        effect = f"{players(own.scenario).they} answers" if own.scenario.settings("centroid").r else "it is scored"
        words.aside(f"Drag it on the map, and {effect} at once.")


def _follows(own: Workspace) -> bool:
    settings = own.scenario.settings("centroid")
    return AS_LEADER in own.choices and all(getattr(settings, name) == value for name, value in MOVING_LAST.items())


def _take_seat(own: Workspace, seat: str) -> None:
    settings = own.scenario.settings("centroid")
    if seat == FOLLOWER:
        _enter(own, MOVING_LAST)
        own.choices[AS_LEADER] = (
            {name: getattr(settings, name) for name in MOVING_LAST},
            own.choices.get(METHOD, "auto"),
        )
        own.choices[METHOD] = ENTER
    elif former := _stand_up(own):
        own.edit(own.scenario.with_settings("centroid", former))


def _stand_up(own: Workspace) -> dict[str, Any]:
    """Leave the follower's seat, if the user had it. Returns the settings that it replaced."""
    if AS_LEADER not in own.choices:
        return {}
    former, own.choices[METHOD] = own.choices.pop(AS_LEADER)
    return dict(former)


def _enter(own: Workspace, changes: dict[str, Any]) -> None:
    """Change the settings, and answer at once."""
    scenario = own.scenario.with_settings("centroid", changes)
    if not can_count_rivals(scenario):
        lacking = "coordinates" if scenario.settings("centroid").space == "plane" else "rows in the table of distances"
        raise InputError(f"The follower opens among the rivals, and they have no {lacking}. Import them with those.")
    own.edit(scenario)
    if scenario.rivals:
        own.solve(method=ENTER, time_limit=catalog.model("centroid").method(ENTER).seconds)


def _assumed(scenario: Scenario) -> str:
    if not scenario.rivals:
        return "No rival stands yet. Place today's competitors with + Rival, then press Solve."
    yours = f" You have {counted(len(scenario.standing), 'store')} already." if scenario.standing else ""
    return (
        f"You open last: {counted(len(scenario.rivals), 'rival stays', 'rivals stay')} put, and nobody answers.{yours} "
        + ("Clients split their spending." if by_pull(scenario) else "Each client takes the nearest store.")
    )


def _regret(answers: Mapping[str, Answer]) -> tuple[str, Rows]:
    found = regret(answers)
    return found.sentence, found.rows


def _price_of_ignoring(answers: Mapping[str, Answer]) -> tuple[str, Rows]:
    (scenario, naive), (_, wary) = answers.values()
    terms = Terms(scenario)
    lost = wary.objective - naive.objective
    cost = f"costs {percent(lost, wary.figures['demand'], 1)} of all demand" if lost > 0 else "costs nothing here"
    they = players(scenario).they
    ignoring = f"Once {they} has answered, ignoring it" if scenario.settings("centroid").r else f"Ignoring {they}"
    return (
        f"The classical plan makes the clients' trips short: {terms.distance(naive.figures['travel'])} on average, "
        f"against {terms.distance(wary.figures['travel'])}. {ignoring} {cost}."
    ), []


PANEL = CentroidPanel()
