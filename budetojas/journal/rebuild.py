"""Builds a new journal from whatever copies of its entries survive."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from budetojas.journal.store import Journal
from budetojas.journal.table import is_from_newer, newer_entry, seal
from budetojas.traffic.events import Entry, Restoration

Sealed = tuple[int, str, str]
"""An entry's id, body and hash."""

BOOKKEEPING = ("restoration", "numbers-spent")
_NEVER = datetime.min.replace(tzinfo=UTC)


@dataclass
class LeftOut:
    """The entries of which a copy was found, but which are not in the chain."""

    last: int = 0  # the highest id among them
    replaced: int = 0  # how many have ids that other entries of the chain have
    numbers: dict[str, int] = field(default_factory=dict)  # the highest of each series


@dataclass
class _Branch:
    """All the chains that go one way from a fork."""

    was_worked: bool = False  # an officer has made an entry on it
    latest: datetime = _NEVER  # the time of the last such entry, unless that is yet to come
    ends: set[str] = field(default_factory=set)
    gave_up: set[str] = field(default_factory=set)  # the heads that its restorations left out


class Pile:
    """Copies of entries, in a temporary database that goes to disk when it grows."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE copy (id, body, hash, UNIQUE (id, hash, body))")

    def close(self) -> None:
        self._database.close()

    def add(self, copies: Iterable[Sealed]) -> None:
        self._database.executemany("INSERT OR IGNORE INTO copy VALUES (?, ?, ?)", copies)

    def has(self, entry: int, hashed: str) -> bool:
        query = "SELECT 1 FROM copy WHERE id = ? AND hash = ?"
        return self._database.execute(query, (entry, hashed)).fetchone() is not None

    def entered(self, entry: int, hashed: str) -> datetime | None:
        query = "SELECT body FROM copy WHERE id = ? AND hash = ?"
        for (body,) in self._database.execute(query, (entry, hashed)):
            with suppress(ValidationError):
                return Entry.model_validate_json(body).entered
        return None

    def extend(self, journal: Journal, now: datetime | None = None, pinned: int = 0) -> None:
        """Appends the chain as far as it goes.

        Where it forks, the copy that was added first wins. But past entry `pinned`, a fork that a
        restoration or an older copy made goes the way on which the post last worked: the one
        that gave the other up or, failing that, the one with the later times up to `now`.
        """
        last, head = journal.head()
        with journal.writing():
            while following := self._after(last, head):
                entry, body, head = self._choose(following, now if last >= pinned else None)
                journal.append(entry, body)
                last = entry.id

    def left_out(self, journal: Journal) -> LeftOut:
        found, (kept, _head) = LeftOut(), journal.head()
        query = "SELECT id, body, hash FROM copy GROUP BY id, hash"
        rows = journal.rows()
        row = next(rows, None)
        for id_, body, hashed in self._database.execute(query):
            while row and isinstance(id_, int) and row["id"] < id_:
                row = next(rows, None)
            if row and row["id"] == id_ and (row["hash"] == hashed or row["body"] == body):
                continue
            with suppress(ValidationError):
                _count(found, Entry.model_validate_json(body), kept)
        return found

    def _after(self, last: int, head: str) -> list[tuple[Entry, str, str]]:
        """The entries that fit after this one."""
        found = []
        query = "SELECT body, hash FROM copy WHERE id = ? ORDER BY rowid"
        for body, hashed in self._database.execute(query, (last + 1,)).fetchall():
            if isinstance(body, str) and seal(head, body) == hashed:
                try:
                    found.append((Entry.model_validate_json(body), body, hashed))
                except ValidationError as error:
                    if is_from_newer(error):
                        raise newer_entry(last + 1) from None
        return [each for each in found if each[0].id == last + 1]

    def _choose(
        self, fork: list[tuple[Entry, str, str]], now: datetime | None
    ) -> tuple[Entry, str, str]:
        restored = [each for each in fork if each[0].event.kind == "restoration"]
        if now is None or not fork[1:]:
            return fork[0]
        if fork[0][0].id == 1:
            return self._declared_successor(fork, now)
        if not restored:
            return self._taken_up_later(fork, now)
        original = [each for each in fork if each not in restored][:1]
        branches = [(each, self._branch(each[0], each[2], now)) for each in restored + original]
        worked = [(each, branch) for each, branch in branches if branch.was_worked]
        if not any(each in restored for each, _branch in worked):
            return (original + restored)[0]

        def rank(branch: _Branch) -> tuple[bool, datetime]:
            given_up = {h for _each, other in worked if other is not branch for h in other.gave_up}
            return not branch.ends <= given_up, branch.latest

        return max(worked, key=lambda pair: rank(pair[1]))[0]

    def _declared_successor(
        self, fork: list[tuple[Entry, str, str]], now: datetime
    ) -> tuple[Entry, str, str]:
        """A journal that was begun anew replaces another only if it has given that one up."""
        first, later = fork[0], self._taken_up_later(fork, now)
        ends = self._branch(first[0], first[2], now).ends
        return later if ends <= self._branch(later[0], later[2], now).gave_up else first

    def _taken_up_later(
        self, fork: list[tuple[Entry, str, str]], now: datetime
    ) -> tuple[Entry, str, str]:
        """Work on an older copy starts after the other chain's end. A rewritten chain does not."""
        ended = self._branch(fork[0][0], fork[0][2], now).latest
        later = [each for each in fork[1:] if ended < each[0].entered <= now]
        return max(later, key=lambda each: each[0].entered, default=fork[0])

    def _branch(self, entry: Entry, head: str, now: datetime) -> _Branch:
        branch, open_ends = _Branch(), [(entry, head)]
        while open_ends:
            entry, head = open_ends.pop()
            if isinstance(entry.event, Restoration):
                branch.gave_up.update(entry.event.abandoned or ())
            elif entry.event.kind not in BOOKKEEPING:
                branch.was_worked = True
                branch.latest = max(
                    branch.latest, entry.entered if entry.entered <= now else _NEVER
                )
            following = [(each, hashed) for each, _body, hashed in self._after(entry.id, head)]
            open_ends += following
            branch.ends.update(() if following else [head])
        return branch


