"""The scenario that the rows make, alone or within one that is there already."""

from pathlib import PurePath
from typing import Any

from engine.errors import InputError, validated
from engine.formats.importing import units
from engine.formats.importing.draft import Draft
from engine.market import edits
from engine.market.roads import strays_in_words
from engine.market.tables import measured_on
from engine.scenario import LAYERS, TABLES, Layer, Scenario


def assemble(draft: Draft, fields: dict[str, Any]) -> Scenario:
    base, said = draft.request.base, draft.request.units
    for layer in LAYERS:
        needed = layer in draft.tables or ("distances" in fields and layer != "rivals")
        all_are_rivals = layer == "sites" and "rival" in draft.reading.statuses.values() and "distances" not in fields
        if needed and not draft.records[layer] and not all_are_rivals:
            raise InputError(f"No {layer[:-1]} of {draft.name(layer)} can be used.")
        fields[layer] = list(draft.records[layer].values())
    fields["units"] = dict(base.units if base else {}) | {name: units.label(own) for name, own in said.items()}
    outlines = [
        ring for layer, own in draft.outlines.items() for row in draft.records[layer] for ring in own.get(row, ())
    ]
    if base is None:
        name = PurePath(draft.request.tables["clients"].name).stem
        return validated(Scenario, {"format": 1, "name": name, "outlines": outlines} | fields, name)
    designs = {site.id: site.designs for site in base.sites}
    fields["sites"] = [{"designs": designs.get(site["id"], {})} | site for site in fields["sites"]]
    if fields["coordinates"] != base.coordinates:
        fields["plant"] = None
    stays = _rows_in(base, "clients", fields["clients"]) is not None or "clients" not in draft.tables
    fields["outlines"] = outlines or (base.outlines if stays else ())
    if "distances" in fields:
        fields |= {"roads": None, "estimated": {}}
        if base.roads:
            draft.offer(f"The table of distances takes the place of the roads from {base.roads.source}.")
    elif base.roads:
        return _on_roads(draft, base, fields)
    fields |= _kept_matrices(draft, base, fields)
    if (base.roads or (base.distances and fields["distances"] is None)) and "distance" not in said:
        fields["units"]["distance"] = ""
    return base.replace(**fields)


def _on_roads(draft: Draft, base: Scenario, fields: dict[str, Any]) -> Scenario:
    if fields["coordinates"] != "lonlat":
        raise InputError("This scenario is measured on roads, so its points need a longitude and a latitude.")
    scenario = edits.with_points(base, **fields)
    draft.reading.notes += filter(None, ["The new points are measured on the roads.", strays_in_words(scenario)])
    return scenario


def _kept_matrices(draft: Draft, base: Scenario, fields: dict[str, Any]) -> dict[str, Any]:
    """The base's distances hold for as long as no point is new or has moved."""
    kept, columns = {}, _rows_in(base, "clients", fields["clients"])
    for layer, name in TABLES.items():
        if (matrix := getattr(base, name)) and name not in fields:
            rows = _rows_in(base, layer, fields[layer])
            kept[name] = matrix.values[rows][:, columns] if rows and columns else None
            if kept[name] is None:
                draft.offer(f"The old table of the {layer}' distances does not cover the new points, and goes.")
    return kept


def _rows_in(base: Scenario, layer: Layer, records: list[dict[str, Any]]) -> list[int] | None:
    row_of = {(place.id, place.x, place.y): row for row, place in enumerate(base.layer(layer))}
    rows = [row_of.get((own["id"], own.get("x"), own.get("y")), -1) for own in records]
    return None if -1 in rows else rows


def same_market(earlier: Scenario, new: Scenario) -> bool:
    """Whether `new` is the earlier scenario imported again: from a file of that name, or with most of its clients."""
    before, after = ({own.id if own.x is None else (own.x, own.y) for own in it.clients} for it in (earlier, new))
    return earlier.name == new.name or 2 * len(before & after) > len(before)


def with_settings_of(earlier: Scenario, new: Scenario) -> Scenario:
    """The new points, with all that tables cannot say taken from the earlier scenario."""
    designs, zones = {site.id: site.designs for site in earlier.sites}, {client.zone for client in new.clients}
    measured_alike = bool(earlier.distances) == bool(new.distances)
    kept = {name: unit for name, unit in earlier.units if name != "distance" or measured_alike}
    if earlier.roads and new.coordinates == "lonlat" and new.located and not new.distances:
        new = measured_on(new, earlier.roads)
    return new.replace(
        **{name: getattr(earlier, name) for name in ("name", "description", "models", "names")},
        units=kept | {name: unit for name, unit in new.units if unit},
        sites=[site.model_copy(update={"designs": designs.get(site.id, {})}) for site in new.sites],
        zones=[zone for zone in earlier.zones if zone.id in zones],
        plant=earlier.plant if earlier.coordinates == new.coordinates else None,
        invented=(*earlier.invented, *new.invented),
    )
