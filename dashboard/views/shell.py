"""What surrounds every page: the style, the navigation and the session."""

from pathlib import Path

import streamlit as st

from dashboard import session
from dashboard.views import data, plan, present

HERE = Path(__file__).parent


def show() -> None:
    st.set_page_config(page_title="Rivalmap", page_icon=str(HERE / "icon.svg"), layout="wide")
    st.logo(str(HERE / "logo.svg"))
    st.html(HERE / "style.css")
    pages = {
        "plan": st.Page(plan.show, title="Plan", icon=":material/map:", default=True),
        "data": st.Page(data.show, title="Data", icon=":material/table:", url_path="data"),
        "present": st.Page(present.show, title="Present", icon=":material/co_present:", url_path="present"),
    }
    page = st.navigation(list(pages.values()), position="top")
    own = session.workspace()
    own.collect()
    if destination := own.choices.pop(session.DESTINATION, None):
        st.switch_page(pages[destination])
    session.remember()
    page.run()
