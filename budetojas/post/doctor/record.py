"""Examines the journal, and all that is kept in step with it."""

from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timedelta

from budetojas.basics.clock import CLOCK_SLACK, day_and_time, day_of
from budetojas.basics.errors import BadInput, Problem
from budetojas.basics.language import _
from budetojas.exchange.export import day_folders
from budetojas.journal.audit import Progress, audit, is_lost
from budetojas.journal.store import Journal
from budetojas.post import roster_file
from budetojas.post.archive.backups import backups, head_of
from budetojas.post.archive.hub_copy import HubCopy
from budetojas.post.archive.night_status import status
from budetojas.post.archive.traces import is_unreadable
from budetojas.post.archive.verifying import verify_both
from budetojas.post.doctor.finding import Finding
from budetojas.post.home import Home
from budetojas.post.output import outbox
from budetojas.post.post import Post
from budetojas.post.roster import roster_of
from budetojas.traffic.layout import layout_of, name_of, unsettled

GRACE = timedelta(hours=2)  # after midnight, for the night's work
OLDEST_UNSAVED = timedelta(days=1) + GRACE


def journal_and_exports(
    home: Home, now: datetime, progress: Progress | None, hub: HubCopy | None = None
) -> Iterator[Finding]:
    try:
        journal, exports = verify_both(home, None, progress, now, hub)
    except Problem as problem:
        yield Finding("journal", "fault", str(problem), _("Check the post's folder and disk."))
        return
    if journal.fault:
        step = journal.step or _("Keep the file, and see `budetojas restore --help`.")
        if not home.journal.exists():
            step = _("See `budetojas restore --help`.")
        yield Finding("journal", "fault", journal.fault, step)
        yield Finding("export", "note", _("Not examined, as the journal is at fault."))
        return
    said = [_("Sound. Entries: {count}.", count=journal.entries)]
    testimony = journal.testimony
    said += testimony.words if testimony else ()
    is_unwitnessed = testimony and testimony.state != "agrees"
    yield Finding("journal", "note" if is_unwitnessed else "ok", " ".join(said))
    if exports.fault:
        yield Finding("export", "fault", exports.fault, exports.step)
    else:
        yield _last_export(home, now)


def _last_export(home: Home, now: datetime) -> Finding:
    latest = day_folders.latest_folders(home.exports())
    with closing(Journal(home.journal, read_only=True)) as journal:
        due = sorted({d for hour in journal.hours() if (d := day_of(hour)) < day_of(now - GRACE)})
    manifests = ((day, day in latest and day_folders.read_manifest(latest[day])) for day in due)
    step = _("Run `budetojas export`, and schedule it for nights when the desk is closed.")
    if late := [day for day, manifest in manifests if not (manifest and manifest.finished)]:
        text = _("Days not exported: {count}, from {day}.", count=len(late), day=late[0])
        return Finding("export", "fault", f"{text} {status(home).error}".strip(), step)
    if error := status(home).error:
        return Finding(
            "export", "fault", _("The last night's work failed. {cause}", cause=error), step
        )
    if past := [day for day in latest if day <= day_of(now)]:
        return Finding("export", "ok", _("Whole, up to {day}.", day=max(past)))
    return Finding("export", "ok", _("No day is due."))


def backup(home: Home, now: datetime) -> Iterator[Finding]:
    """A backup is as new as its last entry, whatever its name says."""
    step = _("Run `budetojas backup`.")
    heads = {folder: head_of(folder) for folder in backups(home)}
    with closing(Journal(home.journal, read_only=True)) as journal:
        own = [
            (f, head[0])
            for f, head in heads.items()
            if head and journal.hash_of(head[0]) == head[1]
        ]
        folder, saved = own[-1] if own else (None, 0)
        first_unsaved = journal.get(saved + 1)
        astray = [f.name for f, head in heads.items() if head and is_lost(journal, head)]
    unreadable = [folder.name for folder in heads if is_unreadable(folder)]
    if astray:
        text = _("Backup {name} has entries that the journal lacks.", name=astray[-1])
        step = _(
            "Restore from the backups with --set-aside. If it is another post's, move it away."
        )
        yield Finding("backup", "fault", text, step)
    elif unreadable and max(unreadable) == max(folder.name for folder in heads):
        yield Finding("backup", "fault", _("Not read: {path}.", path=max(unreadable)), step)
    elif folder and (fault := _audit(Home(folder))):
        yield Finding("backup", "fault", f"{folder.name}: {fault}", step)
    elif not heads and status(home).backed_up:
        text = _("No backup can be read in {path}, although some were taken.", path=home.backups())
        yield Finding("backup", "fault", text, _("Connect the folder, or run `budetojas backup`."))
    elif first_unsaved and now - first_unsaved.entered > OLDEST_UNSAVED:
        time = day_and_time(first_unsaved.entered)
        yield Finding(
            "backup", "fault", _("No backup has the entries since {time}.", time=time), step
        )
    elif folder:
        yield Finding(
            "backup", "ok", _("{name} is sound. Entries: {count}.", name=folder.name, count=saved)
        )
    else:
        yield Finding("backup", "ok", _("None is due yet."))
    if unreadable:
        text = _("Kept, though they cannot be read: {names}.", names=", ".join(unreadable))
        yield Finding("backup", "note", text, _("Remove them once a newer backup is sound."))


