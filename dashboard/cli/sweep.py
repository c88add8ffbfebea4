"""`rivalmap sweep`."""

import itertools
from argparse import Namespace

from dashboard.cli.inputs import open_document, pairs, run_from
from dashboard.cli.output import table, tell
from engine.basics.wording import number
from engine.errors import InputError, bullet_list
from engine.models.summary import Rows, quality
from engine.studies.findings import results_of
from engine.studies.running import run_study
from engine.studies.study import Finished, Run, sweep
from engine.studies.values import values_from


def run(arguments: Namespace) -> None:
    scenario = open_document(arguments.file).scenario
    varied = {name: values_from(text) for name, text in pairs(arguments.vary, "--vary").items()}
    runs, count = sweep(run_from(arguments), varied, arguments.seeds), itertools.count(1)
    for planned in runs[:: arguments.seeds]:
        planned.prepare(scenario)  # a bad value is reported before anything starts

    def label(planned: Run) -> str:
        return ", ".join([*(f"{name}={planned.values[name]}" for name in varied), f"seed {planned.seed}"])

    def note(finished: Finished) -> None:
        outcome = number(finished.result.objective) if finished.result else "no plan"
        tell(f"{next(count)} of {len(runs)}: {label(finished.run)}: {outcome}")

    finished = run_study(scenario, runs, scheduler=arguments.scheduler, on_finished=note)
    rows: Rows = [
        {"run": label(planned), "objective": result.objective, "quality": quality(result)}
        for planned, result, _ in finished
        if result
    ]
    if arguments.json:
        print(f"[{','.join(result.model_dump_json(ensure_ascii=True) for result in results_of(finished))}]")
    elif rows:
        print(table(rows))
    if failures := [f"{label(planned)}: {error}" for planned, _, error in finished if error]:
        raise InputError(bullet_list("Some runs have no plan", failures))
