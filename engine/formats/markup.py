"""XML, one record at a time. A document type is refused, so no entity can grow or point elsewhere."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from engine.basics import limits
from engine.errors import InputError

_MOST_LEVELS = 200
_MOST_IN_A_RECORD = 1_000_000


class Record(NamedTuple):
    """An element with all that it holds, and the elements around it, outermost first, with only their attributes."""

    element: Element
    within: tuple[Element, ...]


def records(chunks: Iterable[bytes | str], tags: Collection[str], name: str) -> Iterator[Record]:
    """The outermost elements with these tags. Tags and attributes lose their prefixes."""
    collector, parser = _Collector(tags, name), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = collector.doctype
    parser.StartElementHandler, parser.EndElementHandler = collector.start, collector.end
    parser.CharacterDataHandler = collector.text
    try:
        for chunk in chunks:
            parser.Parse(chunk)
            yield from collector.take()
        parser.Parse(b"", True)
    except (expat.ExpatError, LookupError, ValueError) as error:  # the last two for a misnamed encoding
        raise InputError(f"{name} is not valid XML: {error}.") from None
    yield from collector.take()


class _Collector:
    def __init__(self, tags: Collection[str], name: str) -> None:
        self._tags, self._name = tags, name
        self._within: list[Element] = []
        self._finished: list[Record] = []
        self._builder = TreeBuilder()
        self._depth = self._size = 0  # of the record that is being built

    def take(self) -> list[Record]:
        finished, self._finished = self._finished, []
        return finished

    def doctype(self, *_: object) -> None:
        raise InputError(f"{self._name} has a DOCTYPE, which can refer to other files. Remove that declaration.")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        limits.require_at_most(_MOST_LEVELS, len(self._within) + self._depth, "levels of tags", self._name)
        tag, attributes = _local(tag), {_local(key): value for key, value in attributes.items()}
        if self._depth or tag in self._tags:
            self._depth, self._size = self._depth + 1, self._size + 1
            limits.require_at_most(_MOST_IN_A_RECORD, self._size, "tags or more in one row", self._name)
            self._builder.start(tag, attributes)
        else:
            self._within.append(Element(tag, attributes))

    def text(self, content: str) -> None:
        if self._depth:
            self._builder.data(content)

    def end(self, tag: str) -> None:
        if not self._depth:
            self._within.pop()
            return
        element, self._depth = self._builder.end(_local(tag)), self._depth - 1
        if not self._depth:
            self._finished.append(Record(element, tuple(self._within)))
            self._builder, self._size = TreeBuilder(), 0


def _local(name: str) -> str:
    return name.rpartition(":")[2]
