"""The main page's right column: the answer, how it was reached, and the selected point."""

import streamlit as st

from dashboard import canvas
from dashboard.figures.charts import convergence
from dashboard.views import controls, inspector, replay, widgets, words
from dashboard.views.panels import panel_for
from dashboard.workspace import Workspace
from engine import catalog
from engine.formats.document import Answer
from engine.summary import provenance

TABLE_HEIGHT = "max(calc(100vh - 38rem), 8rem)"


def show(own: Workspace) -> None:
    with st.container(gap="xsmall"):
        widgets.show_notice(after_remedy=lambda: controls.solve(own))
    answer, entry = own.answer, catalog.model(own.model)
    with st.container(gap="xsmall"):
        if answer is None:
            words.title(entry.question)
            words.aside("Searching…" if own.job else "Place clients on the map or open a sample, then press Solve.")
        else:
            summary = panel_for(own.model).summarize(own, answer)
            shown = [("Searching…", "plain")] if own.searching else words.badges(answer.result)
            words.verdict(
                summary.sentence,
                [("Out of date", "warn")] if own.stale else shown,
                summary.key_figures,
                faded=own.stale,
            )
            _next_steps(own, answer)
    with st.container(gap="xsmall"):
        if not inspector.show(own) and answer is not None:
            _details(own, answer)


def _next_steps(own: Workspace, answer: Answer) -> None:
    if own.job or not (own.stale or answer.result.stopped == "evaluated"):
        return
    with st.container(horizontal=True, gap="xsmall"):
        if own.stale:
            widgets.button("Score this plan", own.try_plan, answer.result, help="Keep the plan, on today's scenario")
        if not panel_for(own.model).searches(own):
            return
        widgets.button(
            "Search on from here",
            lambda: controls.solve(own, search_on=True),
            help="Start a search from this plan",
        )


def _details(own: Workspace, answer: Answer) -> None:
    result, entry, panel = answer.result, catalog.model(own.model), panel_for(own.model)
    progress = own.searching.progress if own.searching else None
    history, seconds = (progress.history, progress.seconds) if progress else (result.history, result.seconds)
    if not own.stale:
        panel.details(own, answer)
    if not own.job and not own.stale:
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            label, about = (
                "Pinned" if own.pinned else "Pin",
                "Keep this answer, to compare on Explore or show on Present",
            )
            widgets.button(label, own.pin, icon=":material/push_pin:", disabled=own.pinned, help=about, width="stretch")
            if result.moves:
                widgets.button("Watch the search", replay.begin, own, icon=":material/replay:", width="stretch")
    if history and not own.stale:
        figure = convergence(history, seconds, entry.objective)
        canvas.show(figure, "convergence", "clamp(120px, 17vh, 220px)", description="The best plan's value over time")
    words.table(entry.summarize(*answer).facilities, TABLE_HEIGHT, faded=own.stale)
    if not own.searching:
        words.aside("\n".join([provenance(result), *result.notes, panel.footnote(own)]))
