"""Searches the journal from its latest entry back, a bounded stretch at a time."""

import json
from dataclasses import dataclass

from budetojas.basics.clock import day_and_time, day_bounds
from budetojas.basics.language import _
from budetojas.journal.sieve import Sieve
from budetojas.post.post import Post
from budetojas.post.queries.journal_pages import SEARCH_PAGE, names_of_run
from budetojas.post.queries.search_terms import Search
from budetojas.traffic.registers import Register, RegisterRow
from budetojas.traffic.words import entry_with_remarks

MOST_READ = 5000
"""One step puts no more entries than this into words, which SQL cannot do."""

MOST_SIFTED = 100_000
"""One step has SQL look through no more entries than this, where no index helps."""

_BATCH = 250


@dataclass(frozen=True)
class Found:
    """A page of a search, as far as it has got."""

    before: int  # every entry from this one on has been looked at
    entries: tuple[int, ...] = ()  # oldest first

    @property
    def is_full(self) -> bool:
        return len(self.entries) >= SEARCH_PAGE

    @property
    def is_last(self) -> bool:
        return self.before <= 1


def start(post: Post) -> Found:
    return Found(post.journal.head()[0] + 1)


def step(post: Post, search: Search, found: Found, after: int = 0) -> Found:
    """Looks further back, until the page is full or a step's work is done."""
    sieve, before, entries = _sieve(post, search), found.before, list(found.entries)
    floor = after if sieve.is_indexed else max(after, before - 1 - MOST_SIFTED)
    for _batch in range(MOST_READ // _BATCH):
        batch = post.journal.sifted(sieve, floor, before, _BATCH)
        for entry in reversed(batch):
            if search.fits(entry):
                if len(entries) >= SEARCH_PAGE:
                    return Found(entry.id + 1, tuple(entries))
                entries.insert(0, entry.id)
        if len(batch) < _BATCH:
            return Found(floor + 1, tuple(entries))
        before = batch[0].id
    return Found(before, tuple(entries))


def whole_page(post: Post, search: Search, page: int = 0) -> Found:
    """However far back it lies."""
    found = start(post)
    for _page in range(page + 1):
        found = Found(found.before)
        if found.is_last:
            break
        while not (found.is_full or found.is_last):
            found = step(post, search, found)
    return found


def _sieve(post: Post, search: Search) -> Sieve:
    holding: list[tuple[str, ...]] = []
    if search.neighbour:
        holding.append((json.dumps(search.neighbour, ensure_ascii=False),))
    if search.form:
        holding.append((f'"{search.form}', *(['"notice"'] if search.form == "E-16" else [])))
    trains = names_of_run(post, search.train) if search.train else None
    return Sieve(trains, day_bounds(search.day) if search.day else None, tuple(holding))


def reach_words(post: Post, found: Found) -> str:
    if found.is_last:
        return _("Searched back to the journal's first entry.")
    entry = post.entry(found.before)
    return _("Searched back to {time} only.", time=day_and_time(entry.entered))


def found_register(post: Post, found: Found) -> Register:
    """One row for each entry, also for those that have none in the E-2."""
    rows = []
    for entry in map(post.entry, found.entries):
        later = post.journal.about(entry.id)
        if entry.event.kind == "authority" and entry.refers:  # a set is cancelled as one
            later += post.journal.about(entry.refers)
        struck = any(
            each.corrects or each.event.kind in ("cancellation", "warning-lifted") for each in later
        )
        cells = (str(entry.id), entry.train, day_and_time(entry.at), entry_with_remarks(entry))
        rows.append(RegisterRow(cells, (entry,), struck))
    return Register("e2", None, tuple(_("Id|Train|Time|Contents").split("|")), tuple(rows))
