"""Rows that sum up the others, and so are no place."""

import re
from dataclasses import replace

from engine.formats.importing.draft import Draft
from engine.formats.importing.request import Choice
from engine.formats.tables.numbers import parse_amount
from engine.formats.tables.table import Row, Value, as_text
from engine.scenario import Layer

_WORDS = (
    "(grand |sub-? ?)?tota(l|ls|le|ux|al)( g[eé]n[eé]ral| geral)?|sum|summe|suma|somme|(ins)?gesamt(ergebnis|summe)?"
    "|razem|итого|всего|合計|合计|总计"
)
_WHOLE = re.compile(rf"\W*({_WORDS}|all|overall|average|avg|mean|min|max)\W*", re.IGNORECASE)
_WITHIN = re.compile(rf"^({_WORDS})\b|\b({_WORDS})\W*$", re.IGNORECASE)
_LABEL_COLUMNS = 4
_ROUNDING = 0.002


def names_total(label: Value) -> bool:
    return isinstance(label, str) and len(label) < 40 and bool(_WHOLE.fullmatch(label))


def leave_out(draft: Draft, layer: Layer) -> None:
    """A label alone proves nothing, since Total also sells petrol: the row must add up, or lack a position."""
    table, columns, said = draft.tables[layer], draft.reading.columns[layer], draft.request.totals
    if said == "keep":
        return
    x, weight = columns["x"], columns.get("weight")
    unplaced = {row.number for row, cell in zip(table.rows, table.column(x), strict=True) if cell == ""} if x else None
    labelled = {row.number: label for row in table.rows if (label := _label(row))}
    sums = _sums(table.rows, table.column(weight), labelled) if weight else set()
    sure = {
        row for row in labelled if row in sums or (row in (unplaced or ()) and names_total(labelled[row].split()[-1]))
    }
    sure |= sums & (unplaced or set())
    doubtful = (sums | {row for row in labelled if unplaced is None and names_total(labelled[row])}) - sure
    drop, keep = Choice("Leave it out", layer, "totals", "drop"), Choice("It is a place", layer, "totals", "keep")
    if said == "drop":
        sure |= doubtful
    elif called := sorted(doubtful & labelled.keys()):
        draft.ask(f"{table.name}, row {called[0]}: “{labelled[called[0]]}” may be a total, and no place.", drop, keep)
    elif doubtful:
        draft.offer(f"{table.name}, row {min(doubtful)} weighs as much as all the others, as a total would.", drop)
    if sure:
        rows = tuple(row for row in table.rows if row.number not in sure)
        draft.tables[layer] = replace(
            table, rows=rows, faults=tuple(own for own in table.faults if own.row not in sure)
        )
        more = f", and so were {len(sure) - 1:,} more" * (len(sure) > 1)
        draft.offer(f"{table.name}, row {min(sure)} was left out as a total{more}.", keep)


def _label(row: Row) -> str:
    texts = (cell for cell in row.cells[:_LABEL_COLUMNS] if isinstance(cell, str) and 1 < len(cell) < 80)
    return next((text for text in texts if not text[-1].isdigit() and (_WITHIN.search(text) or names_total(text))), "")


def _sums(rows: tuple[Row, ...], cells: list[Value], labelled: dict[int, str]) -> set[int]:
    """The rows whose weight is the sum of all the others, or, if they are labelled, of a run just above them."""
    found: set[int] = set()
    for mark in ".," if any("," in as_text(cell) or "." in as_text(cell) for cell in cells) else ".":
        weights = {row.number: parse_amount(cell, mark) or 0.0 for row, cell in zip(rows, cells, strict=True)}
        whole, run = sum(weight for row, weight in weights.items() if row not in labelled), list[float]()
        for row, weight in weights.items():
            if row not in labelled:
                run.append(weight)
            elif weight and any(abs(weight - own) <= _ROUNDING * weight for own in (whole, sum(run) * (len(run) > 1))):
                found.add(row)
                run = []
        if len(rows) > 3:
            found |= {row for row in (rows[0].number, rows[-1].number) if 2 * weights[row] == whole > 0} - {*labelled}
    return found
