"""Station books as files: the shipped ones, a user's own, and one described at the desk."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from textwrap import wrap
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.files import parse, read_file
from budetojas.basics.language import _
from budetojas.basics.shipped import shipped
from budetojas.basics.user_input import fold, shown
from budetojas.station.book import Book

_HEADER = """\
# The station book of this post. It may be edited, and an open desk takes the edit up.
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


def write_book(contents: Mapping[str, Any], remarks: Iterable[str] = ()) -> str:
    import tomlkit  # only set-up writes TOML

    comments = "".join(f"# {line}\n" for remark in remarks for line in ("", *wrap(remark, 98)))
    return _HEADER + comments.replace(" \n", "\n") + "\n" + tomlkit.dumps(contents)


def settle_examples(
    text: str,
    tracks: Mapping[int, list[dict[str, Any]]],
    sections: Mapping[int, Mapping[str, Any]],
    track_values: Mapping[str, Mapping[str, Any]] | None = None,
) -> str:
    """Puts real tracks (by gauge) in place of made-up ones, and real values in place of the
    examples of sections (by index) and of the other tracks (by name)."""
    import tomlkit

    document: Any = tomlkit.parse(text)
    for track in document["tracks"]:
        _change(track, (track_values or {}).get(str(track["name"]), {}))
    if tracks:
        kept = [
            track
            for track in document["tracks"].unwrap()
            if "name" not in track.get("examples", ()) or track.get("gauge", 1520) not in tracks
        ]
        document["tracks"] = kept + [track for real in tracks.values() for track in real]
    for index, values in sections.items():
        _change(document["sections"][index], values)
    return tomlkit.dumps(document)


def amend_book(text: str, changes: Mapping[str, Any], section: int | None = None) -> str:
    """Changes keys of the station or of one section, keeping the comments. An index past the
    last section adds one."""
    import tomlkit

    document: Any = tomlkit.parse(text)
    if section is None:
        _change(document, changes)
    elif section < len(document["sections"]):
        _change(document["sections"][section], changes)
    else:
        document["sections"].append(dict(changes))
    return tomlkit.dumps(document)


def _change(table: Any, values: Mapping[str, Any]) -> None:
    """None removes a key. Either way, it is no longer an example."""
    left = [str(key) for key in table.get("examples", ()) if key not in values]
    for key, value in {**values, "examples": left or None}.items():
        if value is not None:
            table[key] = value
        elif key in table:
            del table[key]
