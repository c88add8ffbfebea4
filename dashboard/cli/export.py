"""`rivalmap report` and `rivalmap export`."""

from argparse import Namespace
from pathlib import Path

from dashboard.cli.inputs import open_answer
from dashboard.cli.output import tell
from dashboard.report.downloads import DOWNLOADS
from engine.errors import InputError
from engine.formats.files import write_file


def run(arguments: Namespace) -> None:
    ending = arguments.ending or Path(arguments.output).suffix.lower().lstrip(".")
    if ending not in DOWNLOADS:
        raise InputError(f"{arguments.output} should end in one of .{', .'.join(DOWNLOADS)}.")
    answer = open_answer(arguments)
    write_file(arguments.output, DOWNLOADS[ending].make(answer))
    tell(f"Wrote {arguments.output}.")
