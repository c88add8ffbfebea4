"""The layout that TSPLIB and CVRPLIB files share: lines of KEY : value, and sections of numbers."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.errors import InputError
from engine.formats.tables.numbers import parse_number

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_0-9]*)\s*(:?)\s*(.*)")
_REMARK = re.compile(r"(^|\s)(#|//).*")


class Line(NamedTuple):
    number: int
    words: list[str]


@dataclass
class Sections:
    """Keys and the sections' names are in capitals."""

    file: str
    header: dict[str, str] = field(default_factory=dict)
    lines: dict[str, list[Line]] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)

    def numbers(self, section: str, count: int, holding: str) -> dict[str, list[float]]:
        """A section with so many numbers for each node."""
        if section not in self.lines:
            raise InputError(f"{self.file} has no {section}.")
        nodes: dict[str, list[float]] = {}
        for number, words in self.lines[section]:
            values = [plain_number(word) for word in words[1:]]
            if len(values) != count or None in values:
                raise InputError(f"{self.file}, line {number} should hold {holding}, but is “{' '.join(words):.60}”.")
            if words[0] in nodes:
                raise InputError(f"{self.file}, line {number}: node {words[0]:.20} is in the {section} twice.")
            nodes[words[0]] = [value for value in values if value is not None]
        return nodes


def plain_number(word: str) -> float | None:
    return None if "," in word else parse_number(word, ".")


def split_sections(content: str, file: str) -> Sections:
    found = Sections(file)
    section: list[Line] | None = None
    for number, line in enumerate(map(str.strip, content.splitlines()), start=1):
        keyword = _KEYWORD.fullmatch(line)
        word, colon, value = keyword.groups() if keyword else ("", "", "")
        key = word.upper()
        if key == "EOF":
            break
        if key == "COMMENT":
            found.comments.append(value.strip('"'))
        elif key.endswith("_SECTION"):
            section = found.lines.setdefault(key, [])
            if words := _REMARK.sub("", value).split():
                section.append(Line(number, words))
        elif colon or (section is None and word.isupper()):
            value = (value if key == "NAME" else _REMARK.sub("", value)).strip().strip('"')
            if found.header.setdefault(key, value) != value:
                raise InputError(f"{file}, line {number} gives {key:.40} a second time, with another value.")
        elif words := _REMARK.sub("", line).split():
            if section is None:
                found.comments.append(line)
            else:
                section.append(Line(number, words))
    return found
