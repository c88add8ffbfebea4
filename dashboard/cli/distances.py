"""`rivalmap distances`."""

from argparse import Namespace

from dashboard.cli.inputs import open_document
from dashboard.cli.output import tell
from engine.exports.distances import distances_csv
from engine.formats.files import write_file
from engine.market.terms import Terms
from engine.models.caveats import on_distances


def run(arguments: Namespace) -> None:
    scenario = open_document(arguments.file).scenario
    write_file(arguments.output, distances_csv(scenario))
    for caveat in on_distances(scenario):
        tell(caveat.text)
    unit = Terms(scenario).unit("distance")
    tell(f"Wrote {arguments.output}{f', in {unit}' if unit else ''}.")
