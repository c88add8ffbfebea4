"""An OpenStreetMap file: measure in minutes on its streets, and take its shops and buildings too."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.views.data import uploads
from dashboard.views.kit import session, widgets, words
from dashboard.work.road_jobs import Measuring, Order, Reading, Surveying
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import counted
from engine.errors import InputError
from engine.formats.document import Document
from engine.formats.files import File
from engine.formats.osm import WHERE_FROM, town
from engine.formats.osm.places import Places
from engine.market.roads import strays_in_words
from engine.models.summary import market_size
from engine.scenario import Scenario

TRAVELS = {"car": "By car", "bike": "By bike", "foot": "On foot"}
ON_THE_MAP, HOMES, ALL = "The clients on the map", "Estimate from homes", "Estimate from all buildings"
JOB = "roads.job"
PATIENCE = 0.3


def show(own: Workspace) -> None:
    questions, picture = st.columns([2, 3], gap="medium")
    with questions.container(gap="xsmall"):
        upload = st.file_uploader("An OpenStreetMap file", key="upload-roads", help=".osm.pbf or .osm")
        if upload is None:
            words.plain(
                "Measure in minutes on real streets. The same file can give the shops that stand, and an estimate of "
                "demand, so it is enough for a first answer."
            )
            words.aside(f"{WHERE_FROM} Rivalmap never downloads one.\n{_in_use(own.scenario)}")
            return
        file = File(upload.name, upload.getvalue())
        survey = uploads.kept("roads.survey", upload.file_id, lambda: Surveying(own.watcher, file).start())
        if (places := _product(survey)) is None:
            return
        try:
            order = _order(own, file.name, places, upload.file_id)
        except InputError as error:
            words.notice(str(error), is_error=True)
            return
        job: Measuring | None = st.session_state.get(JOB)
        if job and (job.file.name != file.name or job.order[::2] != order[::2] or job.order.trips != order.trips):
            job.cancel()
            job = st.session_state[JOB] = None
        if st.button(
            "Measure",
            type="secondary" if job else "primary",
            icon=":material/route:",
            disabled=bool(job and not job.error),
        ):
            job = st.session_state[JOB] = Measuring(own.watcher, file, order).start()
    with picture.container(gap="xsmall"):
        if job and (scenario := _product(job)):
            _preview(own, scenario, keeps_work=order.scenario is own.scenario)


def _in_use(scenario: Scenario) -> str:
    return f"This scenario is measured on {scenario.roads.source}." if scenario.roads else ""


def _product(job: Reading[Any]) -> Any:
    """Or else its progress, or what went wrong."""
    if not job.done.wait(PATIENCE):
        widgets.rerun_on_news(job.done.is_set, False, lambda: st.progress(*job.progress), 0.4)
    elif job.error:
        words.notice(str(job.error), is_error=True)
    return job.product


def _order(own: Workspace, name: str, places: Places, version: str) -> Order:
    scenario = own.scenario
    on_earth = bool(scenario.clients) and scenario.coordinates == "lonlat" and scenario.located
    nearby = town.around(places, scenario) if on_earth else places
    here = on_earth and bool(nearby.shops or len(nearby.buildings.points) or not len(places.buildings.points))
    demand = st.selectbox("Demand", [ON_THE_MAP, HOMES, ALL], int(not here), key=f"roads.demand.{version}")
    if demand != ON_THE_MAP:
        about = "Floor area shows where people are better than how many. A known total scales the estimate."
        total = st.number_input("People in all, if you know", 1, 10**9, None, 1000, help=about, placeholder="unknown")
        estimate = partial(town.from_buildings, places.buildings, name, homes_only=demand == HOMES, total=total)
        scenario = uploads.kept("roads.estimate", (version, demand, total), estimate)
        words.aside(f"{scenario.description} This starts a new scenario.")
        nearby = places
    shops = _shops(nearby)
    travel = st.segmented_control(
        "Travel", list(TRAVELS), default="car", required=True, format_func=TRAVELS.__getitem__, key="roads.travel"
    )
    left, right = st.columns(2, gap="xsmall")
    speed = left.number_input(
        "Speed factor",
        0.05,
        5.0,
        1.0,
        0.1,
        "%g",
        key="roads.speed",
        help="1 is free streets. In heavy traffic, try 0.6.",
    )
    about = "A longer trip counts as out of reach. This also makes a large market quicker to measure."
    cutoff = right.number_input(
        "Cut-off (min)", 0.5, None, None, 5.0, "%g", key="roads.cutoff", help=about, placeholder="none"
    )
    return Order(scenario, nearby, shops, {"travel": travel, "speed": speed, "cutoff": cutoff})


def _shops(places: Places) -> town.Shops | None:
    kinds = places.kinds
    kind = st.selectbox(
        "Shops to take",
        list(kinds),
        None,
        format_func=lambda name: f"{name.capitalize()} ({kinds[name]})",
        placeholder="None" if kinds else "The file has none here",
    )
    if kind is None:
        return None
    brands, (left, right) = places.brands(kind), st.columns(2, gap="xsmall")

    def titled(brand: str) -> str:
        return f"{brand} ({brands[brand]})"

    ours = left.multiselect("Our stores", list(brands), format_func=titled, placeholder="None")
    others = [brand for brand in brands if brand not in ours]
    theirs = right.multiselect("Rivals", others, format_func=titled, placeholder="All the others")
    return town.Shops(kind, tuple(ours), tuple(theirs) or None)


def _preview(own: Workspace, scenario: Scenario, *, keeps_work: bool) -> None:
    def accept() -> None:
        if keeps_work:
            own.edit(scenario)
        else:
            own.open(Document(scenario))
        own.solve(time_limit=catalog.model(own.model).method("auto").seconds)
        session.go_to(own, "plan")

    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.button("Use these roads", accept, type="primary", icon=":material/check:")
        words.aside(f"{market_size(scenario)}. Undo brings back what is on the map now.")
    if problem := strays_in_words(scenario, 3):
        words.caveat(problem)
    if scenario.distances and (gaps := int((scenario.distances.values == float("inf")).all(axis=0).sum())):
        words.caveat(f"{counted(gaps, 'client reaches', 'clients reach')} none of our sites.")
    figure = market_map(Scene(scenario, own.model))
    view = f"roads-{hash(tuple(figure['layout']['meta']['bounds']))}"
    canvas.show(figure, "roads", "max(calc(100vh - 16rem), 340px)", description="The market on its streets", view=view)
