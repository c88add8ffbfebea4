"""The main page's left column: which scenario, which model, and the search."""

import textwrap
from functools import partial
from typing import Any

import streamlit as st

from dashboard.views.kit import widgets, words, workbench
from dashboard.views.panels import panel_for
from dashboard.views.plan import asking, scenarios
from dashboard.work import following, startup
from dashboard.work.jobs import Scoring
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.errors import validated
from engine.market.notes import undated
from engine.models.model import Method
from engine.settings import detail_of, labels_of

LONGEST_SEARCH = 3600.0
SHOWN, TODAY, PLAN = "plan.shown", "Today", "The plan"


def show(own: Workspace, seen: object, *, ready: bool) -> None:
    with workbench.task():
        scenarios.header(own)
    asking.chooser(own)
    _settings(own)
    _search(own, ready=ready)
    if own.job or startup.warming_up():
        widgets.rerun_on_news(lambda: news(own), seen, lambda: _status(own), _pulse(own))
    else:
        words.aside(textwrap.shorten(_notes(own), 260, placeholder="…"))


def _notes(own: Workspace) -> str:
    """A number in the notes may be untrue once the scenario has been changed."""
    notes = own.scenario.description
    return undated(notes) if own.now.touched else notes


def _pulse(own: Workspace) -> float:
    """Seconds between looks at the job. Each takes time from the compiler, while that is at work."""
    progress = own.searching.progress if own.searching else None
    compiling = startup.warming_up() and (progress is None or progress.compiling)
    return 1.5 if not own.job else 1.0 if compiling else 0.3


def _settings(own: Workspace) -> None:
    panel, settings = panel_for(own.model), own.scenario.settings(own.model)
    hidden = set(panel.hidden(own))
    if not (own.scenario.standing or dict(settings).get("close")):
        hidden.add("close")
    fields = {name: type(settings).model_fields[name] for name, value in settings if not isinstance(value, tuple)}
    # The counts come first, and numbers before choices, so that they pair up in rows.
    names = sorted(
        fields.keys() - hidden,
        key=lambda name: (name not in ("p", "close"), bool(labels_of(fields[name])), list(fields).index(name)),
    )
    rare = [name for name in names if detail_of(fields[name], "folded")]
    form = partial(widgets.form, settings, key=f"settings.{own.model}", apply=partial(panel.change_settings, own))
    form([name for name in names if name not in rare])
    panel.controls(own)
    if rare:
        with st.popover("More settings", type="tertiary", icon=":material/tune:"):
            form(rare)


def _search(own: Workspace, *, ready: bool) -> None:
    entry = catalog.model(own.model)
    widgets.choice(
        st.selectbox,
        "Method",
        f"method.{own.model}",
        "auto",
        options=[method.name for method in entry.methods],
        format_func=lambda name: entry.method(name).title,
        help=f"{_method(own).about}\n\nThe model is “{entry.title}”.",
    )
    with st.container(horizontal=True, gap="xsmall", wrap=False, key="go"):
        if own.searching and not isinstance(own.job, following.Following):
            widgets.button("Stop", own.stop, icon=":material/stop:", width="stretch", key="stop")
        else:
            widgets.button(
                "Solve", solve, own, type="primary", icon=":material/play_arrow:", width="stretch", disabled=not ready
            )
        with st.popover("Options"):
            _search_options(own)


def solve(own: Workspace, *, search_on: bool = False) -> None:
    own.choices.pop(SHOWN, None)
    own.solve(**_arguments(own, _method(own)), initial=own.plan if search_on else None)


def follow(own: Workspace) -> None:
    """Answer again if that is due. A try that fails leaves an error on the page, and so is not repeated."""
    if following.is_due(own) and not (own.notice and own.notice.is_error):
        method = _method(own) if _method(own).suits(own.scenario) else catalog.model(own.model).method("auto")
        following.follow(own, **_arguments(own, method))


def _arguments(own: Workspace, method: Method[Any]) -> dict[str, Any]:
    return {
        "method": method.name,
        "seed": own.choices.get("seed", 1),
        "time_limit": own.choices.get(f"seconds.{own.model}.{method.name}", method.seconds),
        "iterations": own.choices.get("iterations"),
        "options": dict(_options(own, method)),
    }


def answer_again(own: Workspace) -> None:
    """After a remedy, which must lead to an answer even if the chosen method no longer applies."""
    if not _method(own).suits(own.scenario):
        own.choices.pop(f"method.{own.model}", None)
    solve(own)


def news(own: Workspace) -> object:
    """Changes whenever the page has something new to draw."""
    progress = own.searching.progress if own.searching else None
    if own.job and own.job.done.is_set():
        return object()  # unlike anything seen, since the result has still to be collected
    return progress and (progress.objective, progress.bound), startup.warming_up()


def _method(own: Workspace) -> Method[Any]:
    return catalog.model(own.model).method(own.choices.get(f"method.{own.model}", "auto"))


def _options(own: Workspace, method: Method[Any]) -> Any:
    return own.choices.get(f"options.{own.model}.{method.name}") or method.options()


def _search_options(own: Workspace) -> None:
    method = _method(own)
    left, right = st.columns(2, gap="xsmall")
    with left:
        widgets.choice(
            st.number_input,
            "Time limit (seconds)",
            f"seconds.{own.model}.{method.name}",
            float(method.seconds),
            min_value=0.1,
            max_value=LONGEST_SEARCH,
            step=1.0,
            format="%g",
            help="The search ends then with its best plan. You can always stop it sooner.",
        )
    with right:
        help_text = "Where the random choices start. Another seed may find another plan."
        widgets.choice(st.number_input, "Seed", "seed", 1, min_value=0, step=1, help=help_text)
    help_text = "If the search ends by this limit, the same seed gives the same plan on any machine."
    widgets.choice(
        st.number_input,
        "Iteration limit",
        "iterations",
        None,
        clearable=True,
        min_value=1,
        placeholder="none",
        help=help_text,
    )
    key, options = f"options.{own.model}.{method.name}", _options(own, method)

    def change(changes: dict[str, Any]) -> None:
        own.choices[key] = validated(method.options, dict(options) | changes, method.title)

    widgets.form(options, method.options.model_fields, key, change)
    help_text = f"In markets of up to {following.MOST_CLIENTS} clients, with a search of one second."
    widgets.choice(st.toggle, "Answer again after each edit", following.WANTED, True, help=help_text)


def _status(own: Workspace) -> None:
    job = own.job
    if job is None:
        words.aside("Preparing the solvers in the background. This is slow only on the first launch.")
    elif isinstance(job, Scoring):
        st.progress(0.0, "Compiling, then scoring your plan…" if startup.warming_up() else "Scoring your plan…")
    elif not job.started:
        st.progress(0.0, "Waiting for other people's searches…")
    elif job.progress is None or (job.progress.compiling and not job.pause.is_set()):
        st.progress(0.0, "Compiling the solver. This happens once…" if job.progress else "Starting…")
    else:
        seconds, limit = job.progress.seconds, job.arguments["time_limit"]
        doing = "Taking turns with others" if job.pause.is_set() else "Searching"
        st.progress(min(seconds / limit, 1.0), f"{doing}: {seconds:.0f} of {limit:g} s")
