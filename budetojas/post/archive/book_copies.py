"""Finds a post's station book again: in a copy of the file, or else in the journal itself."""

import json
from collections.abc import Sequence
from contextlib import suppress

from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import _
from budetojas.journal.store import Journal
from budetojas.post.home import Home
from budetojas.station.book_files import read_book, write_book
from budetojas.traffic.events import BookInForce, Shift
from budetojas.traffic.layout import book_in_force


def book_for(journal: Journal, homes: Sequence[Home], *, trusts_first: bool = True) -> str:
    """The first home's own if it is sound. A copy serves only if it is the one last recorded."""
    recorded, sound = _recorded(journal), []
    for home in homes:
        with suppress(BadInput):
            text = read_file(home.station)
            contents = book_in_force(read_book(text)).contents
            if (trusts_first and home is homes[0]) or contents == recorded:
                return text
            sound.append(text)
    if recorded:
        return write_book(json.loads(recorded))
    if sound:  # format 1 recorded no book
        return sound[0]
    raise BadInput(
        _("No station book was found. Copy it to {path}, and try again.", path=homes[0].station)
    )


def _recorded(journal: Journal) -> str:
    events = [entry.event for entry in journal.of_kinds(("book", "shift"), saying='"contents"')]
    books = [event.book if isinstance(event, Shift) else event for event in events]
    return next((book.contents for book in reversed(books) if isinstance(book, BookInForce)), "")
