"""Two results side by side: what moved, who changed hands, and what it is worth."""

from collections import Counter

import streamlit as st

from dashboard.figures import overlays
from dashboard.views.kit import side_by_side, widgets, words
from dashboard.work import today
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import counted, number
from engine.errors import InputError
from engine.formats.document import Answer, Pin
from engine.studies.comparison import Comparison, compare

HEIGHT = "max(calc(100vh - 24.5rem), 280px)"


def show(own: Workspace) -> None:
    baseline = _today(own)
    results = [*baseline, *own.results]
    if len(results) < 2:
        words.notice(
            "Pin an answer, then change something on the Plan page and solve again. The two appear here side by side."
        )
        if own.answer and not own.now.pins:
            widgets.button("Pin the present answer", own.pin, type="primary", icon=":material/push_pin:")
    else:
        _pair(own, results, 0 if baseline else len(results) - 2)
    if own.now.pins:
        with st.expander("Rename or remove pinned results"):
            for place, pin in enumerate(own.now.pins):
                _pin_row(own, place, pin)


def _today(own: Workspace) -> list[Pin]:
    try:
        answer = today.answer(own.scenario, own.model)
    except InputError:  # the Plan page says what the model lacks
        return []
    return [Pin("Today", answer)] if answer else []


def _pair(own: Workspace, results: list[Pin], baseline: int) -> None:
    left, right, text = st.columns([3, 3, 2], gap="medium")
    chosen = []
    for column, title, usual in ((left, "Before", baseline), (right, "After", len(results) - 1)):
        with column:
            place = widgets.choice(
                st.selectbox,
                title,
                f"compare.{title}.{len(results)}",
                usual,
                options=list(range(len(results))),
                format_func=lambda at, title=title: f"{title}: {results[at].label}",
                label_visibility="collapsed",
            )
        chosen.append(results[place].answer)
    before, after = chosen
    comparison, view = compare(before, after), f"{own.now.view}-compare"
    with left:
        side_by_side.card("", before, "before", view, HEIGHT)
    with right:
        side_by_side.card("", after, "after", view, HEIGHT, overlays.differences(after.scenario, comparison))
    with text.container(gap="xsmall"):
        _differences(before, comparison)


def _differences(before: Answer, comparison: Comparison) -> None:
    gain, changes, switches = comparison
    objective = catalog.model(before.result.model).objective(before.scenario)
    if gain is None:
        words.title("These answers are to different questions, so there is no difference to add up.")
        return
    if abs(gain) <= 1e-9 * abs(before.result.objective):
        words.title(f"{objective} is unchanged.")
    else:
        share = f" ({abs(gain / before.result.objective):.1%})" if before.result.objective else ""
        words.title(f"{objective} {'rises' if gain > 0 else 'falls'} by {number(abs(gain))}{share}.")
    words.table([{"What moved": change.text} for change in changes] or [{"What moved": "Nothing"}], "24vh")
    words.heading(f"{counted(len(switches), 'client')} changed hands")
    flows = Counter((switch.before, switch.after) for switch in switches)
    words.aside("\n".join(f"{count} from {old} to {new}" for (old, new), count in flows.most_common(4)))
    if switches:
        words.table([{"Client": client, "Before": old, "After": new} for client, old, new in switches], "28vh")


def _pin_row(own: Workspace, place: int, pin: Pin) -> None:
    def put(*pins: Pin) -> None:
        own.commit(pins=(*own.now.pins[:place], *pins, *own.now.pins[place + 1 :]))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.bound(
            st.text_input, f"Pin {place + 1}", f"pin.{place}", pin.label, lambda label: put(Pin(label, pin.answer))
        )
        widgets.button("Put on the map", own.adopt, pin.answer, key=f"restore.{place}")
        widgets.button("Remove", put, key=f"unpin.{place}", icon=":material/delete:")
