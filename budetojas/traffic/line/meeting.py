"""Where our journal and a neighbour's are about the same section."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from budetojas.station.book import Book, Section
from budetojas.traffic.events import MainTrack, Source
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.hearing import End, Hearing, unended
from budetojas.traffic.line.side import ENDINGS, Copy, Side, Word
from budetojas.traffic.state import State

REMEMBERED = timedelta(hours=24)
"""How far back both journals are read. Older departures and orders go by the present state."""

LONGEST_RUN = timedelta(days=31)
"""For so long a departure with no word since is still offered."""

GRACE = timedelta(minutes=5)
"""What is spoken first and typed afterwards may be missing from one journal for so long."""


@dataclass(frozen=True)
class Neighbour:
    station: str
    account: Account
    as_of: datetime | None = None


@dataclass(frozen=True)
class Meeting:
    state: State
    now: datetime
    section: Section  # ours, towards the neighbour
    ours: End
    theirs: End
    far: Section | None = None  # ours, towards its other end, if we only stand beside it

    @cached_property
    def inward(self) -> Hearing:
        return Hearing(self.theirs, self.ours)

    @cached_property
    def outward(self) -> Hearing:
        return Hearing(self.ours, self.theirs)

    @cached_property
    def still_out(self) -> set[Word]:
        """The neighbour's departures whose trains its journal has in the section."""
        return set(unended(self.theirs.side))

    def way(self, road: str, *, outward: bool = False) -> MainTrack:
        """By our book. A name that it lacks is taken for the right track."""
        known = road in self.section.roads
        return MainTrack.of(self.section, road if known else self.section.road(outward=outward))

    def on_other_tracks(self, one: Word, other: Word) -> bool:
        roads = {one.way.road, other.way.road}
        return len(roads) > 1 and roads == set(self.section.roads)

    def on_other_terms(self, said: Word, told: Word) -> bool:
        if said.step in ENDINGS:
            return False
        grams = filter(None, (said.telephonogram, told.telephonogram))
        terms = {(g.message.endswith("-returning"), g.banker == "returning", g.km) for g in grams}
        return len(terms) > 1 or self.on_other_tracks(said, told)

    def source(self, copy: Copy) -> Source:
        return Source(station=self.theirs.station, entry=copy.entry.id, hash=copy.hash)

    def is_answered(self, copy: Copy) -> bool:
        return copy.hash in self.ours.account.answers


def meetings(
    book: Book, state: State, now: datetime, ours: Account, neighbour: Neighbour
) -> Iterator[Meeting]:
    """A station that stands beside a section has no say in it (320/E 2.1.1), and only listens."""
    station, account = neighbour.station, neighbour.account
    for section in (each for each in book.sections if each.to == station):
        far = other_end(book, section)
        own = ours.side(station, section.gauge)
        if far:
            own = _as_listener(own, ours.side(far.to, far.gauge))
        their = account.side(far.to if far else book.name, section.gauge)
        here = End(book.name, ours, own, now, listens=bool(far))
        yield Meeting(state, now, section, here, End(station, account, their, neighbour.as_of), far)


def other_end(book: Book, section: Section) -> Section | None:
    if not (section.listening or book.kind == "block-post"):
        return None
    alike = (
        s for s in book.sections if (s.gauge, s.listening) == (section.gauge, section.listening)
    )
    return next((each for each in alike if each.to != section.to), None)


def _as_listener(near: Side, far: Side) -> Side:
    """A consent is logged on the side that its train comes from, but the other end gave it."""
    side = Side(rulings=near.rulings)
    words = [word for word in near.words if word.step != "consent"]
    words += (word for word in far.words if word.step == "consent")
    for word in sorted(words, key=lambda word: word.copy.entry.id):
        side.add(word)
    return side
