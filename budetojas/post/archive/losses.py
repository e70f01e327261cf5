"""What a rebuilt journal lacks or may lack, and which blank numbers must therefore be skipped."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from budetojas.journal.audit import is_lost
from budetojas.journal.high_water import Head
from budetojas.journal.store import Journal
from budetojas.post.archive.margins import PACE, last_numbers, last_seen, margin
from budetojas.post.archive.sources import Sources
from budetojas.station.book import Book


@dataclass(frozen=True)
class Losses:
    lost: int  # entries that are known to have existed
    unknown_after: datetime | None  # any entry that was made after this is lost unseen
    skipped: int  # numbers of each form, beyond the last one known
    spent: dict[str, int]  # the last number of each series that may not be used
    abandoned: tuple[str, ...]


def weigh(journal: Journal, sources: Sources, book: Book, now: datetime) -> Losses:
    kept, left = journal.head()[0], sources.pile.left_out(journal)
    abandoned = {(id_, hashed) for id_, hashed in sources.heads if journal.hash_of(id_) != hashed}
    uncopied = [id_ for id_, hashed in abandoned if not sources.pile.has(id_, hashed)]
    last_known = max(kept, left.last, sources.last_paper, *uncopied)
    lost = max(last_known - kept + left.replaced, min(len(uncopied), 1))
    live = sources.live_head
    forked = _forked_at(journal, sources, abandoned, now)
    is_complete = live and live[0] >= last_known and not (sources.lacks_a_folder or forked)
    unknown_after, skipped = None, 0
    if not is_complete:
        unknown_after = min(_last_seen(journal, sources, now), forked or now)
        skipped = _skipped(sources, unknown_after, now)
    known = Counter(left.numbers) | sources.numbers
    radio = known.pop("radio-order", 0)  # a PDF's name does not tell its gauge
    known |= Counter({f"radio-order/{gauge}": radio for gauge in book.gauges})
    for series, last in last_numbers(journal, book.gauges).items() if skipped else ():
        known[series] = max(known[series], last) + skipped
    spent = {series: n for series, n in sorted(known.items()) if n >= journal.next_number(series)}
    hashes = tuple(sorted(hashed for _id, hashed in abandoned))
    return Losses(lost, unknown_after, skipped, spent, hashes)


def _last_seen(journal: Journal, sources: Sources, now: datetime) -> datetime:
    """A pulse is timed by the hub's clock too, so it is believed where a later export is not."""
    seen = last_seen(journal, sources.sightings, now)
    if sources.pulse:
        head, time = sources.pulse
        if head == journal.head() and seen < time <= now:
            return time
    return seen


def _skipped(sources: Sources, since: datetime, now: datetime) -> int:
    """The hub's copy is always fresh, and yet a blank may have been issued a moment after it."""
    sightings = list(sources.sightings)
    if sources.pulse:
        (entry, _hash), time = sources.pulse
        sightings.append((entry, time))
    may_have_worked = sources.has_hub or now - since >= PACE
    lacks = bool(sources.unread) or (may_have_worked and not sources.has_settings)
    return margin(since, sightings, now, lacks=lacks) + sources.has_hub


def _forked_at(
    journal: Journal, sources: Sources, abandoned: set[Head], now: datetime
) -> datetime | None:
    """The last that is known of another chain. The home's mark cannot vouch for its end."""
    times = [
        min(time, now)
        for head in abandoned
        if (time := sources.pile.entered(*head)) and is_lost(journal, head, time)
    ]
    return max(times, default=None)
