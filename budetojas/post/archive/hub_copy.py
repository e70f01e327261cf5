"""The hub's copy of a post's journal, as the archive sees it: entries in the order they were sent.

It is one run of entries, unless a restoration has made the post start again from an earlier one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Protocol

from budetojas.journal.high_water import Head
from budetojas.journal.rebuild import Sealed
from budetojas.journal.table import seal

NO_ENTRY: Sealed = (0, "", "")
"""Stands for a message that is no entry."""

READ_WHOLE = 2000  # a copy up to this long is read whole; of a longer one, at least half as many


class HubCopy(Protocol):
    """Its places count from 1. A method raises `Fault` if the hub does not answer, or refuses."""

    @property
    def name(self) -> str: ...

    @property
    def station(self) -> str: ...

    def length(self) -> int: ...

    def read(self, first: int, last: int) -> Iterator[Sealed]:
        """One for each place, as it is needed."""

    def last_pulse(self) -> tuple[Head, datetime] | None:
        """The journal's head as the post last told it, and when."""


@dataclass(frozen=True)
class Run:
    """The places of entries that follow one another."""

    first: int
    last: int


def entry_at(copy: HubCopy, place: int) -> Sealed:
    (found,) = copy.read(place, place)
    return found


def runs_in(copy: HubCopy) -> list[Run]:
    """In the order in which they were sent. Few of a long copy's entries are read."""
    length = copy.length()
    if not length:
        return []
    starts = [1, *_breaks(copy, 1, length, is_latest=True), length + 1]
    runs = (Run(start, following - 1) for start, following in pairwise(starts))
    return [run for run in runs if entry_at(copy, run.last) != NO_ENTRY]


def _breaks(copy: HubCopy, first: int, last: int, *, is_latest: bool) -> Iterator[int]:
    """The places after `first` whose entry does not follow the one before it."""
    if not is_latest and _is_one_run(copy, first, last):
        return
    if last - first <= READ_WHOLE:
        pairs = enumerate(pairwise(copy.read(first, last)), first + 1)
        yield from (place for place, (before, entry) in pairs if not follows(before[2], entry))
        return
    middle = (first + last) // 2
    yield from _breaks(copy, first, middle, is_latest=False)
    yield from _breaks(copy, middle, last, is_latest=is_latest)


def _is_one_run(copy: HubCopy, first: int, last: int) -> bool:
    """A new start sends some ids again, so that there would be more places than ids."""
    start, end = entry_at(copy, first)[0], entry_at(copy, last)[0]
    return start > 0 and end - start == last - first


def follows(head: str, entry: Sealed) -> bool:
    _id, body, hashed = entry
    return seal(head, body) == hashed
