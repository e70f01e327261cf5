"""How far the journal has ever come, kept beside it. An older copy put in its place shows at once.

It is written after each commit and is not synced, so it may lag, but it is never ahead.
"""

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


class Mark(Value):
    head: Head | None = None
    folder: int = 0  # the file system's number for its folder, which a copy does not share
    numbers: dict[str, int] = Field(default_factory=dict)  # the last of each blank's series
    strays: tuple[Head, ...] = ()  # heads that the journal once had, and has no more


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
        return mark.head if mark.head and mark.folder == self._path.parent.stat().st_ino else None

    def strays(self, journal: Journal) -> list[Head]:
        return _strays(self.read(), journal)

    def rise(self, journal: Journal, numbers: Mapping[str, int], seen: Iterable[Head] = ()) -> None:
        """A failure to write it is let pass: the entry is what matters."""
        with suppress(Fault, OSError):
            mark = self.read()
            risen = Mark(
                head=journal.head(),
                folder=self._path.parent.stat().st_ino,
                numbers=Counter(mark.numbers) | Counter(numbers),
                strays=tuple(dict.fromkeys([*_strays(mark, journal), *seen])),
            )
            write_whole(self._path, risen.model_dump_json().encode(), sync=False)

    def start_afresh(self, head: Head, *, is_complete: bool) -> None:
        """After a restoration. An incomplete one stays in doubt until the next entry."""
        mark = Mark(head=head, folder=self._path.parent.stat().st_ino if is_complete else 0)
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
