"""What the exports and the PDFs show of entries that the journal lacks."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from budetojas.basics.errors import Problem
from budetojas.exchange.export import day_folders
from budetojas.journal.audit import Witness, was_given_up
from budetojas.journal.high_water import Head, HighWater
from budetojas.journal.store import Journal
from budetojas.post.home import Home
from budetojas.station.book import Book

_PRINTED = re.compile(r"(\d+)-(E-\d\d[RL]?|written-permit|radio-order)-(\d+)\D*")
_UNKNOWN = "unknown"  # a PDF's name does not tell its entry's hash


def papers(home: Home) -> Iterator[tuple[int, str, int]]:
    """The entry, form and number of each PDF that the post has written."""
    for path in (*home.printed.glob("*/*.pdf"), *home.outbox.glob("*")):
        if match := _PRINTED.fullmatch(path.name):
            yield int(match[1]), match[2], int(match[3])


def strays_on_paper(home: Home, journal: Journal) -> list[Head]:
    """They stand in for a mark that is gone or damaged."""
    if HighWater(home.path).read().head:
        return []
    last = max((entry for entry, _form, _number in papers(home)), default=0)
    return [(last, _UNKNOWN)] if last > journal.head()[0] else []


def heed_traces(home: Home, journal: Journal, book: Book) -> None:
    """For a home that may be an older copy as a whole, before it gives out a number."""
    with suppress(Problem, OSError):
        if strays := strays_on_paper(home, journal):
            numbers: Counter[str] = Counter()
            for _entry, form, number in papers(home):
                series = [f"{form}/{gauge}" for gauge in book.gauges if form == "radio-order"]
                numbers |= Counter(dict.fromkeys(series or [form], number))
            HighWater(home.path).note(numbers, strays)
        heed_last_export(home, journal, book, home.exports())


def heed_last_export(home: Home, journal: Journal, book: Book, folder: Path) -> None:
    latest = list(day_folders.latest_folders(folder).values())[-1:]
    for manifest in filter(None, map(day_folders.read_manifest, latest)):
        seen = Witness("", manifest.exported_at, manifest.head.id, manifest.head.hash)
        if journal.hash_of(seen.entry) == seen.hash or manifest.station != book.name:
            continue
        if not was_given_up(journal.of_kinds(("restoration",)), seen):
            HighWater(home.path).note(manifest.numbers, [(seen.entry, seen.hash)])
