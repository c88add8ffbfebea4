"""From users' tables to a scenario. The dashboard and `rivalmap import` both come through here."""

from engine.basics.wording import counted, number, percent
from engine.errors import InputError, bullet_list
from engine.formats.importing import geography, joins, layers, points, statuses
from engine.formats.importing.assembly import assemble
from engine.formats.importing.candidates import with_candidates
from engine.formats.importing.draft import Draft
from engine.formats.importing.matrices import Matrices
from engine.formats.importing.request import Choice, Reading, Request, UnansweredError
from engine.formats.importing.whereabouts import whereabouts
from engine.formats.tables.table import as_text
from engine.market import Market
from engine.scenario import LAYERS, Scenario

__all__ = ["MOST_FAULTS_LISTED", "Reading", "Request", "import_tables", "read_tables"]

MOST_FAULTS_LISTED = 200


def import_tables(request: Request, *, drop_faulty: bool = False) -> tuple[Scenario, list[str]]:
    """The scenario and notes on how it was read. Raises InputError with all that stands in the way."""
    reading = read_tables(request)
    obstacles, faults = list(map(str, reading.questions)), list(map(str, reading.faults))
    if faults and not (drop_faulty and reading.scenario):
        obstacles += [bullet_list("Some rows cannot be used", faults, MOST_FAULTS_LISTED), *map(str, reading.cures)]
        if reading.scenario:
            obstacles.append(f"Mend those rows, or as a last resort leave them out (--drop-bad-rows). {reading.loss}")
    if obstacles or reading.scenario is None:
        raise InputError("\n".join(obstacles).strip())
    left_out = [*(f"Left out: {fault}" for fault in faults), reading.loss]
    return reading.scenario, [
        *filter(None, [*reading.notes, reading.whereabouts, *map(str, reading.offers), *left_out])
    ]


def read_tables(request: Request) -> Reading:
    draft = Draft(request)
    try:
        _read(draft)
    except UnansweredError as stop:
        draft.reading.questions.append(stop.question)
    except InputError as error:
        draft.ask(str(error))
    draft.reading.tables = {**request.tables, **{str(layer): table for layer, table in draft.tables.items()}}
    return draft.reading


def _read(draft: Draft) -> None:
    request, reading = draft.request, draft.reading
    if request.base is None and "clients" not in request.tables:
        raise InputError("A new scenario needs a table of clients (--clients), or a scenario to add to (--into).")
    matrices = _settle_columns(draft)
    if reading.questions:
        return
    for layer in draft.tables:
        points.read_points(draft, layer)
    points.review_currencies(draft)
    coordinates = geography.coordinates(draft)
    for layer in draft.tables if coordinates == "lonlat" else ():
        geography.check(draft, layer)
    statuses.move_rivals(draft)
    scenario = assemble(draft, {"coordinates": coordinates, **(matrices.fields(coordinates) if matrices else {})})
    reading.loss = _loss(draft)
    reading.scenario = scenario = _with_sites(draft, scenario)
    reading.notes += Market(scenario).warnings
    reading.whereabouts = whereabouts(scenario)
    _compare_sizes(draft, scenario)


def _settle_columns(draft: Draft) -> Matrices | None:
    tables = draft.request.tables
    for kind, table in tables.items():
        # A matrix of numbered points starts with numbers too, but its corner is no id.
        if kind != "distances" or (table.headless and table.header[0] in map(as_text, table.column(table.header[0]))):
            layers.ask_for_header(draft, kind, table)
    if draft.reading.questions:
        return None
    for layer in list(draft.tables):
        held = draft.request.base.layer(layer) if draft.request.base else ()
        if held and held[0].x is not None and "distances" not in tables and not layers.has_positions(draft, layer):
            joins.join_to_base(draft, layer)
    if "join" in tables:
        joins.require(draft, tables["join"])
    for layer in draft.tables:
        layers.settle_columns(draft, layer)
    layers.settle_sizes(draft)
    matrices = Matrices(draft) if "distances" in tables else None
    for layer in draft.tables:
        layers.review_columns(draft, layer)
    return matrices


def _loss(draft: Draft) -> str:
    """What leaving out the faulty rows costs."""
    parts = {layer: counted(len(rows), layer[:-1]) for layer in LAYERS if (rows := draft.lost[layer])}
    if "clients" in parts:
        gone, whole = sum(draft.weights.get(row, 0) for row in draft.lost["clients"]), sum(draft.weights.values())
        unread = any(row not in draft.weights for row in draft.lost["clients"])
        share = f"{'at least ' * unread}{number(gone)} of the demand of {number(whole)} ({percent(gone, whole)})"
        parts["clients"] += f" with {share}" if gone or not unread else " of unknown demand"
    return f"That loses {' and '.join(parts.values())}." if parts else ""


def _with_sites(draft: Draft, scenario: Scenario) -> Scenario:
    if wanted := draft.request.candidates:
        grown = with_candidates(scenario, wanted)
        draft.note(f"Rivalmap made up {counted(len(grown.sites) - len(scenario.sites), 'candidate site')}.")
        return grown
    if (
        scenario.located
        and (scenario.roads or not scenario.distances)
        and all(site.status == "existing" for site in scenario.sites)
    ):
        table = next(iter(draft.request.tables), "clients")
        draft.offer(
            "There are no candidate sites. Only the game on the open plane can do without.",
            Choice("Lay a grid over the clients", table, "candidates", "grid"),
            Choice("Put one at each of the largest clients", table, "candidates", "clients"),
        )
    return scenario


def _compare_sizes(draft: Draft, scenario: Scenario) -> None:
    """Floor areas on one side and the default of 1 on the other would hand one of them the whole market."""
    ours, theirs = (max((own.attractiveness for own in side), default=0) for side in (scenario.sites, scenario.rivals))
    if min(ours, theirs) == 1 and max(ours, theirs) >= 50 and draft.tables.keys() - {"clients"}:
        sized, plain = ("sites", "rivals") if ours > theirs else ("rivals", "sites")
        draft.offer(
            f"The {sized} have an attractiveness of up to {number(max(ours, theirs))}, but the {plain} count 1. "
            f"Where clients choose by pull, give the {plain} theirs on the same scale."
        )
