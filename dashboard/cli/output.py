"""Results on a terminal."""

import re
import sys

from engine import catalog
from engine.basics.wording import with_unit
from engine.models.summary import Rows, column_names, placed, quality, readable
from engine.result import Result
from engine.scenario import Scenario


def tell(message: str) -> None:
    """Say something beside the result, on standard error."""
    print(printable(message), file=sys.stderr, flush=True)


def print_result(scenario: Scenario, result: Result, *, as_json: bool) -> None:
    if as_json:
        print(result.model_dump_json(ensure_ascii=True))
        return
    entry = catalog.model(result.model)
    summary = entry.summarize(scenario, result)
    stated = scenario.settings(result.model).model_dump(mode="json")
    settings = ", ".join(f"{name} = {value}" for name, value in stated.items() if not isinstance(value, list))
    rows = placed(scenario, result, summary.facilities, positions=True)
    lines = [
        f"{scenario.name}: {entry.title.lower()} ({settings})",
        "",
        summary.sentence,
        f"{quality(result)}. {entry.provenance(result)}",
        "",
        "   ".join(f"{figure.label}: {with_unit(figure.value, figure.unit)}" for figure in summary.key_figures),
        "",
        table(rows),
        *(f"\n{title}\n{table(own)}" for title, own in entry.tables(scenario, result).items()),
        *(f"\nNote: {note}" for note in result.notes),
    ]
    print(printable("\n".join(lines)))


def table(rows: Rows) -> str:
    names = column_names(rows)
    grid = [names, *([readable(row.get(name), name) for name in names] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in grid)


def printable(text: str) -> str:
    """Users' names must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
