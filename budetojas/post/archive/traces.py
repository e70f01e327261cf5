"""What the exports, backups and PDFs show of entries that the journal lacks."""

import re
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path

from budetojas.basics.clock import day_of
from budetojas.basics.errors import Problem
from budetojas.blanks.form import form_names
from budetojas.exchange.export import day_folders
from budetojas.journal.audit import Witness, was_given_up
from budetojas.journal.high_water import Head, HighWater
from budetojas.journal.rebuild import StoredCopy
from budetojas.journal.store import Journal
from budetojas.post.home import Home
from budetojas.traffic.events import Restoration

Trace = tuple[Head, dict[str, int]]  # an entry, and the blank numbers that are spent up to it

_PRINTED = re.compile(r"(\d+)-(E-\d\d[RL]?|written-permit|radio-order)-(\d+)\D*")
_UNKNOWN = "unknown"  # a PDF's name does not tell its entry's hash
_RADIO = ("radio-order/1520", "radio-order/1435")  # nor its gauge


def papers(home: Home, days: int = 0) -> Iterator[tuple[int, str, int]]:
    """The entry, form and number of each PDF that the post has written, or has lately."""
    folders = sorted(home.printed.glob("????-??-??"))[-days:]
    for path in (*(pdf for day in folders for pdf in day.glob("*.pdf")), *home.outbox.glob("*")):
        if match := _PRINTED.fullmatch(path.name):
            yield int(match[1]), match[2], int(match[3])


def traces(home: Home, journal: Journal) -> list[Trace]:
    """All but those in the exports, which `audit` holds against the journal itself."""
    return [*_on_paper(home, journal), *_in_backups(home, journal)]


def heed_traces(home: Home, journal: Journal, now: datetime) -> None:
    """Before a number is given out. Other disks are read only if the home may be a copy."""
    high_water = HighWater(home.path)
    with suppress(Problem, OSError):
        is_doubted = not high_water.live_head() or high_water.read().unchecked
        for head, numbers in traces(home, journal) if is_doubted else _on_paper(home, journal, 2):
            high_water.note(numbers, [head])
        if is_doubted and not heed_last_export(home, journal, home.exports()):
            first = journal.get(1)
            if home.settings().export_folder and first and day_of(first.at) < day_of(now):
                high_water.leave_unchecked(str(home.exports()))


def heed_last_export(home: Home, journal: Journal, folder: Path) -> bool:
    """Whether there was one to read."""
    high_water, latest = HighWater(home.path), list(day_folders.latest_folders(folder).values())
    manifest = next(filter(None, map(day_folders.read_manifest, reversed(latest))), None)
    if manifest is None:
        return False
    head = manifest.head.id, manifest.head.hash
    if manifest.station == home.station_name() and _is_lost(journal, head, manifest.exported_at):
        high_water.note(manifest.numbers, [head])
    if folder == home.exports():
        high_water.leave_unchecked("")
    return True


def _is_lost(journal: Journal, head: Head, at: datetime) -> bool:
    if journal.hash_of(head[0]) == head[1]:
        return False
    return not was_given_up(journal.of_kinds(("restoration",)), Witness("", at, *head))


def _on_paper(home: Home, journal: Journal, days: int = 0) -> Iterator[Trace]:
    """A restore spends the numbers of the PDFs that it finds, which settles them."""
    found = list(papers(home, days))  # before the head is read, as another may be issuing
    last = journal.head()[0]
    for entry, form, number in found:
        series = _RADIO if form == "radio-order" else [form]
        if entry > last and number >= max(map(journal.next_number, series)):
            yield (entry, _UNKNOWN), dict.fromkeys(series, number)


def _in_backups(home: Home, journal: Journal) -> Iterator[Trace]:
    """Before format 3 a restoration did not say which backups it gave up."""
    restorations = (entry.event for entry in journal.of_kinds(("restoration",)))
    if any(isinstance(each, Restoration) and each.abandoned is None for each in restorations):
        return
    for backup in (file.parent for file in home.backups().glob("[0-9]*/journal.sqlite")):
        head = StoredCopy(Home(backup).journal).head()
        is_lost = head and _is_lost(journal, head, datetime.min.replace(tzinfo=UTC))
        if head and is_lost and Home(backup).station_name() == home.station_name():
            yield head, _numbers_in(Home(backup))


def _numbers_in(backup: Home) -> dict[str, int]:
    with suppress(Problem), closing(Journal(backup.journal, read_only=True)) as journal:
        return {series: journal.next_number(series) - 1 for series in (*form_names(), *_RADIO)}
    return {}
