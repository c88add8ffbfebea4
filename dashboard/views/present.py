"""The Present page."""

import streamlit as st

from dashboard import canvas
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.session import workspace
from dashboard.views import replay, words


def show() -> None:
    own = workspace()
    if not (own.answer and own.answer.result.moves):
        words.plain("Solve on the Plan page first.")
        return
    with st.container(horizontal=True):
        answer, caption = replay.controls(own, own.answer)
    words.heading(caption)
    canvas.show(market_map(Scene.of(answer)), "stage", "70vh", description="The map", view=own.now.view)
