"""Which of a neighbour's entries a post needs, and for how long."""

from datetime import datetime

from budetojas.basics.user_input import fold
from budetojas.station.book import Book
from budetojas.traffic.events import Entry, MainTrack
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.hearing import unended
from budetojas.traffic.line.meeting import LONGEST_RUN, other_end
from budetojas.traffic.line.side import Copy, Side

_ANYWHERE = ("cancellation", "given-up", "renumbering")
_OF_A_SECTION = (
    *("arrival", "departure", "pass", "left", "reached", "telephonogram", "authority", "working"),
    *("incomplete", "accounted-for", "declined", "noted"),
)
_RULINGS_KEPT = 8


def concerns(book: Book, entry: Entry) -> bool:
    event = entry.event
    if entry.id == 1 or entry.corrects or event.kind in _ANYWHERE:
        return True
    if event.kind not in _OF_A_SECTION:
        return False
    beside = (each.to for each in book.sections if other_end(book, each) or each.block_post)
    names = {fold(name) for name in (book.name, *beside)}
    return any(fold(way.neighbour) in names for way in _ways(entry))


def _ways(entry: Entry) -> list[MainTrack]:
    single = (getattr(entry.event, key, None) for key in ("way", "came", "went"))
    return [*filter(None, single), *getattr(entry.event, "ways", ())]


def still_standing(old: list[Copy], now: datetime) -> set[int]:
    """Of entries that are past remembering, the numbers of those that must stay."""
    kept = (copy for side in Account(old).sides.values() for copy in _standing(side, now))
    return {copy.number for copy in kept}


def _standing(side: Side, now: datetime) -> list[Copy]:
    """The latest orders on each track, and each number's latest departure with no word since."""
    kept: list[Copy] = []
    for key in {(each.restriction, each.road) for each in side.rulings}:
        own = (r for r in side.rulings if (r.restriction, r.road) == key and not r.undone)
        kept += [ruling.copy for ruling in own][-_RULINGS_KEPT:]
    for word in unended(side):
        if side.last(word.names) is word and now - word.at < LONGEST_RUN:
            kept += word.copy, word.latest
    return kept
