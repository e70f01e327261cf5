"""The neighbours' entries that concern this post. It can be filled again from the hub."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from pydantic import ValidationError

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.writing import faults
from budetojas.journal.table import stored_time
from budetojas.station.book import Book
from budetojas.traffic.events import Entry, Restoration
from budetojas.traffic.line.keeping import concerns, still_standing
from budetojas.traffic.line.meeting import REMEMBERED
from budetojas.traffic.line.side import Copy

_TABLES = """
    CREATE TABLE IF NOT EXISTS received (
        id INTEGER PRIMARY KEY AUTOINCREMENT, station, entry, entered, hash, body,
        given_up DEFAULT 0, UNIQUE (station, hash));
    CREATE INDEX IF NOT EXISTS received_given_up ON received (id) WHERE given_up;
    CREATE INDEX IF NOT EXISTS received_entered ON received (station, entered);
    CREATE TABLE IF NOT EXISTS station (name PRIMARY KEY, place, as_of);
"""
_ADD = """INSERT INTO received VALUES (NULL, ?, ?, ?, ?, ?, 0)
    ON CONFLICT DO UPDATE SET given_up = 0"""
_GIVE_UP = "UPDATE received SET given_up = 1 WHERE station = ? AND entry >= ?"
_COPY = "body, hash, id, given_up"
_GATHERED = 200


class InboxFault(Fault):
    """It is damaged, or cannot be written."""


class Inbox:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._kept: dict[str, int] = {}  # how many of each station's old entries still stand
        with faults(path):
            path.touch(mode=0o600)
        with self._faults():
            self._database = sqlite3.connect(path, timeout=10)
            try:
                self._database.execute("PRAGMA journal_mode = WAL")
                self._database.execute("PRAGMA synchronous = NORMAL")
                self._database.executescript(_TABLES)
            except sqlite3.Error:
                self._database.close()
                raise

    def close(self) -> None:
        self._database.close()

    def place(self, station: str) -> str:
        """How far that station's journal has been read, in the reader's own notation."""
        with self._faults():
            rows = self._database.execute("SELECT place FROM station WHERE name = ?", (station,))
            return next((str(place) for (place,) in rows.fetchall()), "")

    def take(
        self,
        book: Book,
        station: str,
        entries: Iterable[tuple[Entry, str, str]],
        place: str,
        now: datetime,
        as_of: datetime | None = None,
    ) -> None:
        """Keeps those that concern the post, each given with its body and hash, and the new place.

        `as_of` is a time, by that station's clock, at which its journal had no further entry.
        """
        entries = list(entries)
        with self._faults(), self._database as database:
            for entry, body, hashed in entries:
                if isinstance(entry.event, Restoration):
                    database.execute(_GIVE_UP, (station, entry.id))
                elif concerns(book, entry):
                    row = station, entry.id, stored_time(entry.entered), hashed, body
                    database.execute(_ADD, row)
            database.execute(
                "INSERT INTO station VALUES (?1, ?2, ?3) "
                "ON CONFLICT DO UPDATE SET place = ?2, as_of = coalesce(?3, as_of)",
                (station, place, as_of and stored_time(as_of)),
            )
            if entries:
                self._forget(station, now)

    def _forget(self, station: str, now: datetime) -> None:
        """Old entries go unless they still stand. They are sifted once enough have gathered."""
        old_ones = "FROM received WHERE station = ? AND entered < ?"
        values = station, stored_time(now - REMEMBERED)
        (count,) = self._database.execute(f"SELECT count(*) {old_ones}", values).fetchone()
        if count > 2 * self._kept.get(station, 0) + _GATHERED:
            rows = self._database.execute(f"SELECT {_COPY} {old_ones} ORDER BY id", values)
            old = [self._copy(*row) for row in rows.fetchall()]
            kept = still_standing(old, now)
            self._kept[station] = len(kept)
            gone = [(copy.number,) for copy in old if copy.number not in kept]
            self._database.executemany("DELETE FROM received WHERE id = ?", gone)

    def after(self, number: int) -> list[tuple[str, Copy]]:
        """Each with its station."""
        query = f"SELECT station, {_COPY} FROM received WHERE id > ? ORDER BY id"
        with self._faults():
            rows = self._database.execute(query, (number,)).fetchall()
            return [(station, self._copy(*row)) for station, *row in rows]

    def given_up(self) -> list[int]:
        """The numbers of the entries that a restoration has left out of their journal."""
        with self._faults():
            rows = self._database.execute("SELECT id FROM received WHERE given_up").fetchall()
        return [number for (number,) in rows]

    def times(self) -> dict[str, datetime]:
        """Up to when each station's journal is known."""
        with self._faults():
            rows = self._database.execute("SELECT name, as_of FROM station").fetchall()
        return {name: datetime.fromisoformat(as_of) for name, as_of in rows if as_of}

    def _copy(self, body: str, hashed: str, number: int, given_up: int) -> Copy:
        try:
            return Copy(Entry.model_validate_json(body), hashed, number, bool(given_up))
        except ValidationError:
            raise sqlite3.DatabaseError(f"malformed row {number}") from None

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            message = _(
                "The neighbours' word in {path} cannot be used: {cause}. Work by telephone, "
                "and run `budetojas line sync`.",
                path=self.path,
                cause=error,
            )
            raise InboxFault(message) from error
