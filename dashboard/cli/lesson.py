"""`rivalmap lesson`."""

from argparse import Namespace
from pathlib import Path

from dashboard.cli.output import table
from engine.errors import InputError, some_of
from engine.teaching.lessons import load_lesson, verdicts
from sample_data import lessons


def run(arguments: Namespace) -> None:
    found = list(verdicts(load_lesson(lessons().get(arguments.file, Path(arguments.file)))))
    print(table([{"claim": v.claim, "lesson": str(v.claimed), "engine": f"{v.found:.8g}"} for v in found]))
    if wrong := [verdict.claim for verdict in found if not verdict.holds]:
        raise InputError(f"The engine does not bear out {some_of(wrong)}.")
