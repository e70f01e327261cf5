"""Verifies a post's journal, and its exports against it."""

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from budetojas.basics.clock import day_of, system_clock
from budetojas.basics.errors import Damaged, Newer
from budetojas.basics.language import _
from budetojas.exchange.export import day_folders
from budetojas.journal.audit import NEWER_STEP, Progress, Testimony, Verdict, Witness, audit
from budetojas.journal.high_water import HighWater, stale_words
from budetojas.journal.store import Journal
from budetojas.post.archive import export_state
from budetojas.post.archive.hub_copy import HubCopy
from budetojas.post.archive.night_status import status
from budetojas.post.archive.traces import heed_traces, readable_backups, traces, unread_words
from budetojas.post.archive.witnessing import testify
from budetojas.post.home import Home

NAMED = 5  # damaged days


def verify(
    home: Home,
    exports: Path | None = None,
    progress: Progress | None = None,
    now: datetime | None = None,
    hub: HubCopy | None = None,
) -> Verdict:
    """Checks the file, the chain, the numbering, what exports and hub saw, and the exports."""
    journal, of_exports = verify_both(home, exports, progress, now or system_clock(), hub)
    worst = journal if journal.fault or not of_exports.fault else of_exports
    sources = (*of_exports.sources, *(() if journal.fault else _backups_read(home)))
    testimony = journal.testimony
    sources += testimony.words if testimony else ()
    return replace(
        worst, entries=journal.entries, head=journal.head, sources=sources, testimony=testimony
    )


def verify_both(
    home: Home,
    exports: Path | None,
    progress: Progress | None,
    now: datetime,
    hub: HubCopy | None = None,
) -> tuple[Verdict, Verdict]:
    """The verdict on the journal, and that on the exports."""
    home.require()
    archive = exports or home.exports()
    try:
        with closing(Journal(home.journal, read_only=True)) as journal:
            heed_traces(home, journal, now, in_any_case=True)
            length = journal.head()[0]
            verdict = audit(journal, _witnesses(archive), progress)
            if not verdict.fault and (doubt := _doubt(home, journal)):
                verdict = replace(verdict, fault=doubt[0], step=doubt[1])
            if hub and verdict.entries >= length:  # the chain is whole in itself
                verdict = _with_testimony(verdict, testify(journal, hub))
            if verdict.fault:
                return verdict, Verdict(0, "")
            return verdict, _check_exports(home, journal, archive, now, is_named=bool(exports))
    except Newer as error:
        return Verdict(0, "", str(error), step=_(NEWER_STEP)), Verdict(0, "")
    except Damaged as damage:
        return Verdict(0, "", str(damage)), Verdict(0, "")


def _with_testimony(verdict: Verdict, testimony: Testimony) -> Verdict:
    """The hub has every entry and not only heads, so it names the first bad one exactly."""
    verdict = replace(verdict, testimony=testimony)
    if not testimony.fault:
        return verdict
    fault = f"{testimony.fault} {verdict.fault}".strip()
    return replace(verdict, fault=fault, first_bad=testimony.first_bad, step=testimony.step)


def _doubt(home: Home, journal: Journal) -> tuple[str, str] | None:
    """Why a journal that is whole in itself may not be the latest, and the next step."""
    high_water = HighWater(home.path)
    if strays := high_water.strays(journal) + [each.head for each in traces(home, journal)]:
        return stale_words(strays), _(
            "Close the desk, and restore from the backups with --set-aside."
        )
    if (mark := high_water.read()).unread:
        return unread_words(home, mark), _("Then verify again.")
    return None


def _backups_read(home: Home) -> tuple[str, ...]:
    """Their heads are held against the journal. `doctor` checks the newest from end to end."""
    folder = home.backups()
    if count := len(readable_backups(home)):
        return (_("Read: backups in {path} ({count}).", count=count, path=folder),)
    return (_("Not read: {path}.", path=folder),) if home.settings().backup_folder else ()


def _witnesses(exports: Path) -> Iterator[Witness]:
    for folder in _folders(exports):
        if manifest := day_folders.read_manifest(folder):
            yield Witness(folder.name, manifest.exported_at, manifest.head.id, manifest.head.hash)


def _folders(archive: Path) -> list[Path]:
    try:
        return day_folders.every_folder(archive)
    except OSError:
        return []


def _check_exports(
    home: Home, journal: Journal, archive: Path, now: datetime, *, is_named: bool
) -> Verdict:
    folders = _folders(archive)
    if not folders:
        return _without_exports(home, journal, archive, now, is_named=is_named)
    read = (_("Read: exports in {path} ({count}).", count=len(folders), path=archive),)
    yesterday = day_of(now) - timedelta(days=1)
    faults = [
        *(
            f"{f.name} ({', '.join(files[:3])})"
            for f, files in export_state.days_damaged(archive).items()
        ),
        *(
            f"{day} ({_('gone')})"
            for day in export_state.days_gone(home, journal, archive, yesterday)
        ),
    ]
    if not faults:
        return Verdict(0, "", sources=read)
    fault = _(
        "The journal is whole, but exports are damaged ({count}): {days}.",
        count=len(faults),
        days="; ".join(faults[:NAMED]) + ("; …" if faults[NAMED:] else ""),
    )
    step = _(
        "Run `budetojas export`, which writes each anew from the journal, "
        "or `export --date DAY` for one."
    )
    return Verdict(0, "", fault, step=step, sources=read)


def _without_exports(
    home: Home, journal: Journal, archive: Path, now: datetime, *, is_named: bool
) -> Verdict:
    """An empty folder may be a share that is not mounted, unless no export was due there yet."""
    first, is_set = journal.get(1), bool(home.settings().export_folder)
    due_by = now if is_set else status(home).exported
    was_due = first and due_by and day_of(first.at) < day_of(due_by)
    is_unsure = is_set and not os.access(archive, os.R_OK | os.X_OK)
    if not (is_named or was_due or is_unsure or not home.knows_its_folders()):
        return Verdict(0, "", sources=(_("There are no exports yet in {path}.", path=archive),))
    fault = _(
        "The journal is whole in itself, but no export could be read in {path}, "
        "so nothing shows that it is complete.",
        path=archive,
    )
    step = _("Connect the folder, or check its name. If it is new, run `budetojas export`.")
    return Verdict(0, "", fault, step=step, sources=(_("Not read: {path}.", path=archive),))
