"""Walks an XML file once, front to back, and keeps none of it.

ElementTree would hold any text, attribute or run of empty rows whole. Names lose their prefix.
"""

from collections.abc import Iterator
from typing import IO, Any
from xml.parsers import expat
from zipfile import ZipFile

from budetojas.exchange.sheets.limits import CELL_LIMIT

_CHUNK = 16_384
_LONGEST_TAG = 500_000  # bytes
_DEEPEST = 100
_NAMES = 5000  # that differ; the parser remembers each
_LONGEST_NAME = 200

# A depth, then a name and its attributes, or no name and a text, or neither for an end.
_Event = tuple[int, str, Any]


class HasDoctype(ValueError):
    """Only a DOCTYPE can declare entities, so it is refused as soon as the parser meets it."""


class Element:
    """Its contents can be walked only once, and only before the walk moves past it."""

    __slots__ = ("_depth", "_events", "attributes", "name")

    def __init__(self, event: _Event, events: Iterator[_Event]):
        self._depth = event[0]
        self.name = event[1]
        self.attributes: dict[str, str] = event[2]
        self._events = events

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def is_on(self, name: str, default: str = "") -> bool:
        return self.attributes.get(name, default) in ("1", "true")

    def contents(self) -> Iterator["Element | str"]:
        for event in self._events:
            if event[0] == self._depth:
                return
            if event[0] == self._depth + 1 and event[2] is not None:
                yield Element(event, self._events) if event[1] else event[2]
        raise ValueError("the XML broke off")

    def children(self) -> Iterator["Element"]:
        return (each for each in self.contents() if not isinstance(each, str))

    def find(self, *names: str) -> Iterator["Element"]:
        """The elements with these names, at any depth."""
        for event in self._events:
            if event[0] == self._depth:
                return
            if event[1] in names:
                yield Element(event, self._events)
        raise ValueError("the XML broke off")

    def text(self) -> str:
        """It stops growing just past the limit of a cell."""
        text = ""
        for each in self.contents():
            if isinstance(each, str) and len(text) <= CELL_LIMIT:
                text += each
        return text

    def finish(self) -> None:
        """Reads on to the end of the file, so that a fault after the root is found too."""
        for _event in self._events:
            pass


def root_of(archive: ZipFile, part: str) -> Element:
    return root_in(archive.open(part))


def root_in(file: IO[bytes]) -> Element:
    """The file is closed when the walk ends."""
    events = _events(file)
    return Element(next(events), events)


def _events(file: IO[bytes]) -> Iterator[_Event]:
    events: list[_Event] = []
    names: dict[str, str] = {}
    depth = fed = checked = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise ValueError("the XML is nested too deep")
        if ":" in "".join(attributes):
            attributes = {
                key.rpartition(":")[2]: value
                for key, value in attributes.items()
                if not key.startswith("xmlns")
            }
        events.append((depth, name.rpartition(":")[2] or name, attributes))

    def end(_name: str) -> None:
        nonlocal depth
        events.append((depth, "", None))
        depth -= 1

    parser = expat.ParserCreate(intern=names)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda text: events.append((depth + 1, "", text))
    with file:
        while chunk := file.read(_CHUNK):
            parser.Parse(chunk)
            fed += len(chunk)
            if fed - parser.CurrentByteIndex > _LONGEST_TAG:
                raise ValueError("a tag is too long")
            if len(names) > checked:
                checked = len(names)
                if checked > _NAMES or max(map(len, names)) > _LONGEST_NAME:
                    raise ValueError("the XML has too many names, or too long a one")
            yield from events
            events.clear()
    parser.Parse(b"", True)
    yield from events


def _refuse_doctype(*_declaration: object) -> None:
    raise HasDoctype("XML entities could swell past the limit")
