"""Everything that a restore can learn from, and which of it could be read."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from budetojas.basics.errors import BadInput, Fault, Newer
from budetojas.basics.language import _
from budetojas.exchange.export import day_folders
from budetojas.exchange.export.day_folders import Manifest
from budetojas.journal import migrations
from budetojas.journal.high_water import Head, HighWater
from budetojas.journal.rebuild import Pile, StoredCopy
from budetojas.journal.table import newer
from budetojas.post.archive.export_state import last_reached
from budetojas.post.archive.hub_copy import HubCopy, entry_at, runs_in
from budetojas.post.archive.margins import Sighting, backed_up_at, read_note
from budetojas.post.archive.traces import papers
from budetojas.post.home import Home, was_left


@dataclass
class Sources:
    """It gathers copies in a pile, with what else they say of the entries that there were."""

    pile: Pile
    read: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    heads: set[tuple[int, str]] = field(default_factory=set)
    numbers: Counter[str] = field(default_factory=Counter)
    sightings: list[Sighting] = field(default_factory=list)
    live_head: Head | None = None  # the last entry that was made in the home, if it tells
    folders: list[Path] = field(default_factory=list)  # those that had copies
    lacks_a_folder: bool = False
    has_settings: bool = True  # without a home or a backup, nothing tells of the other folder
    last_paper: int = 0  # the highest entry that a PDF is known of
    backups: list[StoredCopy] = field(default_factory=list)  # the furthest first
    exports: list[tuple[Path, Manifest | None]] = field(default_factory=list)  # the same
    has_hub: bool = False  # its copy was read to the end
    pulse: tuple[Head, datetime] | None = None  # the last head that the post told the hub of
    _spare: list[StoredCopy] = field(default_factory=list)
    _taken: set[Path] = field(default_factory=set)

    def add_backups(self, files: list[Path]) -> None:
        """One that ends on an entry already in the pile is read only if the chain breaks."""
        copies = [StoredCopy(file) for file in files if self._is_new(file)]
        heads = {copy: copy.head() for copy in copies}
        for copy in sorted(copies, key=lambda copy: heads[copy] or (0, ""), reverse=True):
            refuse_newer(copy)
            head = heads[copy]
            if head and self.pile.has(*head):
                self._spare.append(copy)
            else:
                self.pile.add(copy.entries())
            self.backups.append(copy)
            self._note(copy, head)
            if head and (time := backed_up_at(copy.path.parent)):
                self.sightings.append((head[0], time))

    def add_spare_backups(self) -> bool:
        spare, self._spare = self._spare, []
        for copy in spare:
            self.pile.add(copy.entries())
        return bool(spare)

    def add_journal(self, file: Path) -> None:
        copy = StoredCopy(file)
        refuse_newer(copy)
        self.pile.add(copy.entries())
        self._note(copy, copy.head())

    def add_hub(self, copy: HubCopy, *, is_needed: bool) -> None:
        """With every history that it holds. Unless it is needed, a restore can do without it."""
        try:
            self.pulse, runs = copy.last_pulse(), runs_in(copy)
            for run in runs:
                last, _body, hashed = entry_at(copy, run.last)
                self.heads.add((last, hashed))
                self.pile.add(copy.read(run.first, run.last))
        except Fault as fault:
            if is_needed or isinstance(fault, Newer):
                raise
            self.miss(f"{copy.name} ({str(fault).rstrip('.')})")
            return
        if self.pulse:
            self.heads.add(self.pulse[0])
        count = sum(run.last - run.first + 1 for run in runs)
        self.read.append(_("{path} (entries: {count})", path=copy.name, count=count))
        self.has_hub = True

    def add_mark(self, home: Home) -> None:
        high_water = HighWater(home.path)
        mark, self.live_head = high_water.read(), high_water.live_head()
        self.heads.update(filter(None, (mark.head, *mark.strays)))
        self.numbers |= Counter(mark.numbers)

    def add_folder(self, folder: Path, station: str, *, is_expected: bool) -> None:
        """Of backups or of exports."""
        there = backups_in(folder, station)
        self.add_backups(there)
        self.numbers |= Counter(read_note(folder))
        if self.add_exports(folder, station) or there:
            self.folders.append(folder)
            if is_expected and was_left(folder):
                self.miss(_("the folder that the post used after {path}", path=folder))
        elif is_expected:
            self.miss(_("{path} (it is empty, or cannot be reached)", path=folder))

    def miss(self, place: str) -> None:
        self.unread.append(place)
        self.lacks_a_folder = True

    def add_exports(self, place: Path, station: str) -> bool:
        """Whether any were there."""
        files = lines_in(place)
        found = {f: day_folders.read_manifest(f) for f in {file.parent for file in files}}
        found |= {f: day_folders.read_manifest(f) for f in _folders_in(place) if f not in found}
        if any(manifest and manifest.station == station for manifest in found.values()):
            found = {f: m for f, m in found.items() if not m or m.station == station}
        fresh = [(folder, manifest) for folder, manifest in found.items() if self._is_new(folder)]
        fresh.sort(key=lambda each: each[1].head.id if each[1] else 0, reverse=True)
        for folder, manifest in fresh:
            self._add_export(folder, manifest, [file for file in files if file.parent == folder])
        if fresh and (reached := last_reached(place)):
            self.heads.add((reached.id, reached.hash))
        if fresh:
            self.read.append(_("{path} (exports: {count})", path=place, count=len(fresh)))
        return bool(found)

    def add_papers(self, home: Home) -> None:
        """The PDFs that the post has written know of numbers that no copy has seen yet."""
        found = list(papers(home))
        for entry, form, number in found:
            self.last_paper = max(self.last_paper, entry)
            self.numbers |= Counter({form: number})
        if found:
            self.read.append(_("{path} (papers: {count})", path=home.path, count=len(found)))

    def _add_export(self, folder: Path, manifest: Manifest | None, files: list[Path]) -> None:
        self.exports.append((folder, manifest))
        if manifest:
            self.heads.add((manifest.head.id, manifest.head.hash))
            self.numbers |= Counter(manifest.numbers)
            if not manifest.second_hand:
                self.sightings.append((manifest.head.id, manifest.exported_at))
        elif folder in day_folders.latest_folders(folder.parent).values():  # else it was rewritten
            self.unread.append(f"{folder / day_folders.MANIFEST}")
        for file in files:
            try:
                self.pile.add(day_folders.read_entries(file))
            except OSError as error:
                self.unread.append(f"{file} ({error.strerror})")

    def _note(self, copy: StoredCopy, head: tuple[int, str] | None) -> None:
        if head:
            self.heads.add(head)
        if not copy.fault:
            count = head[0] if head else 0
            self.read.append(_("{path} (entries: {count})", path=copy.path, count=count))
        else:
            self.unread.append(f"{copy.path} ({copy.fault})")

    def _is_new(self, path: Path) -> bool:
        is_new = path.resolve() not in self._taken
        self._taken.add(path.resolve())
        return is_new


def refuse_newer(copy: StoredCopy) -> None:
    if copy.version() > migrations.VERSION:
        raise newer(copy.path)


def backups_in(place: Path, station: str = "") -> list[Path]:
    """A journal's file, a backup's folder, or a folder of backups under any names."""
    try:
        if place.is_file():
            return [] if place.suffix == ".jsonl" else [place]
        found = [*place.glob("journal.sqlite"), *sorted(place.glob("*/journal.sqlite"))]
    except OSError:
        return []
    stations = {file: Home(file.parent).station_name() for file in found}
    names = set(stations.values()) - {""}
    if station not in names and len(names) > 1:
        raise BadInput(
            _(
                "{path} holds backups of several stations: {names}. Name the folder of one backup.",
                path=place,
                names=", ".join(sorted(names)),
            )
        )
    return [file for file in found if station not in names or stations[file] in ("", station)]


def is_invitation(place: Path) -> bool:
    """Or was meant for one: no backup or export is a file of that kind."""
    try:
        with place.open("rb") as file:
            start = file.read(4000).replace(b"\0", b"")  # it may be in UTF-16, below a letter
    except OSError:
        return False
    return place.suffix == ".json" or (b'"invitation":' in start and b"SQLite" not in start)


def lines_in(place: Path) -> list[Path]:
    try:
        found = (
            [place]
            if place.suffix == ".jsonl"
            else [*place.glob("*.jsonl"), *place.glob("*/*.jsonl")]
        )
        return sorted(filter(Path.is_file, found))
    except OSError:
        return []


def _folders_in(place: Path) -> list[Path]:
    try:
        return day_folders.every_folder(place) if place.is_dir() else []
    except OSError:
        return []
