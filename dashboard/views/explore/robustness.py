"""Solve again under perturbed demand, and map how often each site or area is chosen."""

import streamlit as st

from dashboard import canvas
from dashboard.figures import overlays
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.views.explore import studies
from dashboard.views.kit import widgets, words
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import number, percent
from engine.models.summary import Rows
from engine.studies.findings import choices, results_of
from engine.studies.study import robustness

SAFE_SHARE = 0.8


def show(own: Workspace) -> None:
    controls, findings = studies.frame(own, "What if the demand figures are off?")
    with controls:
        help_text = "Each client's weight, and each zone's demand, is multiplied by a random factor with this spread."
        noise = widgets.choice(
            st.slider,
            "Demand may be off by",
            "noise",
            30,
            min_value=5,
            max_value=100,
            step=5,
            format="%d%%",
            help=help_text,
        )
        count = widgets.choice(st.number_input, "Runs", "robustness.runs", 20, min_value=2, max_value=500)
        studies.launcher(own, "robustness", lambda base: robustness(base, noise / 100, count))
    with findings:
        study = studies.with_results(own, "robustness", "Press Run to see which places are chosen whatever the demand.")
        if study is None:
            return
        results, model = results_of(study.finished), study.runs[0].model
        chosen, scene = choices(study.scenario, results), Scene(study.scenario, model)
        picture, text = st.columns([5, 2], gap="medium")
        with picture:
            figure = market_map(scene, overlays.frequencies(scene.screen, chosen))
            canvas.show(
                figure, "robustness", studies.HEIGHT, description="How often each place is chosen", view=own.now.view
            )
        with text.container(gap="xsmall"):
            safe, values = (
                sum(choice.share >= SAFE_SHARE for choice in chosen),
                [result.objective for result in results],
            )
            objective = catalog.model(model).objective_title(study.scenario)
            words.title(f"Chosen in at least {SAFE_SHARE:.0%} of runs: {safe or 'none'} of {len(chosen)} places.")
            words.aside(f"{objective}: {number(min(values))} to {number(max(values))} over {len(results)} runs.")
            rows: Rows = [
                {"Place": place.site or f"Near {place.x:.5g}, {place.y:.5g}", "Chosen": percent(share, 1)}
                for place, share in chosen
            ]
            words.table(rows, "calc(100vh - 20rem)")
