"""The warning beside an answer that a tiny change would undo, with the cure and what it costs."""

import streamlit as st

from dashboard.views.kit import widgets, words
from dashboard.work import checks
from dashboard.work.workspace import Workspace
from engine.formats.document import Answer

# Most checks end within this time, and the page then needs no second run.
PATIENCE = 0.1


def show(own: Workspace, answer: Answer, *, folded: bool, may_rerun: bool = True) -> None:
    job = checks.check(own, checks.Nudging, answer)
    if not job.done.wait(PATIENCE):
        if may_rerun:
            widgets.rerun_on_news(job.done.is_set, False, lambda: None, 0.7)
    elif job.product:
        weakness, safer = job.product
        words.caveat(weakness.text)
        if safer:
            with st.popover("A safer plan", type="tertiary", icon=":material/shield:") if folded else st.container():
                with st.container(width=360 if folded else "stretch"):
                    words.plain(safer.text)
                widgets.button(words.label(safer.label), own.adopt, safer.answer, icon=":material/shield:")
