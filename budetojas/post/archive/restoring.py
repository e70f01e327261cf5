"""Restores a post from all the copies that can be read. Nothing that is there is overwritten."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from budetojas.basics.clock import CLOCK_SLACK, Clock, day_and_time, system_clock
from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.files import read_file
from budetojas.basics.language import N_, _
from budetojas.basics.locks import exclusive
from budetojas.basics.user_input import fold
from budetojas.basics.writing import faults, remove, rename, write_whole
from budetojas.journal.high_water import HighWater
from budetojas.journal.rebuild import Pile, StoredCopy
from budetojas.journal.store import Journal
from budetojas.post.archive.book_copies import book_for
from budetojas.post.archive.gathering import gather, station_of
from budetojas.post.archive.hub_copy import HubCopy
from budetojas.post.archive.losses import Losses, weigh
from budetojas.post.archive.margins import leave_note
from budetojas.post.archive.sources import Sources, backups_in, lines_in
from budetojas.post.home import Home
from budetojas.station.book_files import read_book
from budetojas.traffic.events import Entry, Event, NumbersSpent, Restoration

_NOT_AT_THE_HUB = N_(
    "The hub holds only the journal. Set the folders and the printer again, and bring back the "
    "timetable, the roster and any wording of the post's own."
)


@dataclass(frozen=True)
class Restored:
    entries: int
    lost: int  # entries that are known to have existed
    set_aside: Path | None
    read: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    unknown_after: datetime | None = None  # entries made after this may be lost too
    skipped: int = 0  # numbers of each form
    lacks_settings: bool = False
    from_hub: bool = False  # its copy was read
    is_joined: bool = False

    @property
    def words(self) -> str:
        said = [_("Entries restored: {count}.", count=self.entries)]
        if self.lost:
            said.append(_("Known to be lost: {count}.", count=self.lost))
        if self.unknown_after:
            time = day_and_time(self.unknown_after)
            said.append(_("Any entries made after {time} are lost unseen.", time=time))
        said += [_("Not read: {path}.", path=source) for source in self.unread]
        if self.unread and self.unknown_after:
            said.append(_("If you can connect or mend that, restore again before any new entry."))
        if self.skipped:
            message = _(
                "Numbers that each form skips, as they may be spent: {count}.", count=self.skipped
            )
            said.append(message)
        if self.lacks_settings and self.from_hub:
            said.append(_(_NOT_AT_THE_HUB))
        elif self.lacks_settings:
            said.append(_("No settings were found. Set the folders and the printer again."))
        if self.set_aside:
            said.append(_("The old journal is in {path}.", path=self.set_aside))
        if self.is_joined:
            said.append(_("The post is joined. Its desk or `line sync` tells the neighbours."))
        return "\n".join([*said, _("Check the sections and tracks, and enter what is missing.")])


def restore(
    home: Home,
    source: Path | None,
    *,
    exports: Path | None = None,
    set_aside: bool = False,
    clock: Clock = system_clock,
    rehearsal: bool = False,
    hub: HubCopy | None = None,
) -> Restored:
    """Rebuilds from `source`, and from whatever else of the post's copies can be read.

    With no `source` the `hub` must answer. A `rehearsal` writes nothing outside `home`.
    """
    name = _name_of(source, hub, station_of(home, hub))
    if home.journal.exists() and not (set_aside or (hub and _is_empty(home.journal))):
        raise BadInput(
            _(
                "{path} exists. Restore into another home, or keep it with --set-aside.",
                path=home.journal,
            )
        )
    with _whole_or_nothing(home) as draft, closing(Pile()) as pile:
        sources, now = Sources(pile), clock()
        pinned = gather(sources, home, source, exports, hub)
        with closing(Journal(draft, create=True)) as journal:
            kept = _chain(journal, sources, now, pinned, name)
            backup = _best_backup(journal, sources)
            is_new = sources.has_hub and _was_set_up_anew(home, journal)
            if is_new and not backup:
                sources.has_settings = False
            homes = [home, *([backup] if backup else []), *_books(sources)]
            book = book_for(journal, homes, trusts_first=not is_new)
            if hub:
                _refuse_another_station(read_book(book).name, hub)
            losses = weigh(journal, sources, read_book(book), now)
            _close_the_books(journal, source.name if source else name, sources, losses, now)
            head = journal.head()
        _bring_files(home, backup, book, now)
        aside = _set_aside(home, f"{now:%Y-%m-%dT%H%M%SZ}")
        rename(draft, home.journal)
        HighWater(home.path).start_afresh(head, is_complete=losses.unknown_after is None)
    if losses.spent and not rehearsal:
        for folder in filter(Path.is_dir, sources.folders):
            leave_note(folder, losses.spent)
    read, unread = tuple(sources.read), tuple(sources.unread)
    lacks_settings = not backup and (is_new or not (home.has_settings or aside))
    doubts = losses.unknown_after, losses.skipped, lacks_settings
    return Restored(kept, losses.lost, aside, read, unread, *doubts, from_hub=sources.has_hub)


def _name_of(source: Path | None, hub: HubCopy | None, station: str) -> str:
    """Of what the restore starts from, if that will do."""
    if hub and station:
        _refuse_another_station(station, hub)
    if source is None:
        if hub:
            return hub.name
        raise BadInput(_("Name a backup, a folder of backups or exports, or an invitation."))
    if not (backups_in(source, station) or lines_in(source)):
        raise BadInput(
            _("{path} holds neither a backup nor an export. Check the name.", path=source)
        )
    return str(source)


def _refuse_another_station(station: str, hub: HubCopy) -> None:
    if hub.station and fold(station) != fold(hub.station):
        raise BadInput(
            _(
                "The invitation is for {invited}, and this is the record of {station}. "
                "Use that station's invitation, or another home.",
                invited=hub.station,
                station=station,
            )
        )


def _is_empty(journal: Path) -> bool:
    copy = StoredCopy(journal)
    return copy.head() is None and not copy.fault


def _was_set_up_anew(home: Home, restored: Journal) -> bool:
    """Then its book and settings are not those that the post worked with."""
    if not home.journal.exists():
        return False
    first = StoredCopy(home.journal).hash_of(1)
    return _is_empty(home.journal) or first not in ("", restored.hash_of(1))


@contextmanager
def _whole_or_nothing(home: Home) -> Iterator[Path]:
    """Yields where to build the journal. A failure takes back every file and folder that is new."""
    made = [folder for folder in (home.path, *home.path.parents) if not folder.exists()]
    before = set() if made else set(home.path.iterdir())
    draft = home.path / "restoring.sqlite"
    try:
        with faults(home.path):
            home.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        with exclusive(home.path / "restore.lock"), faults(home.path):
            _discard(*home.path.glob(f"{draft.name}*"))
            yield draft
            home.path.chmod(0o700)
    except BaseException:
        if made:
            _discard(made[-1])
        else:
            new = set(home.path.iterdir()) - before
            _discard(*(path for path in new if not path.name.startswith(("set-aside", "journal"))))
        raise


def _discard(*paths: Path) -> None:
    for path in paths:
        with suppress(Fault):
            remove(path)


def _chain(journal: Journal, sources: Sources, now: datetime, pinned: int, source: str) -> int:
    sources.pile.extend(journal, now + CLOCK_SLACK, pinned)
    is_short = any(id_ > journal.head()[0] for id_, _hash in sources.heads)
    if is_short and sources.add_spare_backups():
        sources.pile.extend(journal, now + CLOCK_SLACK, pinned)
    if not journal.head()[0]:
        said = _(
            "The first entries are not in {path}. Use a backup, or all the exports.", path=source
        )
        unread = (_("Not read: {path}.", path=each) for each in sources.unread)
        raise BadInput("\n".join([said, *unread]))
    return journal.head()[0]


def _best_backup(journal: Journal, sources: Sources) -> Home | None:
    """The furthest one of this chain, whose other files come with the journal."""
    heads = [(backup, backup.head()) for backup in sources.backups]
    fitting = [(head[0], b) for b, head in heads if head and journal.hash_of(head[0]) == head[1]]
    best = max(fitting, key=lambda each: (each[0], each[1].path), default=None)
    chosen = best[1] if best else next(iter(sources.backups), None)
    return Home(chosen.path.parent) if chosen else None


def _books(sources: Sources) -> list[Home]:
    return [Home(folder) for folder, _manifest in sources.exports[:3]]


def _bring_files(home: Home, backup: Home | None, book: str, now: datetime) -> None:
    if not home.station_name() or read_file(home.station) != book:
        if home.station.exists():
            rename(home.station, home.path / f"set-aside-{now:%Y-%m-%dT%H%M%SZ}-station.toml")
        write_whole(home.station, book.encode())
    if backup:
        backup.copy_files_to(home)


def _close_the_books(
    journal: Journal, source: str, sources: Sources, losses: Losses, now: datetime
) -> None:
    """Enters the restoration, and spends the numbers that lost entries took or may have taken."""

    def enter(event: Event, series: str | None = None, number: int | None = None) -> None:
        due = journal.head()[0] + 1
        journal.append(
            Entry(id=due, at=now, entered=now, event=event, series=series, number=number)
        )

    restoration = Restoration(
        source=source,
        lost=losses.lost,
        unread=tuple(sources.unread),
        complete=losses.unknown_after is None,
        abandoned=losses.abandoned,
    )
    with journal.writing():
        enter(restoration)
        for series, number in losses.spent.items():
            enter(NumbersSpent(), series, number)


def _set_aside(home: Home, stamp: str) -> Path | None:
    old = sorted(home.path.glob(f"{home.journal.name}*"), reverse=True)  # its -wal goes with it
    if not old:
        return None
    folder = home.path / f"set-aside-{stamp}"
    while folder.exists():
        folder = folder.with_name(f"{folder.name}+")
    folder.mkdir(mode=0o700)
    for path in old:
        rename(path, folder / path.name)
    return folder
