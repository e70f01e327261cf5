"""Station books as files: the shipped ones, a user's own, and one described at the desk."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.files import parse, read_file
from budetojas.basics.language import _
from budetojas.basics.shipped import shipped
from budetojas.basics.user_input import fold, shown
from budetojas.station.book import Book

_HEADER = """\
# The station book of this post. It may be edited; the desk reads it when it opens.
# Every key is described in docs/station-book.md, and `budetojas station` checks the file.
"""


def shipped_books() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("data/stations").glob("*.toml"))}


def book_text(station: str) -> str:
    """The text of a shipped book, by name, or of a file, by path. It is checked first."""
    books = shipped_books()
    path = Path(station)
    if not path.is_file():
        named = [book for name, book in books.items() if fold(name) == fold(station)]
        if not named:
            raise BadInput(
                _(
                    "“{name}” is neither a file nor a shipped station. Shipped: {stations}.",
                    name=shown(station),
                    stations=", ".join(books),
                )
            )
        path = named[0]
    text = read_file(path)
    read_book(text, path.name)
    return text


def read_book(text: str, name: str = "station.toml") -> Book:
    return parse(text, Book, name)


def write_book(contents: Mapping[str, Any]) -> str:
    import tomlkit  # only set-up writes TOML

    return _HEADER + "\n" + tomlkit.dumps(contents)


def settle_examples(
    text: str,
    tracks: Mapping[int, list[dict[str, Any]]],
    sections: Mapping[int, Mapping[str, Any]],
) -> str:
    """Puts real tracks (by gauge) and section values (by index) in place of a book's examples."""
    import tomlkit

    document: Any = tomlkit.parse(text)
    kept = [track for track in document["tracks"].unwrap() if not track.get("examples")]
    document["tracks"] = kept + [track for real in tracks.values() for track in real]
    for index, values in sections.items():
        document["sections"][index].update(values)
        del document["sections"][index]["examples"]
    return tomlkit.dumps(document)


def amend_book(text: str, changes: Mapping[str, Any], section: int | None = None) -> str:
    """Changes keys of the station or of one section, keeping the comments. An index past the
    last section adds one."""
    import tomlkit

    document: Any = tomlkit.parse(text)
    if section is None:
        document.update(changes)
    elif section < len(document["sections"]):
        document["sections"][section].update(changes)
    else:
        document["sections"].append(dict(changes))
    return tomlkit.dumps(document)
