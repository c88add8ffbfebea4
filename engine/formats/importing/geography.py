"""Whether the positions are degrees, and whether they lie where they should."""

import numpy as np

from engine.basics.arrays import Bools, Floats
from engine.basics.wording import counted
from engine.errors import some_of
from engine.formats.gis.crs import is_lonlat, is_projected, system_name, to_lonlat
from engine.formats.importing.axes import names_degrees
from engine.formats.importing.draft import ON_SCREEN, Draft
from engine.formats.importing.positions import Positions
from engine.formats.importing.request import Choice, UnansweredError
from engine.formats.importing.swaps import on_earth, suspects
from engine.formats.tables.table import Fault
from engine.scenario import LAYERS, Layer

NAME_THE_SYSTEM = "name their coordinate system (--crs EPSG:27700, for example)"


def place(draft: Draft, layer: Layer, positions: Positions) -> None:
    """Swap and convert a table's positions as the user has said, and set aside those that a geocoder gave up on."""
    request, table, columns = draft.request, draft.tables[layer], draft.reading.columns[layer]
    rows, points = np.array([*positions.points], int), np.array([*positions.points.values()]).reshape(-1, 2)
    outlines = positions.outlines
    if layer in request.swap:
        points = points[:, ::-1]
        outlines = {row: [[corner[::-1] for corner in ring] for ring in rings] for row, rings in outlines.items()}
    degrees = positions.degrees or (columns["x"] != columns["y"] and names_degrees(columns))
    # A system given for all tables is not meant for one that is plainly in degrees, unless it is in degrees too.
    given = None if table.geometry == (columns["x"], columns["y"]) else request.crs.get(layer)
    plainly = (degrees or _look_like_degrees(points)) and len(points) and on_earth(points).mean() > 0.5
    crs = positions.crs or (given if given and not (plainly and is_projected(given)) else None)
    degrees |= bool(given)

    def set_aside(which: Bools, what: str) -> None:
        positions.faults += [Fault(table.name, row, columns["x"] or "", what) for row in rows[which].tolist()]

    lost = _at_the_origin(points, degrees=degrees or request.coordinates == "lonlat") & (not request.as_placed)
    if lost.any():
        set_aside(lost, "0, 0 is far from the rest, and is what a failed geocode leaves.")
        draft.cure(f"If {table.name} does mean 0, 0:", _as_placed(layer))
    if crs and not is_lonlat(crs):
        points = _converted(points, crs)
        rings = {row: [_converted(np.array(ring), crs) for ring in own] for row, own in outlines.items() if own}
        outlines = {
            row: [ring.round(6).tolist() for ring in own if np.isfinite(ring).all()] for row, own in rings.items()
        }
        set_aside(nowhere := np.isnan(points[:, 0]) & ~lost, f"it is no place on Earth in {crs:.40}.")
        lost |= nowhere
        draft.note(f"{table.name} was converted from {system_name(crs)} to longitude and latitude.")
    positions.points = {row: (x, y) for row, (x, y) in zip(rows[~lost].tolist(), points[~lost].tolist(), strict=True)}
    draft.degrees[layer], draft.outlines[layer] = degrees or bool(crs), outlines
    draft.reading.notes += positions.notes


def _converted(points: Floats, crs: str) -> Floats:
    return np.column_stack(to_lonlat(points[:, 0], points[:, 1], crs))


def _as_placed(layer: Layer) -> Choice:
    return Choice("The positions are right", layer, "as_placed")


def _at_the_origin(points: Floats, *, degrees: bool) -> Bools:
    """On a plane, 0, 0 is an ordinary place unless all the others huddle far away, as a map's coordinates do."""
    zero = np.asarray(~points.any(axis=1))
    rest = points[~zero]
    if not zero.any() or not len(rest):
        return np.zeros_like(zero)
    gap = np.hypot(*rest.T).min()
    return zero & bool(gap > 2 if degrees else len(rest) > 2 and gap > max(1e5, 5 * np.ptp(rest, axis=0).max()))


def _look_like_degrees(points: Floats) -> bool:
    """A plane's points start near its origin. Degrees lie far from it for their spread, and need many decimals."""
    points = points[points.any(axis=1)]
    if len(points) < 2 or not (on_earth(points).all() or on_earth(points[:, ::-1]).all()) or np.abs(points).max() > 180:
        return False
    spread, offset = np.ptp(points, axis=0).max(), np.abs(points).min(axis=0).max()
    apart = points.min(axis=0).max() > points.max(axis=0).min()

    def finer_than(decimals: int) -> float:
        return float((np.abs(points - points.round(decimals)) > 1e-9).mean())

    huddled = 0 < spread < min(offset / 10, 3) and finer_than(1) > 0
    margin = 1 if (points < 0).all(axis=0).any() else 2  # hardly any plane lies wholly below zero
    return bool(huddled or (apart and offset > max(margin * spread, 10) and finer_than(2) > 0.5))


