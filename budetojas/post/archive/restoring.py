"""Restores a post from a backup or from its exports. Nothing that is there is overwritten."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.writing import faults, write_whole
from budetojas.exchange.export import day_folders
from budetojas.journal.rebuild import Sealed, rebuild, salvage
from budetojas.journal.store import Journal
from budetojas.post.home import Home
from budetojas.traffic.events import Entry, Event, NumbersSpent, Restoration

_PRINTED = re.compile(r"\d+-(E-\d\d[RL]?|written-permit|radio-order)-(\d+)\D*")


@dataclass(frozen=True)
class Restored:
    entries: int
    lost: int  # entries that are known to have existed
    set_aside: Path | None

    @property
    def words(self) -> str:
        said = [_("Entries restored: {count}.", count=self.entries)]
        if self.lost:
            said.append(_("Known to be lost: {count}.", count=self.lost))
        if self.set_aside:
            said.append(_("The old journal is in {path}.", path=self.set_aside))
        return " ".join([*said, _("Check the sections and tracks, and enter what is missing.")])


def restore(
    home: Home,
    source: Path,
    *,
    exports: Path | None = None,
    set_aside: bool = False,
    clock: Clock = system_clock,
) -> Restored:
    """Rebuilds from `source`, and adds what the exports and the old journal still hold after it."""
    if home.journal.exists() and not set_aside:
        raise BadInput(
            _(
                "{path} exists. Restore into another home, or keep it with --set-aside.",
                path=home.journal,
            )
        )
    backup = _backup_in(source)
    if not backup and not _lines_in(source):
        raise BadInput(
            _("{path} holds neither a backup nor an export. Check the name.", path=source)
        )
    with faults(home.path):
        home.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        home.path.chmod(0o700)
    with exclusive(home.path / "restore.lock"), faults(home.path):
        if backup:
            Home(backup.parent).copy_files_to(home)
        archives = [source, exports or home.exports()]
        lines = [path for folder in archives for path in _lines_in(folder)]
        _find_book(home, lines)
        draft = home.path / "restoring.sqlite"
        for leftover in home.path.glob(f"{draft.name}*"):
            leftover.unlink()
        with closing(Journal(draft, create=True)) as journal:
            seen, numbers = rebuild(journal, _copies(backup, lines, home.journal))
            kept = journal.head()[0]
            if not kept:
                raise BadInput(
                    _(
                        "{path} lacks the first entries. Use a backup, or all the exports.",
                        path=source,
                    )
                )
            manifests = [m for path in lines if (m := day_folders.read_manifest(path.parent))]
            known = Counter(numbers) | _printed_numbers(home)
            for manifest in manifests:
                known |= Counter(manifest.numbers)
            seen = max(seen, *(manifest.head.id for manifest in manifests), kept)
            _close_the_books(
                journal, Restoration(source=source.name, lost=seen - kept), known, clock
            )
        aside = _set_aside(home, f"{clock():%Y-%m-%dT%H%M%SZ}")
        draft.rename(home.journal)
    return Restored(kept, seen - kept, aside)


def _backup_in(source: Path) -> Path | None:
    """A journal file, a backup's folder, or the newest in a folder of them."""
    if source.is_file():
        return None if source.suffix == ".jsonl" else source
    found = [*sorted(source.glob("*/journal.sqlite")), *source.glob("journal.sqlite")]
    return found[-1] if found else None


def _lines_in(source: Path) -> list[Path]:
    """The newest first, so that after an earlier restoration its branch of the chain wins."""
    found = (
        [source]
        if source.suffix == ".jsonl"
        else [*source.glob("*.jsonl"), *source.glob("*/*.jsonl")]
    )

    def exported(path: Path) -> str:
        manifest = day_folders.read_manifest(path.parent)
        return manifest.exported_at.isoformat() if manifest else ""

    return sorted(filter(Path.is_file, found), key=exported, reverse=True)


def _copies(backup: Path | None, lines: list[Path], old: Path) -> Iterator[Sealed]:
    if backup:
        yield from salvage(backup)
    for path in lines:
        yield from day_folders.read_entries(path)
    if old.exists():
        yield from salvage(old)


def _find_book(home: Home, lines: list[Path]) -> None:
    if home.station.exists():
        return
    for path in lines:
        if (book := path.with_name(home.station.name)).exists():
            write_whole(home.station, read_file(book).encode())
            return
    raise BadInput(
        _("No station book was found. Copy it to {path}, and try again.", path=home.station)
    )


def _printed_numbers(home: Home) -> Counter[str]:
    """The PDFs that the post has written know of numbers that no export has seen yet."""
    numbers: Counter[str] = Counter()
    for path in (*home.printed.glob("*/*.pdf"), *home.outbox.glob("*")):
        if match := _PRINTED.fullmatch(path.name):
            gauges = home.book().gauges if match[1] == "radio-order" else ()
            for series in [f"radio-order/{gauge}" for gauge in gauges] or [match[1]]:
                numbers[series] = max(numbers[series], int(match[2]))
    return numbers


def _close_the_books(
    journal: Journal, restoration: Restoration, known: Counter[str], clock: Clock
) -> None:
    """Enters the restoration, and spends the numbers that lost entries had taken."""

    def enter(event: Event, series: str | None = None, number: int | None = None) -> None:
        now, due = clock(), journal.head()[0] + 1
        journal.append(
            Entry(id=due, at=now, entered=now, event=event, series=series, number=number)
        )

    with journal.writing():
        enter(restoration)
        for series, number in sorted(known.items()):
            if number >= journal.next_number(series):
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
        path.rename(folder / path.name)
    return folder
