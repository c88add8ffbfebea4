"""From a table of distances to a scenario's matrices: which ids, which way round, and what about the gaps."""

import numpy as np

from engine.basics.arrays import Floats
from engine.basics.wording import counted, number
from engine.errors import InputError, some_of
from engine.formats.importing import units
from engine.formats.importing.columns import MOST_SEARCHED, unused
from engine.formats.importing.distances import Measured, agreement, measure, straight_lines
from engine.formats.importing.draft import Draft
from engine.formats.importing.ids import Places, as_id, best_match
from engine.formats.importing.layouts import Fit, find_fits
from engine.formats.importing.request import Choice, UnansweredError
from engine.formats.importing.totals import names_total
from engine.formats.tables.roles import ROLES_OF
from engine.scenario import LAYERS, Layer

OWN_ID = ""  # as a key: the ids of a layer that is in the scenario already, and none of its other columns


class Matrices:
    """Made before the points are read, since the table decides which of their columns holds the ids."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.table = draft, draft.request.tables["distances"]
        request, choices = draft.request, {layer: self._id_choices(layer) for layer in LAYERS}
        chosen = request.columns.get("distances", {})
        self.fits = find_fits(self.table, chosen, request.down, choices["sites"], choices["clients"])
        layout, site_key, client_key = self.fits[0]
        rival_key, shared = best_match(choices["rivals"], layout.labels(layout.suppliers))
        # Some column of numbers may well share a few with numbered sites.
        if rival_key != next(iter(choices["rivals"]), None) and shared:
            site_at, rival_at = choices["sites"].get(site_key), choices["rivals"][rival_key]
            shared = rival_at.shared(
                own for own in layout.labels(layout.suppliers) if site_at is None or site_at[own] < 0
            )
        self.keys: dict[Layer, str] = {"clients": client_key, "sites": site_key, "rivals": rival_key if shared else ""}
        for layer, key in self.keys.items():
            if key and layer in draft.tables:
                draft.reading.columns[layer]["id"] = key
            elif key:
                draft.note(f"{self.table.name} was matched to the {layer} by their {key}.")
        self._show(self.fits[0])

    def _show(self, fit: Fit) -> None:
        layout = fit.layout
        named = (None, None, None) if layout.is_matrix else (layout.suppliers, layout.clients, layout.value)
        self.draft.reading.columns["distances"] = dict(zip(ROLES_OF["distances"], named, strict=True))

    def _id_choices(self, layer: Layer) -> dict[str, Places]:
        """The guessed id column first, then, unless the user chose it, any other that could serve."""
        draft = self.draft
        if layer not in draft.tables:
            records = draft.records[layer].values()
            names = list(dict.fromkeys(name for record in records for name in record["extra"]))[:MOST_SEARCHED]
            kept = {name: self._ids(layer, name) for name in [OWN_ID, *names] if records}
            return {name: Places(ids) for name, ids in kept.items() if len(set(ids) - {""}) == len(ids) - ids.count("")}
        table, columns = draft.tables[layer], draft.reading.columns[layer]
        guess, settled = columns["id"], draft.chosen[layer].get("id")
        names = [*filter(None, [guess]), *([] if settled else filter(None, unused(table, columns)[:MOST_SEARCHED]))]
        choices = {name: Places([as_id(cell) for cell in table.column(name)]) for name in names}
        numbered = Places([f"{layer[0]}{count}" for count in range(1, len(table.rows) + 1)])
        return choices if guess else {OWN_ID: numbered, **choices}

    def _ids(self, layer: Layer, key: str) -> list[str]:
        records = self.draft.records[layer].values()
        by_id = key == OWN_ID or layer in self.draft.tables
        return [record["id"] if by_id else as_id(record["extra"].get(key, "")) for record in records]

    def fields(self, coordinates: str) -> dict[str, Floats | None]:
        draft, records, source = self.draft, self.draft.records, self.table.name
        sides = self._sides()
        suppliers = [name for layer in sides for name in self._ids(layer, self.keys[layer])]
        if len(set(suppliers) - {""}) < len(suppliers) - suppliers.count(""):
            raise InputError(f"Sites and rivals share ids, so {source} cannot tell them apart. Rename them.")
        clients = self._ids("clients", self.keys["clients"])
        points = np.vstack([draft.points(layer) for layer in sides])
        straight = straight_lines(coordinates, points, draft.points("clients"))
        twins = self._twins(suppliers, clients, straight)
        measured = self._the_right_way_round(suppliers, clients, straight, twins)
        draft.reading.faults += measured.faults
        draft.reading.notes += [*self.table.notes, measured.layout.describe()]
        draft.reading.notes += [*measured.clients.respelt(source), *measured.suppliers.respelt(source)]
        if unknown := dict.fromkeys([*measured.suppliers.unknown(), *measured.clients.unknown()]):
            draft.note(f"{source} also has ids that are not in use, and were passed over: {some_of(unknown)}.")
        self._fill_between_twins(measured, twins)
        self._compare_with_the_map(measured, straight, "km" if coordinates == "lonlat" else "")
        matrix = units.converted(draft, measured, straight if coordinates == "lonlat" else None)
        matrix = self._without_gaps(measured, matrix, [(layer, row) for layer in sides for row in records[layer]])
        ours, theirs = np.split(matrix, [len(records["sites"])])
        return {"distances": ours, "rival_distances": theirs if len(theirs) else None}

    def _sides(self) -> list[Layer]:
        """The sites, which the table itself may have to name, and the rivals if it names any."""
        draft, layout = self.draft, self.fits[0].layout
        labels, rival_at = layout.labels(layout.suppliers), Places(self._ids("rivals", self.keys["rivals"]))
        if "sites" not in draft.tables and not draft.records["sites"]:
            sums = [
                name for name in labels if names_total(name) and layout.is_matrix and draft.request.totals != "keep"
            ]
            names = [name for name in labels if rival_at[name] < 0 and name not in sums]
            everyone = list(dict.fromkeys([*names, *layout.labels(layout.clients)]))
            if len(names) + 1 == len(everyone) > 2 and len(self.table.rows) == len(everyone) * len(names) / 2:
                names = everyone  # each pair is there once, so the last place is never the first of a pair
            draft.records["sites"] = {row: {"id": name, "extra": {}} for row, name in enumerate(names, start=1)}
            draft.note(f"The sites are those that {self.table.name} names, and have no coordinates.")
            if sums:
                keep = Choice("It is a place", "distances", "totals", "keep")
                draft.offer(f"{self.table.name}: {some_of(sums)} was left out as a total.", keep)
        site_at = Places(self._ids("sites", self.keys["sites"]))
        return ["sites", "rivals"] if any(rival_at[name] >= 0 > site_at[name] for name in labels) else ["sites"]

    def _twins(self, suppliers: list[str], clients: list[str], straight: Floats | None) -> dict[int, int]:
        """The client that each supplier is: it has the same id, and stands nowhere else."""
        client_at = Places(clients)
        twins = {row: client_at[name] for row, name in enumerate(suppliers) if client_at[name] >= 0}
        return {row: column for row, column in twins.items() if straight is None or straight[row, column] < 1e-6}

    def _the_right_way_round(
        self, suppliers: list[str], clients: list[str], straight: Floats | None, twins: dict[int, int]
    ) -> Measured:
        """Where sites and clients bear the same ids, the table fits either way, and the map has to tell."""
        usual, *others = (measure(self.draft, fit.layout, suppliers, clients) for fit in self.fits)
        if not others or np.array_equal(usual.matrix, others[0].matrix, equal_nan=True):
            return usual
        turned, source = others[0], self.table.name
        diagonal = np.nan_to_num(usual.matrix[[*twins], [*twins.values()]])
        alike = not diagonal.any() or (agreement(usual.matrix, turned.matrix) or 0) > 0.8
        if len(twins) == len(suppliers) and (straight is not None or alike):  # one set of places, there and back
            self.draft.offer(f"{source} differs by direction, and was read from site to client.", turned.layout.choice)
            return usual
        fit, turned_fit = (agreement(own.matrix, straight) or 0.0 for own in (usual, turned))
        if fit > 0.5 and 1 - fit < 0.7 * (1 - turned_fit):
            return usual
        if turned_fit > 0.5 and 1 - turned_fit < 0.5 * (1 - fit):
            self.draft.offer(
                f"{source} was read from client to site, since that agrees with the map.", usual.layout.choice
            )
            self._show(self.fits[1])
            return turned
        raise UnansweredError(
            f"Sites and clients have the same ids, so {source} can be read either way round.",
            [usual.layout.choice, turned.layout.choice],
        )

    def _fill_between_twins(self, measured: Measured, twins: dict[int, int]) -> None:
        """A table among one set of places may leave out its diagonal, and one of its halves."""
        rows, columns = np.array([*twins], int), np.array([*twins.values()], int)
        if len(rows) < 2 or len(rows) < len(self.draft.records["sites"]):
            return
        square = np.ix_(rows, columns)
        matrix, absent = measured.matrix[square], measured.absent[square]
        if absent.diagonal().all():
            np.fill_diagonal(matrix, 0)
            np.fill_diagonal(absent, False)
            self.draft.note(f"{self.table.name} has no distance from a point to itself, which was taken as 0.")
        if len(rows) > 2 and ((absent != absent.T) | np.eye(len(rows), dtype=bool)).all():
            matrix, absent = np.where(absent, matrix.T, matrix), absent & absent.T
            self.draft.note(f"{self.table.name} has each pair one way only, which was taken for both.")
        measured.matrix[square], measured.absent[square] = matrix, absent

    def _compare_with_the_map(self, measured: Measured, straight: Floats | None, unit: str) -> None:
        if straight is None:
            return
        source, zero = self.table.name, (measured.matrix == 0) & (straight > 0.25 * np.median(straight))
        # A table in whole units rounds the shortest ways to 0.
        zero &= straight > straight[measured.matrix > 0].min(initial=np.inf) / 2
        if zero.any():
            row, column = np.unravel_index(np.argmax(straight * zero), zero.shape)
            apart = f"{number(float(f'{straight[row, column]:.2g}'))} {unit}".strip()
            self.draft.offer(
                f"{source} has 0 from {measured.suppliers.ids[row]} to {measured.clients.ids[column]}, which are "
                f"{apart} apart ({counted(int(zero.sum()), 'such pair')}). If 0 stands for no route, make it blank."
            )
        fit = agreement(measured.matrix, straight)
        if fit is not None and fit < 0:
            self.draft.offer(
                f"{source} disagrees with the map: its distances are shorter where the points lie farther apart."
            )

    def _without_gaps(self, measured: Measured, matrix: Floats, suppliers: list[tuple[Layer, int]]) -> Floats:
        """A pair with no distance is unreachable if the user says so. Otherwise its client, or a whole site, goes."""
        draft, source, absent = self.draft, self.table.name, measured.absent
        ids, clients, pairs = measured.suppliers.ids, measured.clients.ids, counted(int(absent.sum()), "pair")
        if absent.any() and draft.request.unreachable:
            matrix[absent] = np.inf
            reached = np.isfinite(matrix)
            cut_off = [clients[at] for at in np.flatnonzero(~reached.any(axis=0))]
            idle = [ids[at] for at in np.flatnonzero(~reached.any(axis=1))]
            draft.note(
                f"{source} has no distance for {pairs}, taken as unreachable."
                + (f" No store reaches {some_of(cut_off)}." if cut_off else "")
                + (f" No client is reached from {some_of(idle)}." if idle else "")
            )
        elif absent.any():
            draft.cure(
                f"{source} has no distance for {pairs}. If they are out of reach, say so, and all rows are kept.",
                Choice("Missing pairs are out of reach", "distances", "unreachable"),
            )
        listed = np.asarray(~np.isnan(matrix).all(axis=1))
        complete, rows = ~np.isnan(matrix[listed]).any(axis=0), list(draft.records["clients"])
        for at in np.flatnonzero(~listed):
            draft.drop(*suppliers[at], "id", f"{source} has no distances for {ids[at]}.")
        for at in np.flatnonzero(~complete):
            lacking = some_of(ids[supplier] for supplier in np.flatnonzero(np.isnan(matrix[:, at]) & listed))
            draft.drop("clients", rows[at], "id", f"{source} has no distance from {lacking} to {clients[at]}.")
        return matrix[listed][:, complete]
