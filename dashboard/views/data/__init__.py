"""The Data page: users' own tables in, pull fitted to them, and results out."""

from functools import partial

import streamlit as st

from dashboard import canvas
from dashboard.figures.market_map import layers_key, market_map
from dashboard.figures.scene import Scene
from dashboard.report.downloads import DOWNLOADS
from dashboard.report.names import file_name
from dashboard.views.data import fitting, importing, roads
from dashboard.views.kit import streets, verdict, widgets, words
from dashboard.views.kit.session import workspace
from dashboard.work.workspace import Workspace

ROADS = "Roads and shops"
PART, IMPORT, FIT, EXPORT = "data.part", "Bring data in", "Fit to visits or sales", "Take results out"


def show() -> None:
    own = workspace()
    parts = {IMPORT: importing.show, ROADS: roads.show, FIT: fitting.show, EXPORT: _exports}
    parts[widgets.parts(PART, list(parts))](own)


def _exports(own: Workspace) -> None:
    answer = widgets.answer_or_advice(own)
    if answer is None:
        return
    files, picture = st.columns([2, 3], gap="medium")
    with files:
        verdict.show(answer)
        for ending, download in DOWNLOADS.items():
            action, about = st.columns([1, 2], vertical_alignment="center")
            name = file_name(answer.scenario, "result.json" if ending == "json" else ending)
            make = partial(download.make, answer)
            action.download_button(
                download.title, make, name, on_click="ignore", icon=":material/download:", width="stretch"
            )
            with about:
                words.aside(download.about)
        words.aside("For a picture of the map, press the camera on it.")
    with picture:
        figure = market_map(Scene.of(answer, layers=own.choices.get(layers_key(answer.scenario, own.model))))
        height = "max(calc(100vh - 9rem), 420px)"
        canvas.show(figure, "export", height, description="The plan", view=own.now.view, tiles=streets.chosen())
