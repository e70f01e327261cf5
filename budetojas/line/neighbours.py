"""Whose journals a station needs to read."""

from collections.abc import Iterable

from budetojas.line.subjects import key_of
from budetojas.station.book import Book


def neighbours_of(book: Book) -> list[str]:
    """A listening post and a block post have a section to each end, so both are among these."""
    names: list[str] = []
    for section in book.sections:
        names += [section.to, *section.through]
        if section.block_post:
            names.append(section.block_post.name)
    return distinct(names, but=book.name)


def distinct(names: Iterable[str], but: str) -> list[str]:
    """Each station once, in its first spelling."""
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(key_of(name), name)
    return [name for key, name in found.items() if key != key_of(but)]
