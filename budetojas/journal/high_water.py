"""How far the journal has ever come, kept beside it. An older copy put in its place shows at once.

It is written after each commit and is not synced, so it may lag, but it is never ahead.
"""

import time
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from pydantic import Field, ValidationError

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.journal.store import Journal

Head = tuple[int, str]

SECOND_HAND = "second-hand"
"""Marks the backup of a home that may itself be an older copy. Its date vouches for nothing."""

_AT_ONCE = 2  # seconds between the writing of a mark and its file's own time


class Mark(Value):
    head: Head | None = None
    folder: int = 0  # the file system's number for its folder, which a copy does not share
    anchor: int = 0  # when the file beside it was made, in case a copy is given that same number
    written: float = 0  # by the system's clock. A copy's file is newer than this, and reads as 0.
    is_copy: bool = False  # or may be one, and no entry has been made in it since
    numbers: dict[str, int] = Field(default_factory=dict)  # the last of each blank's series
    strays: tuple[Head, ...] = ()  # heads that the journal once had, and has no more
    unread: tuple[str, ...] = ()  # the settings of folders that a copy has yet to be held against
    margin: dict[str, int] = Field(default_factory=dict)  # what their entries may have spent
    folders: str = ""  # of the exports and backups, as they were when they were last looked in
    looked: float = 0  # when that was, by the post's clock
    unchecked: str = Field(default="", exclude=True)  # format 3 wrote it, and it is found anew

    def spent(self, series: str) -> int:
        return max(self.numbers.get(series, 0), self.margin.get(series, 0))


class HighWater:
    """A failure to write the mark is let pass: the entry is what matters."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "high-water.json"
        self._anchor = folder / "high-water.anchor"

    def read(self) -> Mark:
        """One that was not written in this very folder is a copy's."""
        try:
            mark = Mark.model_validate_json(self._path.read_bytes())
            file, folder = self._path.stat(), self._path.parent.stat()
        except (OSError, ValidationError):
            return Mark(is_copy=True)
        is_untouched = abs(max(file.st_ctime, file.st_mtime) - mark.written) < _AT_ONCE
        is_here = (mark.folder, mark.anchor) == (folder.st_ino, self._anchored())
        if is_untouched and is_here and not mark.unchecked:
            return mark
        return mark.model_copy(update={"is_copy": True, "written": 0})

    def live_head(self) -> Head | None:
        """The last entry made in this very folder."""
        mark = self.read()
        return None if mark.is_copy or mark.unread else mark.head

    def vouches_for(self, journal: Journal) -> bool:
        return bool(self.live_head()) and not self.strays(journal)

    def strays(self, journal: Journal) -> list[Head]:
        return _strays(self.read(), journal)

    def rise(self, journal: Journal, numbers: Mapping[str, int]) -> None:
        mark = self.read()
        self._save(
            mark,
            head=journal.head(),
            is_copy=False,
            numbers=Counter(mark.numbers) | Counter(numbers),
            strays=tuple(_strays(mark, journal)),
        )

    def note(self, numbers: Mapping[str, int], seen: Head) -> None:
        """Of an entry that the journal lacks, and that something outside it has shown."""
        mark = self.read()
        known = max((entry for entry, _hash in filter(None, (mark.head, *mark.strays))), default=0)
        self._save(
            mark,
            is_copy=mark.is_copy or seen[0] > known,
            numbers=Counter(mark.numbers) | Counter(numbers),
            strays=tuple(dict.fromkeys([*mark.strays, seen])),
        )

    def note_look(
        self, folders: str, now: datetime, unread: Iterable[str], margin: Mapping[str, int]
    ) -> None:
        found = {"unread": tuple(unread), "margin": dict(margin)}
        self._save(self.read(), folders=folders, looked=now.timestamp(), **found)

    def give_up(self, settings: Iterable[str]) -> None:
        """The folders were chosen anew, so what the former ones held will never be known."""
        mark = self.read()
        unread = tuple(name for name in mark.unread if name not in settings)
        if unread != mark.unread:
            self._save(mark, unread=unread, numbers=Counter(mark.numbers) | Counter(mark.margin))

    def start_afresh(self, head: Head, *, is_complete: bool) -> None:
        """After a restoration. An incomplete one stays in doubt until the next entry."""
        self._save(Mark(head=head, is_copy=not is_complete))

    def _anchored(self) -> int:
        with suppress(OSError):
            return self._anchor.stat().st_ctime_ns
        return 0

    def _save(self, mark: Mark, **changes: object) -> None:
        changed = mark.model_copy(update=changes)
        if changed == mark and mark.written:
            return
        with suppress(Fault, OSError):
            if not self._anchored():
                self._anchor.touch()
            folder = self._path.parent.stat().st_ino
            here = {"folder": folder, "anchor": self._anchored(), "written": time.time()}
            text = changed.model_copy(update=here).model_dump_json()
            write_whole(self._path, text.encode(), sync=False)


def _strays(mark: Mark, journal: Journal) -> list[Head]:
    heads = dict.fromkeys(filter(None, (*mark.strays, mark.head)))
    return [(entry, hashed) for entry, hashed in heads if journal.hash_of(entry) != hashed]


def stale_words(strays: list[Head]) -> str:
    return _(
        "The journal lacks entries that it once had, up to entry {entry}. It may be an older copy, "
        "so check the sections and tracks.",
        entry=max(strays)[0],
    )
