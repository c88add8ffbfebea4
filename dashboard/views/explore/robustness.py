"""Solve again under perturbed demand, and map how often each site or area is chosen."""

import streamlit as st

from dashboard import canvas
from dashboard.figures import overlays
from dashboard.figures.market_map import market_map
from dashboard.figures.scene import Scene
from dashboard.views.explore import studies
from dashboard.views.kit import widgets, words
from dashboard.work.jobs import Studying
from dashboard.work.workspace import Workspace
from engine import catalog
from engine.basics.wording import counted, percent
from engine.errors import some_of
from engine.market.terms import Terms
from engine.models.summary import Rows, quality
from engine.scenario import Scenario
from engine.studies.choices import Choice, choices
from engine.studies.findings import results_of
from engine.studies.study import Finished, robustness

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
        base = studies.by_work(own, "robustness")
        studies.launcher(own, "robustness", lambda: robustness(base, noise / 100, count))
    with findings:
        study = studies.with_results(own, "robustness", "Press Run to see which places are chosen whatever the demand.")
        if study is None:
            return
        chosen, scene = study.digest(_choices), Scene(study.scenario, study.runs[0].model)
        picture, text = st.columns([5, 2], gap="medium")
        with picture:
            figure = market_map(scene, overlays.frequencies(scene.screen, chosen))
            canvas.show(
                figure, "robustness", studies.HEIGHT, description="How often each place is chosen", view=own.now.view
            )
        with text.container(gap="xsmall"):
            _findings(study, chosen)
    with controls:
        studies.download(study.scenario, "places", lambda: _places(study.scenario, chosen), "Download the places")
        studies.download(study.scenario, "runs", lambda: _runs(study), "Download the runs")


def _choices(scenario: Scenario, finished: list[Finished]) -> list[Choice]:
    return choices(scenario, results_of(finished))


def _findings(study: Studying, chosen: list[Choice]) -> None:
    results, terms = results_of(study.finished), Terms(study.scenario)
    entry, free = catalog.model(results[0].model), [choice for choice in chosen if not choice.forced]
    if free:
        safe = sum(choice.share >= SAFE_SHARE for choice in free)
        words.title(f"Chosen in at least {SAFE_SHARE:.0%} of runs: {safe or 'none'} of {counted(len(free), 'place')}.")
    else:
        words.title("There was no place to choose.")
    low, high = (terms.amount(pick(result.objective for result in results), entry.quantity) for pick in (min, max))
    unproved = sum(result.status != "optimal" for result in results)
    proofs = (
        f"{'None' if unproved == len(results) else len(results) - unproved} proved best"
        if unproved
        else "All proved best"
    )
    words.aside(f"{entry.objective(study.scenario)}: {low} to {high} over {counted(len(results), 'run')}. {proofs}.")
    if forced := [choice.name for choice in chosen if choice.forced]:
        words.aside(f"Open in any case, and so not counted: {some_of(forced)}.")
    if free:
        words.table([{"Place": own.name, "Chosen": percent(own.share, 1)} for own in free], "calc(100vh - 24rem)")


def _places(scenario: Scenario, chosen: list[Choice]) -> Rows:
    x, y = ("longitude", "latitude") if scenario.coordinates == "lonlat" else ("x", "y")
    return [
        {"Place": name, x: place.x, y: place.y, "Share of runs": share, "Open in any case": "yes" if forced else "no"}
        for name, place, share, forced in chosen
    ]


def _runs(study: Studying) -> Rows:
    objective = catalog.model(study.runs[0].model).objective_title(study.scenario)
    return [
        {
            "Seed": run.seed,
            objective: result.objective if result else None,
            "Quality": quality(result) if result else error,
        }
        for run, result, error, _ in study.finished
    ]
