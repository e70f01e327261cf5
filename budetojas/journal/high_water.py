"""How far the journal has ever come, kept beside it. An older copy put in its place shows at once.

It is written after each commit and is not synced, so it may lag, but it is never ahead.
"""

import time
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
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
    written: float = 0  # by the system's clock. A copy's file is newer than this.
    numbers: dict[str, int] = Field(default_factory=dict)  # the last of each blank's series
    strays: tuple[Head, ...] = ()  # heads that the journal once had, and has no more
    unchecked: str = ""  # the export folder, if it could not be read when the home was in doubt


class HighWater:
    def __init__(self, folder: Path) -> None:
        self._path = folder / "high-water.json"

    def read(self) -> Mark:
        try:
            return Mark.model_validate_json(self._path.read_bytes())
        except (OSError, ValidationError):
            return Mark()

    def live_head(self) -> Head | None:
        """The last entry made in this very folder."""
        mark = self.read()
        with suppress(OSError):
            file, folder = self._path.stat(), self._path.parent.stat()
            is_original = abs(max(file.st_ctime, file.st_mtime) - mark.written) < _AT_ONCE
            return mark.head if is_original and mark.folder == folder.st_ino else None
        return None

    def vouches_for(self, journal: Journal) -> bool:
        return bool(self.live_head()) and not self.strays(journal)

    def strays(self, journal: Journal) -> list[Head]:
        return _strays(self.read(), journal)

    def rise(self, journal: Journal, numbers: Mapping[str, int]) -> None:
        """A failure to write it is let pass: the entry is what matters."""
        with suppress(Fault, OSError):
            mark = self.read()
            risen = Mark(
                head=journal.head(),
                folder=self._path.parent.stat().st_ino,
                written=time.time(),
                numbers=Counter(mark.numbers) | Counter(numbers),
                strays=tuple(_strays(mark, journal)),
                unchecked=mark.unchecked,
            )
            write_whole(self._path, risen.model_dump_json().encode(), sync=False)

    def note(self, numbers: Mapping[str, int], seen: Iterable[Head]) -> None:
        """Of entries that the journal lacks, and that something outside it has shown."""
        with suppress(Fault, OSError):
            mark = self.read()
            noted = Mark(
                head=mark.head,
                numbers=Counter(mark.numbers) | Counter(numbers),
                strays=tuple(dict.fromkeys([*mark.strays, *seen])),
                unchecked=mark.unchecked,
            )
            write_whole(self._path, noted.model_dump_json().encode(), sync=False)

    def leave_unchecked(self, folder: str) -> None:
        if (mark := self.read()).unchecked != folder:
            with suppress(Fault):
                changed = mark.model_copy(update={"unchecked": folder})
                write_whole(self._path, changed.model_dump_json().encode(), sync=False)

    def start_afresh(self, head: Head, *, is_complete: bool) -> None:
        """After a restoration. An incomplete one stays in doubt until the next entry."""
        folder = self._path.parent.stat().st_ino if is_complete else 0
        mark = Mark(head=head, folder=folder, written=time.time())
        write_whole(self._path, mark.model_dump_json().encode())


def _strays(mark: Mark, journal: Journal) -> list[Head]:
    heads = dict.fromkeys(filter(None, (*mark.strays, mark.head)))
    return [(entry, hashed) for entry, hashed in heads if journal.hash_of(entry) != hashed]


def stale_words(strays: list[Head]) -> str:
    return _(
        "The journal lacks entries that it once had, up to entry {entry}. It may be an older copy, "
        "so check the sections and tracks.",
        entry=max(strays)[0],
    )
