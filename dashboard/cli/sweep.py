"""`rivalmap sweep`."""

import itertools
from argparse import Namespace

from dashboard.cli.inputs import open_document, pairs, run_from
from dashboard.cli.output import table, tell
from engine import catalog
from engine.basics.wording import number
from engine.errors import InputError, bullet_list
from engine.models.summary import Rows, quality
from engine.studies.findings import objective_of, results_of
from engine.studies.mending import shortfalls
from engine.studies.running import run_study
from engine.studies.study import Finished, Run, sweep
from engine.studies.values import values_from


def run(arguments: Namespace) -> None:
    document, base = open_document(arguments.file), run_from(arguments).by_work()
    scenario = document.scenario
    if base.method == "auto":  # any other is asked for to see what it finds by itself
        base = base.starting_from(next((own for _, own in document.answers if own.model == base.model), None))
    varied = {name: values_from(text) for name, text in pairs(arguments.vary, "--vary").items()}
    runs, count = sweep(base, varied, arguments.seeds), itertools.count(1)
    for planned in runs[:: arguments.seeds]:
        planned.prepare(scenario)  # a bad value is reported before anything starts

    def label(planned: Run) -> str:
        return ", ".join([*(f"{name}={planned.values[name]}" for name in varied), f"seed {planned.seed}"])

    def note(own: Finished) -> None:
        what = f"From the plan of {label(own.mended_from)}" if own.mended_from else f"{next(count)} of {len(runs)}"
        tell(f"{what}: {label(own.run)}: {number(own.result.objective) if own.result else 'no plan'}")

    finished = run_study(scenario, runs, scheduler=arguments.scheduler, on_finished=note)
    results = results_of(finished)
    if arguments.json:
        print(f"[{','.join(result.model_dump_json(ensure_ascii=True) for result in results)}]")
    elif results:
        objective = objective_of(scenario, results)
        rows: Rows = [
            {"Run": label(planned), objective: result.objective, "Quality": quality(result)}
            for planned, result, *_ in finished
            if result
        ]
        print(table(rows))
    first, last = (
        [caveat.note for caveat in catalog.model(arguments.model).caveats(own.prepare(scenario)[0])]
        for own in (runs[0], runs[-1])
    )
    for caveat in first:
        if caveat in last:  # the others come and go with what is varied
            tell(f"Note: {caveat}")
    for place, source, _ in shortfalls(scenario, dict(enumerate(finished))):
        low, high = label(finished[place].run), label(finished[source].run)
        tell(f"Note: {low} is lower than {high}, which the model rules out. Try more --iterations.")
    if failures := [f"{label(own.run)}: {own.error}" for own in finished if own.error]:
        raise InputError(bullet_list("Some runs have no plan", failures))
