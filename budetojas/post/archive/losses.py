"""What a rebuilt journal lacks or may lack, and which blank numbers must therefore be skipped."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import islice

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.blanks.form import form_names
from budetojas.journal.audit import Witness, was_given_up
from budetojas.journal.high_water import Head
from budetojas.journal.rebuild import BOOKKEEPING
from budetojas.journal.store import Journal
from budetojas.post.archive.sources import Sources
from budetojas.station.book import Book

PACE = timedelta(minutes=1)
"""No post gives one form oftener than this for long. So many numbers may have gone unseen."""

LEAST_SKIPPED = 100  # where a source was not read, and the clock may not tell how much it held
IN_DOUBT = timedelta(days=1)  # what is taken to have passed, where the clock is behind a copy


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
    unknown_after = None if is_complete else min(_last_seen(journal, sources, now), forked or now)
    skipped = _margin(unknown_after, sources, now) if unknown_after else 0
    known = Counter(left.numbers) | sources.numbers
    radio = known.pop("radio-order", 0)  # a PDF's name does not tell its gauge
    radio_series = [f"radio-order/{gauge}" for gauge in book.gauges]
    known |= Counter(dict.fromkeys(radio_series, radio))
    for series in (*form_names(), *radio_series) if skipped else ():
        known[series] = max(known[series], journal.next_number(series) - 1) + skipped
    spent = {series: n for series, n in sorted(known.items()) if n >= journal.next_number(series)}
    hashes = tuple(sorted(hashed for _id, hashed in abandoned))
    return Losses(lost, unknown_after, skipped, spent, hashes)


def _last_seen(journal: Journal, sources: Sources, now: datetime) -> datetime:
    """A time that lies ahead of the clock says nothing."""
    latest_first = filter(None, map(journal.get, range(journal.head()[0], 0, -1)))
    made = (entry.entered for entry in latest_first if entry.event.kind not in BOOKKEEPING)
    times = [*islice(made, 1), *sources.seen_at]
    return max((time for time in times if time <= now + CLOCK_SLACK), default=now)


def _forked_at(
    journal: Journal, sources: Sources, abandoned: set[Head], now: datetime
) -> datetime | None:
    """The last that is known of another chain. The home's mark cannot vouch for its end."""
    restorations = journal.of_kinds(("restoration",))
    times = [
        min(time, now)
        for head in abandoned
        if (time := sources.pile.entered(*head))
        and not was_given_up(restorations, Witness("", time, *head))
    ]
    return max(times, default=None)


def _margin(since: datetime, sources: Sources, now: datetime) -> int:
    unseen = max(now - since, timedelta())
    if any(time > now + CLOCK_SLACK for time in sources.seen_at):
        unseen += IN_DOUBT
    return unseen // PACE + (LEAST_SKIPPED if sources.unread else 0)