def _audit(backup: Home) -> str:
    try:
        with closing(Journal(backup.journal, read_only=True)) as journal:
            return audit(journal).fault
    except Problem as problem:
        return str(problem)


def clock(home: Home, now: datetime) -> Iterator[Finding]:
    """There is no other clock to ask, so it is held against the journal."""
    with closing(Journal(home.journal, read_only=True)) as journal:
        last = journal.get(journal.head()[0])
        ahead = journal.hours(since=now + timedelta(hours=3))
    if last and not last.entered - CLOCK_SLACK <= now <= last.entered + timedelta(days=31):
        text = _(
            "The clock shows {now}, but the last entry was made at {last}. Is it right?",
            now=day_and_time(now),
            last=day_and_time(last.entered),
        )
        step = _("Set the clock. If it is right, this clears with the next entry.")
        yield Finding("clock", "fault", text, step)
    elif ahead:
        text = _("It was once ahead: there are entries of {day}.", day=day_of(max(ahead)))
        yield Finding("clock", "note", text, _("If the clock is right, correct those entries."))
    else:
        yield Finding("clock", "ok", _("{now}, which fits the journal.", now=day_and_time(now)))


def outbox_of(post: Post | None) -> Iterator[Finding]:
    if post is None:
        yield Finding("outbox", "note", _("Not examined, as the post does not open."))
        return
    faults, revived = [], outbox.lost_cancellations(post)
    for entry in revived:
        text = _("It shows entry {entry} as cancelled, and the journal does not.", entry=entry)
        faults.append((text, _("Cancel entry {entry} again.", entry=entry)))
    if wrong := [p for p in outbox.wrong_papers(post, every=True) if p.id not in revived]:
        step = _("Check its folder, and run `budetojas doctor --repair`.")
        faults.append((outbox.wrong_words(post, wrong), step))
    if strangers := outbox.strangers(post):
        text = _("It holds papers that the journal lacks: {names}.", names=", ".join(strangers))
        step = _("Enter each as a handwritten blank or recall it, and then remove its files.")
        faults.append((text, step))
    yield from (Finding("outbox", "fault", *fault) for fault in faults)
    if not faults:
        yield Finding("outbox", "ok", _("It is as the journal says."))


def roster(home: Home, post: Post | None) -> Iterator[Finding]:
    """A post that keeps none has no such part."""
    try:
        found = roster_of(post) if post else roster_file.load(home)
    except roster_file.UnreadRoster as fault:
        yield Finding("roster", "fault", fault.what, fault.step)
        return
    if found and found.officers:
        count, pins = len(found.officers), sum(bool(each.pin) for each in found.officers)
        text = _("Officers: {count}. With a PIN: {pins}.", count=count, pins=pins)
        yield Finding("roster", "ok", text)


def book(home: Home, post: Post | None) -> Iterator[Finding]:
    try:
        found = home.book()
    except BadInput as error:
        step = _("Put the file right, or run `budetojas doctor --repair` for the last good one.")
        yield Finding("book", "fault", str(error), step)
        return
    if post and (places := unsettled(post.state, layout_of(found))):
        names = ", ".join(dict.fromkeys(map(name_of, places)))
        text = _("It has changed places that are in use: {names}.", names=names)
        yield Finding("book", "fault", text, _("See `budetojas station`, and `settle` each."))
    elif found.has_examples:
        text = _("The station book has example values.")
        yield Finding("book", "note", text, _("Give the real ones at the desk."))
    else:
        yield Finding("book", "ok", f"{found.name}.")
