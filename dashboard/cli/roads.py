"""The step of `rivalmap import` that measures on roads."""

from argparse import Namespace

from dashboard.cli.output import tell
from engine.errors import InputError
from engine.formats.osm import road_notes, with_roads
from engine.scenario import Scenario, Trips


def on_roads(scenario: Scenario, arguments: Namespace, notes: list[str]) -> Scenario:
    """The scenario as it is, unless there is a road file. What the user should know is added to `notes`."""
    given = {name: value for name in Trips.model_fields if (value := getattr(arguments, name)) is not None}
    if not arguments.roads:
        if given:
            raise InputError(f"--{next(iter(given))} applies only with --roads, an OpenStreetMap file.")
        return scenario
    if arguments.distances:
        raise InputError("--distances and --roads both say how far it is. Give one of them.")
    told = set()

    def show(share: float, doing: str) -> None:
        if (line := f"{int(10 * share) / 10:4.0%} {doing}") not in told:
            told.add(line)
            tell(line)

    scenario = with_roads(scenario, arguments.roads, **given, on_progress=show)
    notes += road_notes(scenario)
    return scenario
