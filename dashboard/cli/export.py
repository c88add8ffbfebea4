"""`rivalmap report` and `rivalmap export`."""

from argparse import Namespace
from pathlib import Path

from dashboard.cli.inputs import assignments, open_document, open_plan, with_plans_settings
from dashboard.cli.output import tell
from dashboard.report.downloads import DOWNLOADS
from engine.errors import InputError, validated
from engine.formats.document import Answer
from engine.formats.files import write_file
from engine.result import Result
from engine.solving import evaluate, reappraise


def run(arguments: Namespace) -> None:
    ending = arguments.ending or Path(arguments.output).suffix.lower().lstrip(".")
    if ending not in DOWNLOADS:
        raise InputError(f"{arguments.output} should end in one of .{', .'.join(DOWNLOADS)}.")
    plan, whole = open_plan(arguments.result)
    scenario = open_document(arguments.file).scenario
    scenario = with_plans_settings(scenario, plan.model, whole, assignments(arguments.set), plan_first=True)
    searched = {"method", "objective"} <= whole.keys()
    result = reappraise(scenario, validated(Result, whole, arguments.result)) if searched else evaluate(scenario, plan)
    write_file(arguments.output, DOWNLOADS[ending].make(Answer(scenario, result)))
    tell(f"Wrote {arguments.output}.")
