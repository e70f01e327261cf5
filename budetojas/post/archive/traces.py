"""What the exports, backups and PDFs show of entries that the journal lacks."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from threading import Thread

from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.exchange.export import day_folders
from budetojas.journal.audit import is_lost
from budetojas.journal.high_water import Head, HighWater, Mark
from budetojas.journal.rebuild import StoredCopy
from budetojas.journal.store import Journal
from budetojas.post.archive import export_state, margins
from budetojas.post.home import Home, was_left
from budetojas.traffic.events import Restoration

IDLE = timedelta(hours=1)

_MARKED_FORMAT = 3  # the first to keep a mark
_PATIENCE = 1  # seconds
_PRINTED = re.compile(r"(\d+)-(E-\d\d[RL]?|written-permit|radio-order)-(\d+)\D*")
_UNKNOWN = "unknown"  # a PDF's name does not tell its entry's hash
_SETTINGS = "settings"  # unread themselves, so that the folders are unknown
_GAUGES = (1520, 1435)  # nor its gauge


@dataclass(frozen=True)
class Trace:
    head: Head
    numbers: dict[str, int]  # the blank numbers that are spent up to that entry
    at: datetime | None = None  # when the live journal ended with it


def papers(home: Home, days: int = 0) -> Iterator[tuple[int, str, int]]:
    """The entry, form and number of each PDF that the post has written, or has lately."""
    folders = sorted(home.printed.glob("????-??-??"))[-days:]
    for path in (*(pdf for day in folders for pdf in day.glob("*.pdf")), *home.outbox.glob("*")):
        if match := _PRINTED.fullmatch(path.name):
            yield int(match[1]), match[2], int(match[3])


def traces(home: Home, journal: Journal) -> list[Trace]:
    """All but those in the exports, which `audit` holds against the journal itself."""
    return [*_on_paper(home, journal), *_in_backups(home, journal)]


def readable_backups(home: Home) -> dict[Home, Head]:
    found = (Home(file.parent) for file in home.backups().glob("[!.]*/journal.sqlite"))
    return {each: head for each in found if (head := StoredCopy(each.journal).head())}


def heed_traces(home: Home, journal: Journal, now: datetime, *, in_any_case: bool = False) -> None:
    """Before a number is given out. Other disks are read only where there is a reason."""
    high_water = HighWater(home.path)
    is_first_look = not high_water.read().written
    with suppress(Problem, OSError):
        if is_first_look and predates_marks(home):
            return  # see `take_as_original`
        _note(high_water, list(_on_paper(home, journal, days=2)))
        mark = high_water.read()
        is_doubted = mark.is_copy or mark.unread or mark.folders != _folders(home)
        if is_doubted or in_any_case or _has_lain_idle(home, journal, mark, now):
            _hold_against_copies(home, journal, now, is_first_look=is_first_look)


def _has_lain_idle(home: Home, journal: Journal, mark: Mark, now: datetime) -> bool:
    """Meanwhile the post may have been worked in another home. A share that hangs is let be."""
    last = journal.get(journal.head()[0]) if mark.folders else None
    if not last or now - last.entered < IDLE or 0 <= now.timestamp() - mark.looked < IDLE.seconds:
        return False
    probe = Thread(
        target=lambda: [*map(os.path.isdir, (home.exports(), home.backups()))], daemon=True
    )
    probe.start()
    probe.join(_PATIENCE)
    return not probe.is_alive()


def predates_marks(home: Home) -> bool:
    return StoredCopy(home.journal).version() < _MARKED_FORMAT


def take_as_original(home: Home, journal: Journal) -> None:
    """A post from before format 3 has no mark to go by. Only what can be read speaks against it."""
    high_water = HighWater(home.path)
    if high_water.read().head is None:
        high_water.rise(journal, {})
        with suppress(Problem, OSError):
            _note(high_water, traces(home, journal))
            heed_last_export(home, journal, home.exports())


def tell_of_skip(home: Home, journal: Journal) -> None:
    """Until the next copy, only this note keeps a restore from the numbers that are now in use."""
    with suppress(Problem, OSError):
        for folder in (home.exports(), home.backups()):
            if any(folder.glob("[!.]*")):  # an empty one may be a disk that is not mounted
                own = Counter(margins.last_numbers(journal, _GAUGES))
                margins.leave_note(folder, own | Counter(margins.read_note(folder)))


def drop_trial_note(home: Home, journal: Journal, folder: Path) -> None:
    """The post goes on here, so a restore that it knows nothing of was only a trial."""
    if HighWater(home.path).vouches_for(journal) and _is_ahead(margins.read_note(folder), journal):
        margins.remove_note(folder)


def _is_ahead(numbers: dict[str, int], journal: Journal) -> bool:
    return any(number >= journal.next_number(series) for series, number in numbers.items())


def heed_last_export(home: Home, journal: Journal, folder: Path) -> None:
    _note(HighWater(home.path), list(_in_last_export(home, journal, folder)))


def unread_words(home: Home, mark: Mark) -> str:
    """What to tell until a home that may be a copy has met its exports and backups."""
    if _SETTINGS in mark.unread:
        return _("The journal may be an older copy. Put the settings right, to have it checked.")
    return " ".join(
        _(
            "The journal may be an older copy, and the latest copy in {path} is missing or cannot "
            "be read. Connect that folder, or restore. If the folder is new, set it again: "
            "`budetojas settings {name}={path}`.",
            path=getattr(home.settings(), name),
            name=name,
        )
        for name in mark.unread
    )


def _hold_against_copies(
    home: Home, journal: Journal, now: datetime, *, is_first_look: bool
) -> None:
    """Where they show a loss, or cannot be read, it skips what may have been spent unseen."""
    high_water = HighWater(home.path)
    mark = high_water.read()
    found = [
        *traces(home, journal),
        *_in_last_export(home, journal, home.exports()),
        *(_in_notes(home, journal) if mark.is_copy else ()),
    ]
    is_new = is_first_look or _SETTINGS in mark.unread
    unread = [name for name in _unread(home) if is_new or name in mark.unread]
    if not (journal.head()[0] or found):
        unread = []
    _note(high_water, found)
    is_behind = bool(high_water.strays(journal))
    margin = mark.margin if unread or is_behind else {}
    if (unread or is_behind) and (is_first_look or not margin):
        sightings = [(trace.head[0], trace.at) for trace in found if trace.at]
        since = margins.last_seen(journal, sightings, now)
        skipped = margins.margin(since, sightings, now, lacks=bool(unread))
        known = Counter(high_water.read().numbers) | Counter(margins.last_numbers(journal, _GAUGES))
        margin = {series: known[series] + skipped for series in margins.blank_series(_GAUGES)}
    high_water.note_look(_folders(home), now, unread, margin)


def _folders(home: Home) -> str:
    settings = home.settings()
    return "\n".join(filter(None, (settings.export_folder, settings.backup_folder)))


def _note(high_water: HighWater, found: list[Trace]) -> None:
    for trace in found:
        high_water.note(trace.numbers, trace.head)


def _unread(home: Home) -> Iterator[str]:
    """The settings that name a folder which is empty, or whose latest copy cannot be read."""
    settings = home.settings()
    if not home.knows_its_folders():
        yield _SETTINGS
    if settings.export_folder:
        days = list(day_folders.latest_folders(home.exports()).values())
        if not (days and day_folders.read_manifest(days[-1])) or was_left(home.exports()):
            yield "export_folder"
    if settings.backup_folder:
        stamped = sorted(home.backups().glob("????-??-??T*"))
        is_read = readable_backups(home) and not any(map(is_unreadable, stamped[-1:]))
        if not is_read or was_left(home.backups()):
            yield "backup_folder"


def is_unreadable(backup: Path) -> bool:
    """One of a journal with no entries has no head, and can be read all the same."""
    copy = StoredCopy(Home(backup).journal)
    return copy.head() is None and bool(copy.fault)


def _last_manifest(folder: Path) -> day_folders.Manifest | None:
    latest = list(day_folders.latest_folders(folder).values())
    return next(filter(None, map(day_folders.read_manifest, reversed(latest))), None)


def _in_last_export(home: Home, journal: Journal, folder: Path) -> Iterator[Trace]:
    if (manifest := _last_manifest(folder)) and manifest.station == home.station_name():
        head = manifest.head.id, manifest.head.hash
        if is_lost(journal, head, manifest.exported_at):
            at = None if manifest.second_hand else manifest.exported_at
            yield Trace(head, manifest.numbers, at)
        reached = export_state.last_reached(folder)  # it outlasts a day that is deleted
        if reached and reached.id > head[0] and is_lost(journal, (reached.id, reached.hash)):
            yield Trace((reached.id, reached.hash), {})


def _in_notes(home: Home, journal: Journal) -> Iterator[Trace]:
    """A restore that this journal knows nothing of has led to another home."""
    for numbers in map(margins.read_note, (home.exports(), home.backups())):
        if _is_ahead(numbers, journal):
            yield Trace((journal.head()[0] + 1, _UNKNOWN), numbers)


def _on_paper(home: Home, journal: Journal, days: int = 0) -> Iterator[Trace]:
    """A restore spends the numbers of the PDFs that it finds, which settles them."""
    found = list(papers(home, days))  # before the head is read, as another may be issuing
    last = journal.head()[0]
    for entry, form, number in found:
        series = [f"{form}/{gauge}" for gauge in _GAUGES] if form == "radio-order" else [form]
        if entry > last and number >= max(map(journal.next_number, series)):
            yield Trace((entry, _UNKNOWN), dict.fromkeys(series, number))


def _in_backups(home: Home, journal: Journal) -> Iterator[Trace]:
    """Before format 3 a restoration did not say which backups it gave up."""
    lost = {
        backup: head
        for backup, head in readable_backups(home).items()
        if is_lost(journal, head) and backup.station_name() == home.station_name()
    }
    if not lost:  # as nearly always, and finding the restorations reads the whole journal
        return
    restorations = (entry.event for entry in journal.of_kinds(("restoration",)))
    if any(isinstance(each, Restoration) and each.abandoned is None for each in restorations):
        return
    for backup, head in lost.items():
        yield Trace(head, _numbers_in(backup), margins.backed_up_at(backup.path))


def _numbers_in(backup: Home) -> dict[str, int]:
    with suppress(Problem), closing(Journal(backup.journal, read_only=True)) as journal:
        return margins.last_numbers(journal, _GAUGES)
    return {}
