"""Ids, and how those of two tables are matched although a spreadsheet has been at one of them."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping

from engine.formats.tables.table import Value, as_text

_NUMBER = re.compile(r"(?:\d{7}US)?(\d+)(?:\.(\d*))?", re.ASCII)  # the US Census puts 1400000US before a code


def as_id(value: Value) -> str:
    """An id as typed. Accents are composed, since two files may spell the same letter in different ways."""
    return unicodedata.normalize("NFC", as_text(value))


def _bare(name: str) -> str:
    """What is left of an id that has been treated as a number, or typed in another case."""
    if found := _NUMBER.fullmatch(name):
        return f"{found[1].lstrip('0')}.{(found[2] or '').rstrip('0')}"
    return " ".join(name.casefold().split())


class Places(dict[Value, int]):
    """The place among `ids` that a label means, or -1. Each spelling is looked up once."""

    def __init__(self, ids: list[str]) -> None:
        super().__init__()
        self.ids, self._exact = ids, {name: place for place, name in enumerate(ids) if name}
        self._bare: dict[str, int] = {}

    def __missing__(self, label: Value) -> int:
        name = as_id(label)
        place = self._exact.get(name)
        return self.setdefault(label, self._loosely(name) if place is None else place)

    def _loosely(self, name: str) -> int:
        if not self._bare:
            for own, place in self._exact.items():
                key = _bare(own)
                self._bare[key] = -1 if key in self._bare else place
        return self._bare.get(_bare(name), -1)

    def shared(self, labels: Iterable[Value]) -> int:
        return len({self[label] for label in labels} - {-1})

    def unknown(self) -> list[str]:
        return [as_id(label) for label, place in self.items() if place < 0 and label != ""]

    def respelt(self, source: str) -> list[str]:
        """A note, if labels were matched that are not spelt as the ids are."""
        pairs = [(as_id(own), self.ids[at]) for own, at in self.items() if at >= 0 and as_id(own) != self.ids[at]]
        return [
            f"{source} spells {len(pairs):,} of the ids with other zeros or in another case: "
            f"{label} was matched to {name}."
            for label, name in pairs[:1]
        ]


def best_match(choices: Mapping[str, Places], labels: Collection[Value]) -> tuple[str, int]:
    """The first of the columns that share the most ids with the labels, and how many."""
    shared = {column: places.shared(labels) for column, places in choices.items()}
    return max(shared.items(), key=lambda pair: pair[1], default=("", 0))