def _count(found: LeftOut, entry: Entry, kept: int) -> None:
    if entry.series and entry.number:
        found.numbers[entry.series] = max(entry.number, found.numbers.get(entry.series, 0))
    if entry.event.kind not in BOOKKEEPING:
        found.last = max(found.last, entry.id)
        found.replaced += entry.id <= kept


def rebuild(journal: Journal, copies: Iterable[Sealed]) -> tuple[int, dict[str, int]]:
    """Appends the longest chain that the copies hold; of two that fit, the earlier given wins.

    Returns the highest id seen, and the highest number of each series among the entries left out.
    """
    with closing(Pile()) as pile:
        pile.add(copies)
        pile.extend(journal)
        left = pile.left_out(journal)
    return max(left.last, journal.head()[0]), left.numbers


class StoredCopy:
    """A journal's file, which may be damaged. It is never touched."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.fault = ""  # why it could not be read to its end

    def head(self) -> tuple[int, str] | None:
        rows = self._ask("SELECT id, hash FROM entry ORDER BY id DESC LIMIT 1")
        return next(((id_, str(hashed)) for id_, hashed in rows if isinstance(id_, int)), None)

    def hash_of(self, entry: int) -> str:
        return next(
            (row[0] for row in self._ask(f"SELECT hash FROM entry WHERE id = {entry:d}")), ""
        )

    def version(self) -> int:
        return next((int(row[0]) for row in self._ask("PRAGMA user_version")), 0)

    def entries(self) -> Iterator[Sealed]:
        """From both ends if need be, to get round a bad page in the middle."""
        self.fault = ""
        yield from self._ask("SELECT id, body, hash FROM entry ORDER BY id")
        if self.fault:
            yield from self._ask("SELECT id, body, hash FROM entry ORDER BY id DESC")

    def _ask(self, query: str) -> Iterator[Any]:
        try:
            mode = "mode=ro" if Path(f"{self.path}-wal").exists() else "immutable=1"
            address = f"{self.path.resolve().as_uri()}?{mode}"
            with closing(sqlite3.connect(address, uri=True)) as database:
                yield from database.execute(query)
        except (sqlite3.Error, OSError) as error:
            self.fault = str(error)


def salvage(path: Path) -> Iterator[Sealed]:
    """As many entries as can be read from a file that may be damaged. The file is not touched."""
    return StoredCopy(path).entries()
