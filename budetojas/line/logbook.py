"""What the link remembers for the officer: how it stands, who was heard, what was set aside."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.writing import faults, remove, rename
from budetojas.post.home import Home

NOTES_KEPT = 50  # of each neighbour

State = Literal["up", "down", "refused", "diverged", "fault"]
Presence = Literal["on-the-line", "not-on-the-line", "not-covered"]

_TABLES = """
    CREATE TABLE IF NOT EXISTS link (
        one PRIMARY KEY, epoch, state DEFAULT 'down', fault DEFAULT '',
        contact, published DEFAULT 0);
    CREATE TABLE IF NOT EXISTS neighbour (name PRIMARY KEY, presence, heard);
    CREATE TABLE IF NOT EXISTS note (
        id INTEGER PRIMARY KEY AUTOINCREMENT, station, mark, kind, at, position, first, last,
        acknowledged DEFAULT 0, UNIQUE (station, mark));
"""


class LogbookFault(Fault):
    """It is damaged, or cannot be written."""


@dataclass(frozen=True)
class Standing:
    state: State
    fault: str
    contact: datetime | None  # the last exchange with the hub
    published: int  # the last entry that the hub is known to hold


@dataclass(frozen=True)
class Note:
    """A message that was set aside for a flaw, or a history that was given up."""

    station: str
    kind: str
    at: datetime
    position: int
    first: int | None = None  # the entries that it is about, if they are known
    last: int | None = None
    acknowledged: bool = False
    id: int = 0

    @property
    def is_set_aside(self) -> bool:
        return self.kind not in ("restored", "replaced", "overlooked")


def logbook_path(home: Home) -> Path:
    return home.invitation.with_name("link.sqlite")


def is_damage(fault: Fault) -> bool:
    """Rather than a full disk or a lock, which a new file would not mend."""
    cause = fault.__cause__
    return type(cause) is sqlite3.DatabaseError or str(cause).startswith(("no such", "Could not"))


def move_away(path: Path) -> None:
    """Keeps the last damaged database beside its place."""
    aside = path.with_suffix(".damaged")
    remove(aside)
    for suffix in ("-wal", "-shm"):
        remove(path.with_name(path.name + suffix))
    if path.exists():
        rename(path, aside)


class Logbook:
    def __init__(self, home: Home) -> None:
        self.path = logbook_path(home)
        with faults(self.path):
            self.path.touch(mode=0o600)
        with self._faults():
            self._database = sqlite3.connect(self.path, timeout=10, isolation_level=None)
            try:
                self._database.execute("PRAGMA journal_mode = WAL")
                self._database.execute("PRAGMA synchronous = NORMAL")
                self._database.executescript(_TABLES)
                if not self._run("SELECT 1 FROM link"):
                    epoch = secrets.token_hex(8)
                    self._run("INSERT OR IGNORE INTO link (one, epoch) VALUES (1, ?)", epoch)
                # Reading places hold only with this logbook, which has the notes on what was read.
                self.epoch = str(self._run("SELECT epoch FROM link")[0][0])
            except BaseException:
                self._database.close()
                raise

    def close(self) -> None:
        self._database.close()

    def standing(self) -> Standing:
        state, fault, contact, published = self._run(
            "SELECT state, fault, contact, published FROM link"
        )[0]
        return Standing(state, fault, _time(contact), published)

    def stand(
        self,
        state: State,
        fault: str = "",
        contact: datetime | None = None,
        published: int | None = None,
    ) -> None:
        self._run(
            "UPDATE link SET state = ?, fault = ?, contact = coalesce(?, contact), "
            "published = coalesce(?, published)",
            *(state, fault, contact and contact.isoformat(), published),
        )

    def neighbours(self) -> dict[str, tuple[Presence, datetime | None]]:
        rows = self._run("SELECT name, presence, heard FROM neighbour")
        return {name: (presence, _time(heard)) for name, presence, heard in rows}

    def meet(self, station: str, presence: Presence, heard: datetime | None = None) -> None:
        self._run(
            "INSERT INTO neighbour VALUES (?1, ?2, ?3) "
            "ON CONFLICT DO UPDATE SET presence = ?2, heard = coalesce(?3, heard)",
            *(station, presence, heard and heard.isoformat()),
        )

    def notes(self) -> list[Note]:
        rows = self._run(
            "SELECT station, kind, at, position, first, last, acknowledged, id "
            "FROM note ORDER BY id"
        )
        return [
            Note(station, kind, datetime.fromisoformat(at), position, first, last, bool(seen), key)
            for station, kind, at, position, first, last, seen, key in rows
        ]

    def note(self, note: Note, mark: str) -> None:
        """`mark` tells the message, so that one which is read twice is noted once."""
        # On disk before the reading place moves past it.
        self._run("PRAGMA synchronous = FULL")
        self._run(
            "INSERT OR IGNORE INTO note VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, 0)",
            *(note.station, mark, note.kind, note.at.isoformat()),
            *(note.position, note.first, note.last),
        )
        self._run("PRAGMA synchronous = NORMAL")
        self._run(
            "DELETE FROM note WHERE id IN "
            "(SELECT id FROM note WHERE station = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
            *(note.station, NOTES_KEPT),
        )

    def has_set_aside(self, station: str) -> bool:
        """Anything that the officer has not acknowledged."""
        query = (
            "SELECT 1 FROM note WHERE station = ? AND NOT acknowledged "
            "AND kind NOT IN ('restored', 'replaced') LIMIT 1"
        )
        return bool(self._run(query, station))

    def acknowledge(self, up_to: int) -> None:
        self._run("UPDATE note SET acknowledged = 1 WHERE id <= ?", up_to)

    def forget_newer(self, station: str) -> None:
        self._run("DELETE FROM note WHERE station = ? AND kind = 'newer'", station)

    def _run(self, statement: str, *values: object) -> list[Any]:
        with self._faults():
            return self._database.execute(statement, values).fetchall()

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            message = _(
                "The link's notes in {path} cannot be used: {cause}. Work by telephone, "
                "and run `budetojas line sync`.",
                path=self.path,
                cause=error,
            )
            raise LogbookFault(message) from error


def _time(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None
