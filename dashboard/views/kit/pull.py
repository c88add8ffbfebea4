"""Distance decay as people think of it: how far away a store pulls half as hard, with the curve."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.pull_curve import pull_curve
from dashboard.views.kit import widgets, words
from dashboard.work.workspace import Workspace
from engine.errors import InputError
from engine.market.pull import Pull
from engine.market.terms import Terms

TITLE = "Half at"


def show(own: Workspace, change: Callable[[dict[str, Any]], object]) -> None:
    pull, terms = Pull.of(own.scenario.settings(own.model)), Terms(own.scenario)

    def halve_at(distance: float | None) -> None:
        if distance is not None and distance <= 0:
            raise InputError(
                f"“{TITLE}” should be above 0, but is {distance:g}. Leave it blank if distance does not matter."
            )
        change({"beta": 0.0 if distance is None else pull.halving_at(distance).beta})

    field, picture = st.columns([2, 3], gap="xsmall", vertical_alignment="bottom")
    with field:
        widgets.bound(
            st.number_input,
            words.label(terms.heading(TITLE, "distance")),
            "half distance",
            float(f"{pull.half_distance:.4g}") if math.isfinite(pull.half_distance) else None,
            halve_at,
            clearable=True,
            step=widgets.FINE_STEP,
            format="%g",
            placeholder="never",
            help="How far away a store pulls half as hard as at its door. It sets beta, under More settings.",
        )
    with picture:
        canvas.show(pull_curve(pull, terms), "pull-curve", "58px", description="How pull falls with distance")


def keeping_its_reach(own: Workspace, changes: dict[str, Any]) -> dict[str, Any]:
    """One beta means quite another reach under the other decay, so a change of decay keeps where pull halves."""
    pull = Pull.of(own.scenario.settings(own.model))
    if changes.keys() != {"decay"} or not 0 < pull.half_distance < math.inf:
        return changes
    return changes | {"beta": pull._replace(decay=changes["decay"]).halving_at(pull.half_distance).beta}
