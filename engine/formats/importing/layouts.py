"""The ways to read a table of distances, as a matrix or as from-to-value rows, and which of them fill it best."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import permutations
from typing import NamedTuple

from engine.errors import InputError, some_of
from engine.formats.importing.columns import COUNTER, choices_of, guess_columns, hinted, listed, numeric
from engine.formats.importing.ids import Places, as_id, best_match
from engine.formats.importing.request import Choice, Columns, UnansweredError
from engine.formats.importing.totals import names_total
from engine.formats.tables.roles import ROLES_OF
from engine.formats.tables.table import Table, Value, header_key

# For a layer, the ids that each of its columns would give it.
IdChoices = Mapping[str, Places]

HEADER = "the header"
MOST_COLUMNS_OF_PAIRS = 30
_ENDS = {
    "from": re.compile("^(from|origin|source|src|start|in(put)?(id|fid))"),
    "to": re.compile("^(to(?!tal)|dest|target|end|near)"),
}


@dataclass(frozen=True)
class Layout:
    """Where a table keeps its suppliers' and clients' ids: in a column, or for a matrix in the header."""

    table: Table
    suppliers: str
    clients: str
    value: str | None = None

    @property
    def is_matrix(self) -> bool:
        return HEADER in (self.suppliers, self.clients)

    @property
    def choice(self) -> Choice:
        """How the user asks for this reading."""
        if not self.is_matrix:
            return Choice(f"{self.suppliers} holds the sites", "distances", "columns", self.suppliers, "from")
        down = "clients" if self.suppliers == HEADER else "sites"
        return Choice(f"The {down} are down the side", "distances", "down", down)

    def labels(self, axis: str) -> list[str]:
        cells = self.table.header[1:] if axis == HEADER else self.table.column(axis)
        return [as_id(cell) for cell in dict.fromkeys(cells) if cell != ""]

    def describe(self) -> str:
        if not self.is_matrix:
            return f"{self.table.name}: {self.value} from {self.suppliers} (sites) to {self.clients} (clients)."
        across, down = ("sites", "clients") if self.suppliers == HEADER else ("clients", "sites")
        return f"{self.table.name}: a matrix with {down} down the side and {across} across the top."

    def cells(self) -> Iterator[tuple[int, str, Value, Value, Value]]:
        """Row number, column, supplier, client and distance."""
        header = self.table.header
        if self.value:
            supplier, client, value = (header.index(name) for name in (self.suppliers, self.clients, self.value))
            yield from ((row, self.value, own[supplier], own[client], own[value]) for row, own in self.table.rows)
            return
        for row, (side, *values) in self.table.rows:
            for top, cell in zip(header[1:], values, strict=True):
                yield (row, top, top, side, cell) if self.suppliers == HEADER else (row, top, side, top, cell)


class Fit(NamedTuple):
    """A reading, and the columns of the sites and the clients that it matches."""

    layout: Layout
    site_key: str
    client_key: str


def find_fits(table: Table, chosen: Columns, down: str | None, sites: IdChoices, clients: IdChoices) -> list[Fit]:
    """The reading that gives a distance to the most pairs, and after it its transpose if nothing tells them apart."""
    named, ties = guess_columns(table, ROLES_OF["distances"], chosen)
    layouts = _layouts(table, chosen, named, down)

    @cache
    def match(axis: str, *, as_sites: bool) -> tuple[str, int]:
        labels = layouts[0].labels(axis)
        if as_sites and not sites:
            return "", sum(not names_total(label) for label in labels)
        return best_match(sites if as_sites else clients, labels)

    def size(layout: Layout) -> int:
        return match(layout.suppliers, as_sites=True)[1] * match(layout.clients, as_sites=False)[1]

    def fit_of(layout: Layout) -> Fit:
        return Fit(layout, match(layout.suppliers, as_sites=True)[0], match(layout.clients, as_sites=False)[0])

    layouts = sorted((own for own in layouts if match(own.clients, as_sites=False)[1] and size(own)), key=size)[::-1]
    if not sites:
        layouts = _plausible(layouts, named)
    scores: dict[int, float] = {}
    for at, layout in enumerate(layouts):
        if size(layout) >= max(scores.values(), default=0):
            filled = _filled(fit_of(layout), sites, clients, size(layout)) if len(layouts) > 1 else 1
            # Any column could name sites that nothing else lists, but only the right one leaves few gaps.
            scores[at] = filled if sites else filled**2 / size(layout)
    if not any(scores.values()):
        raise InputError(_mismatch(table, sites, clients))
    tied = [layouts[at] for at, score in scores.items() if score == max(scores.values())]
    most_clients = max(match(layout.clients, as_sites=False)[1] for layout in tied)
    tied = [layout for layout in tied if sites or match(layout.clients, as_sites=False)[1] == most_clients]
    tied.sort(key=lambda layout: _by_headers(layout, named), reverse=True)
    best = _with_value(tied[0], named["value"], ties.get("value", []))
    turned = replace(best, suppliers=best.clients, clients=best.suppliers)
    fits = [fit_of(best)]
    if any((own.suppliers, own.clients) == (turned.suppliers, turned.clients) for own in tied) and not _says_so(best):
        fits += [fit_of(turned)] if fit_of(turned)[1:] == fits[0][1:] else []
    return fits


def _layouts(table: Table, chosen: Columns, named: Columns, down: str | None) -> list[Layout]:
    first = table.header[0]
    matrices = {"sites": Layout(table, first, HEADER), "clients": Layout(table, HEADER, first)}
    if down:
        return [matrices[down]]
    layouts = [] if any(chosen.values()) else list(matrices.values())
    if 3 <= len(table.header) <= MOST_COLUMNS_OF_PAIRS:
        for start, end in permutations([name for name in table.header if name != named["value"]], 2):
            if all(named[role] == own for role, own in (("from", start), ("to", end)) if chosen.get(role)):
                layouts.append(Layout(table, start, end))
    return layouts


def _plausible(layouts: list[Layout], named: Columns) -> list[Layout]:
    """With no table of sites to match, their column is the one that is called so, and is no counter or measure."""

    def could_be(layout: Layout) -> bool:
        if layout.is_matrix:
            return not named["value"]
        return not COUNTER.search(header_key(layout.suppliers)) and not hinted([layout.suppliers], "value")

    called = [own for own in layouts if not own.is_matrix and _calls(own.suppliers, "from", "to")]
    return [own for own in called if _calls(own.clients, "from", "to")] or [*filter(could_be, layouts)] or layouts


def _calls(name: str, *roles: str) -> bool:
    key = header_key(name)
    return "rank" not in key and any(_ENDS[role].search(key) or hinted([name], role) for role in roles)


def _filled(fit: Fit, sites: IdChoices, clients: IdChoices, size: int) -> float:
    layout, table = fit.layout, fit.layout.table
    if layout.is_matrix:  # whose side, unlike a column of pairs, names nothing twice
        return size * len(set(table.column(table.header[0]))) / len(table.rows)
    pairs = set(zip(table.column(layout.suppliers), table.column(layout.clients), strict=True))
    site_at, client_at = sites.get(fit.site_key), clients[fit.client_key]
    return sum(client_at[client] >= 0 and (site_at is None or site_at[site] >= 0) for site, client in pairs)


def _by_headers(layout: Layout, named: Columns) -> tuple[int, ...]:
    """Among equals: headers that name the two ends, then from before to, then the order of the columns."""
    if layout.is_matrix:
        return not named["value"], 0, 0, 0, layout.clients == HEADER
    ends, header = (layout.suppliers, layout.clients), layout.table.header
    return (
        bool(named["value"]) or all(_calls(name, "from", "to") for name in ends),
        sum(_calls(name, "from", "to") - bool(COUNTER.search(header_key(name))) for name in ends),
        _says_so(layout),
        _calls(layout.suppliers, "from") + _calls(layout.clients, "to"),
        -header.index(layout.suppliers),
    )


def _says_so(layout: Layout) -> bool:
    """Whether a header says which are the sites or the clients. From and origin do not: a trip may start at either."""
    sites, clients = [layout.suppliers], [layout.clients]
    right = len(hinted(sites, "from") + hinted(clients, "to"))
    return not layout.is_matrix and right > len(hinted(sites, "to") + hinted(clients, "from"))


def _with_value(layout: Layout, named: str | None, tied: list[str]) -> Layout:
    if layout.is_matrix:
        return layout
    table = layout.table
    rest = [name for name in table.header if name not in (layout.suppliers, layout.clients, "")]
    numbers = [name for name in numeric(table, rest) if not COUNTER.search(header_key(name))]
    likely = [named] if named else tied or (rest if len(rest) == 1 else hinted(numbers, "value"))
    if len(likely) != 1:
        raise UnansweredError(
            f"{table.name} has no column that is clearly the distance. {listed(table)} "
            "Choose one (--column value=NAME).",
            choices_of("distances", "value", likely or numbers),
        )
    return replace(layout, value=likely[0])


def _mismatch(table: Table, sites: IdChoices, clients: IdChoices) -> str:
    known = {
        layer: some_of(filter(None, next(iter(choices.values())).ids), 3)
        for layer, choices in (("clients", clients), ("sites", sites))
        if choices
    }
    examples = "".join(f" The {layer} have ids such as {ids}." for layer, ids in known.items())
    return (
        f"The ids in {table.name} match no column of the clients and sites. It needs either columns for from, to "
        f"and distance, or the sites' ids down the first column and the clients' across the top.{examples}"
    )
