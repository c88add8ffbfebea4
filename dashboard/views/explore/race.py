"""Race the methods on one scenario, over several seeds."""

import streamlit as st

from dashboard import canvas
from dashboard.figures.study_charts import race_chart
from dashboard.views.explore import studies
from dashboard.views.kit import widgets, words
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.errors import InputError
from engine.studies.findings import results_of, standings
from engine.studies.study import Run, race


def show(own: Workspace) -> None:
    controls, findings = studies.frame(own, "Each method gets the same time, on one core.")
    titles = {method.name: method.title for method in catalog.model(own.model).methods if method.suits(own.scenario)}
    with controls:
        heuristics = [name for name in titles if catalog.model(own.model).method(name).races]
        methods = widgets.choice(
            st.pills,
            "Methods",
            f"race.methods.{own.model}",
            heuristics,
            options=list(titles),
            format_func=titles.get,
            selection_mode="multi",
        )
        seeds = widgets.choice(st.number_input, "Seeds", "race.seeds", 3, min_value=1, max_value=100)
        seconds = widgets.choice(
            st.number_input,
            "Seconds for each run",
            "race.seconds",
            1.0,
            min_value=0.05,
            max_value=600.0,
            step=0.5,
            format="%g",
        )

        def plan() -> list[Run]:
            if not methods:
                raise InputError("Choose at least one method.")
            return race(Run(own.model, seed=own.choices.get("seed", 1), time_limit=seconds), methods, seeds)

        studies.launcher(own, "race", plan)
    with findings:
        if study := studies.with_results(
            own, "race", "Press Run to see which method finds the best plan, and how soon."
        ):
            entry, results = catalog.model(study.runs[0].model), results_of(study.finished)
            names = {run.method: entry.method(run.method).title for run in study.runs}
            figure = race_chart(results, names, entry.objective_title(study.scenario))
            canvas.show(
                figure, "race", "max(calc(100vh - 24rem), 300px)", description="Each run's best value over time"
            )
            rows = [row | {"Method": names[str(row["Method"])]} for row in standings(study.scenario, results)]
            words.table(rows)
            words.aside("Spread is the standard deviation over the seeds. Seconds to best is their median.")
            with controls:
                studies.download(study.scenario, "race", lambda: rows)