def coordinates(draft: Draft) -> str:
    """ "lonlat" or "plane". Raises UnansweredError where the tables disagree, or leave it open."""
    request, base = draft.request, draft.request.base
    flat = [layer for layer, degrees in draft.degrees.items() if not degrees]
    round_ = [draft.name(layer) for layer, degrees in draft.degrees.items() if degrees]
    flat_names = [draft.name(layer) for layer in flat]
    staying = base and any(np.isfinite(draft.points(layer)).any() for layer in LAYERS if layer not in draft.tables)
    if base and staying and base.coordinates == "lonlat":
        return "lonlat"
    if request.coordinates or (base and not draft.degrees):
        return request.coordinates or (base.coordinates if base else "plane")
    if staying and round_:
        raise UnansweredError(
            f"{some_of(round_)} has longitude and latitude, but {ON_SCREEN} lies on a flat plane.",
            _either(next(iter(draft.degrees))),
        )
    if not flat or staying:
        return "lonlat" if round_ else "plane"
    points = np.vstack([draft.points(layer) for layer in flat])
    if round_ and not on_earth(points).any():
        raise UnansweredError(
            f"{some_of(round_)} has longitude and latitude, but {some_of(flat_names)} has x and y that are not "
            f"degrees. To keep them, {NAME_THE_SYSTEM}.",
            _either(flat[0])[1:],
        )
    if round_:
        text = f"{some_of(round_)} has longitude and latitude, but {some_of(flat_names)} has x and y."
        raise UnansweredError(text, _either(flat[0]))
    if _look_like_degrees(points):
        (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
        raise UnansweredError(
            f"In {some_of(flat_names)}, x runs from {west:g} to {east:g} and y from {south:g} to {north:g}, "
            "as degrees would. On a flat plane their distances would be wrong.",
            _either(flat[0]),
        )
    if len(points) and np.abs(points).max() > 1e4:
        draft.offer(
            f"x and y are taken as a flat plane. If they come from a map, {NAME_THE_SYSTEM}: "
            "a web map's (EPSG:3857) stretch distances, to double at 60° north or south."
        )
    else:
        draft.note("x and y are taken as a flat plane. If they are degrees, say so (--coordinates lonlat).")
    return "plane"


def _either(layer: Layer) -> list[Choice]:
    return [
        Choice("They are longitude and latitude", layer, "coordinates", "lonlat"),
        Choice("They are a flat plane", layer, "coordinates", "plane"),
    ]


def check(draft: Draft, layer: Layer) -> None:
    """Ask about a table that seems swapped or is not in degrees, and fault the single rows that are."""
    points, clients, name, request = draft.points(layer), draft.points("clients"), draft.name(layer), draft.request
    if layer not in draft.degrees or not len(points):
        return
    impossible, far, swapped = suspects(points, clients[np.isfinite(clients[:, 0])])
    swapped &= impossible | (not request.as_placed)
    if (impossible & ~swapped).mean() > 0.5:
        x, y = points[impossible][0]
        text = (
            f"{name} is not in longitude and latitude: it has {x:.10g}, {y:.10g}. To keep its rows, {NAME_THE_SYSTEM}."
        )
        raise UnansweredError(text, _either(layer)[1:] if not request.base else ())
    if swapped.mean() > 0.5:
        _ask_about_swap(draft, layer, certain=bool(impossible.any()))
        return
    mending, records = "rows" in request.swap, draft.records[layer]
    for row, (x, y), off_earth, mended in zip(list(records), points.tolist(), impossible, swapped, strict=True):
        if mended and mending:
            records[row] |= {"x": y, "y": x}
        elif off_earth or mended:
            what = f"longitude {x:g}, latitude {y:g} is {'not on Earth' if off_earth else 'far from the rest'}"
            draft.drop(layer, row, "y", what + (". They seem swapped in this row." if mended else "."))
    if swapped.any() and mending:
        draft.note(f"{name}: latitude and longitude were swapped in {counted(int(swapped.sum()), 'row')}.")
    elif swapped.any():
        draft.cure(
            f"{name} has {counted(int(swapped.sum()), 'row')} that a swap of latitude and longitude would mend.",
            Choice("Swap them in those rows", layer, "swap", "rows"),
            *([_as_placed(layer)] if (swapped & ~impossible).any() else []),
        )
    if (remote := int((far & ~swapped & ~impossible).sum())) and not request.as_placed:
        draft.offer(f"{name} has points far from most clients ({remote} of {len(points)}). Check the map.")


def _ask_about_swap(draft: Draft, layer: Layer, *, certain: bool) -> None:
    text = f"{draft.name(layer)} seems to have latitude and longitude swapped: "
    choices = [Choice(f"Swap them in the {layer}", layer, "swap", layer)]
    if certain:
        raise UnansweredError(f"{text}its latitudes go beyond 90.", choices)
    if "clients" in draft.tables:
        choices.append(Choice("Swap them in the clients", "clients", "swap", "clients"))
    draft.ask(f"{text}it lies far from the clients, but close if swapped.", *choices, _as_placed(layer))
