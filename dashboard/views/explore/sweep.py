"""Sweep one parameter or two, and open the plan behind any point."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard import canvas
from dashboard.figures.study_charts import sweep_chart
from dashboard.views.explore import studies
from dashboard.views.kit import session, side_by_side, widgets, words
from dashboard.work.jobs import Studying
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import counted, round_number
from engine.errors import InputError
from engine.formats.document import Answer
from engine.result import Result
from engine.settings import SETTINGS, labels_of
from engine.studies.findings import best_by, fewest_reaching
from engine.studies.study import Run, sweep
from engine.studies.values import values_from

NOTHING = "Nothing else"


def show(own: Workspace) -> None:
    controls, findings = studies.frame(own, "Solve once for each value.")
    with controls:
        texts = dict(filter(None, (_axis(own, "Vary", 0), _axis(own, "And also", 1))))
        axes: dict[str, list[Any]] = {}

        def plan(base: Run) -> list[Run]:
            axes.update({name: values_from(text) for name, text in texts.items()})
            runs = sweep(base, axes)
            if len(runs) > 1000:
                raise InputError(f"That would be {len(runs):,} runs. For more than 1,000, use rivalmap sweep.")
            for run in runs:
                run.prepare(own.scenario)
            return runs

        studies.launcher(own, "sweep", plan, axes)
    with findings:
        if study := studies.with_results(
            own, "sweep", "Press Run for a curve over one setting, or a heat map over two."
        ):
            _findings(own, study)


def _axis(own: Workspace, label: str, place: int) -> tuple[str, str] | None:
    settings, fields = own.scenario.settings(own.model), SETTINGS[own.model].model_fields
    names = [name for name, value in settings if not isinstance(value, tuple)]
    if place:
        names = [NOTHING, *(name for name in names if name != own.choices.get(f"sweep.{own.model}.0", names[0]))]
    titles = {name: info.title for name, info in fields.items()} | {NOTHING: NOTHING}
    name = widgets.choice(
        st.selectbox, label, f"sweep.{own.model}.{place}", names[0], options=names, format_func=titles.get
    )
    if name == NOTHING:
        return None
    now = getattr(settings, name) or 1
    if labels_of(fields[name]):
        usual = ", ".join(labels_of(fields[name]))
    elif widgets.is_whole(fields[name]):
        usual = f"1..{max(now + 1, 5)}"
    else:
        usual = ", ".join(f"{round_number(now * factor):g}" for factor in (0.5, 0.75, 1, 1.5, 2))
    help_text = "A range such as 1..5 or 0.5..2:0.25, or a list such as 1, 2, 4."
    return name, widgets.choice(
        st.text_input, "Over the values", f"sweep.values.{own.model}.{name}", usual, help=help_text
    )


def _findings(own: Workspace, study: Studying) -> None:
    entry, best = catalog.model(study.runs[0].model), best_by(study.finished, list(study.axes))
    fields = SETTINGS[entry.name].model_fields
    clicked = zip(study.axes.values(), canvas.picked("sweep"), strict=False)
    chosen = tuple(values[place] for values, place in clicked if place < len(values))
    chosen = chosen if chosen in best else max(best, key=lambda key: best[key].objective)
    values = dict(zip(study.axes, chosen, strict=True))
    left, right = st.columns(2, gap="medium")
    with left.container(gap="xsmall"):
        axes = {str(fields[name].title): own_values for name, own_values in study.axes.items()}
        figure = sweep_chart(best, axes, entry.objective_title(study.scenario), chosen)
        canvas.show(
            figure, "sweep", "max(calc(100vh - 24rem), 300px)", description="The objective by setting", pickable=True
        )
        words.aside("Click a point to see its plan.")
        if "p" in study.axes:
            _how_few(study, best)
    with right.container(gap="xsmall"):
        answer = Answer(replace(study.runs[0], values=values).prepare(study.scenario)[0], best[chosen])
        name = ", ".join(f"{fields[name].title} {value}" for name, value in values.items())
        side_by_side.card(name, answer, "swept", f"{own.now.view}-small", "max(calc(100vh - 26rem), 260px)")
        widgets.button("Open this plan", _adopt, own, answer, icon=":material/map:")


def _how_few(study: Studying, best: dict[tuple[Any, ...], Result]) -> None:
    entry = catalog.model(study.runs[0].model)
    whole = "all demand" if entry.quantity == "demand" else f"the best {entry.objective(study.scenario).lower()} here"
    label = f"How few facilities reach this percentage of {whole}?"
    share = widgets.choice(st.number_input, label, "sweep.share", 50, min_value=1, max_value=100, step=5)
    other = next((name for name in study.axes if name != "p"), None)
    findings = []
    for value in study.axes[other] if other else [None]:
        found = fewest_reaching(
            [own for key, own in best.items() if not other or key[list(study.axes).index(other)] == value], share / 100
        )
        count = counted(len(found.facilities), "facility", "facilities") if found else "none of these"
        findings.append(f"{count} at {other} = {value}" if other else count)
    words.heading(f"To reach {share}%: {'; '.join(findings)}.")


def _adopt(own: Workspace, answer: Answer) -> None:
    own.adopt(answer)
    session.go_to(own, "plan")
