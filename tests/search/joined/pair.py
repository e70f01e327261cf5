"""Two real posts in memory, each with a real inbox of the other's entries."""

from dataclasses import replace
from functools import cache, lru_cache
from hashlib import sha256

from budetojas.journal.table import body_of
from budetojas.post.line.inbox import Inbox
from budetojas.station.book_files import read_book
from budetojas.traffic.line import comparing
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.meeting import Neighbour
from budetojas.traffic.line.side import Copy
from tests.search.memory_post import START, MemoryJournal, MemoryPost

NAMES = "Alfa", "Beta"
BOOK = """
name = "{name}"
genitive = "{name}"
tracks = [{{ name = "1" }}, {{ name = "2" }}, {{ name = "4" }}, {{ name = "9" }}]

[[sections]]
to = "{to}"
genitive = "{to}"
line = "single"
block = "{block}"
leaving = "{leaving}"
running_time = 10
key_token = false
"""


@cache
def book(end, block):
    values = {"name": NAMES[end], "to": NAMES[1 - end], "leaving": ("even", "odd")[end]}
    return read_book(BOOK.format(block=block, **values))


class Nowhere(str):
    """SQLite's name for a database in memory, in the place of a path."""

    def touch(self, mode):
        """There is no file."""


def hash_of(station, entry):
    return sha256(f"{station} {entry.id}".encode()).hexdigest()


@lru_cache(maxsize=8192)
def _body(entry):
    return body_of(entry.value)


class Same:
    """An entry, hashed by identity."""

    def __init__(self, value):
        self.value = value

    def __hash__(self):
        return id(self.value)

    def __eq__(self, other):
        return self.value is other.value


class JoinedPost(MemoryPost):
    """`batches` are the other's entries as they were delivered, repeats and all."""

    def __init__(self, book, now, journal=None, batches=(), received=(), as_of=None):
        super().__init__(book, journal=journal)
        self.clock = lambda: now
        self.batches, self.received, self.as_of = batches, received, as_of
        self._news = None, None

    def at(self, now):
        journal = MemoryJournal(self.journal.entries, self.state)
        return JoinedPost(self.book, now, journal, self.batches, self.received, self.as_of)

    def deliver(self, entries, as_of):
        station, inbox = self.book.sections[0].to, Inbox(Nowhere(":memory:"))
        self.batches += (entries,)
        for batch in self.batches:
            copies = [(entry, _body(Same(entry)), hash_of(station, entry)) for entry in batch]
            inbox.take(self.book, station, copies, "", START)
        self.received, self.as_of = [copy for _station, copy in inbox.after(0)], as_of or self.as_of
        inbox.close()

    def scene(self):
        scene, entries = super().scene(), self.journal.entries
        if self._news[0] is not entries:
            ours = Account(Copy(entry, hash_of(self.book.name, entry)) for entry in entries)
            other = Neighbour(self.book.sections[0].to, Account(self.received), self.as_of)
            self._news = (
                entries,
                comparing.compare(self.book, scene.state, scene.now, ours, [other]),
            )
        return replace(scene, line=self._news[1])
