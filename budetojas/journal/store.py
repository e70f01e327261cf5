"""Reads and appends entries. Every write is one `BEGIN IMMEDIATE` transaction, synced to disk."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from sqlalchemy import ColumnElement, Executable, NullPool
from sqlalchemy.exc import DBAPIError
from sqlmodel import col, create_engine, func, insert, select, text

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.journal import migrations
from budetojas.journal.table import GENESIS, EntryRow, body_of, columns_of, stored_time
from budetojas.traffic.events import Entry

WAIT_SECONDS = 30
"""How long a writer waits for its turn."""

_ID = col(EntryRow.id)
_HEAD = select(_ID, col(EntryRow.hash)).order_by(_ID.desc()).limit(1)


class DamagedJournal(Fault):
    """The file cannot be trusted or understood, and is left exactly as it is."""


class Journal:
    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._writing = False
        if create:
            path.touch(mode=0o600)
        address = f"{path.resolve().as_uri()}?mode=rw"
        engine = create_engine(
            "sqlite://",
            creator=lambda: sqlite3.connect(address, uri=True, timeout=WAIT_SECONDS),
            isolation_level="AUTOCOMMIT",  # pysqlite's own transactions begin too late
            poolclass=NullPool,
        )
        with self._faults():
            self._connection = engine.connect()
        try:
            self._prepare(create)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction. A block inside another joins it."""
        if self._writing:
            yield
            return
        self._run(text("BEGIN IMMEDIATE"))
        self._writing = True
        try:
            yield
            self._run(text("COMMIT"))
        except BaseException:
            with suppress(Fault):  # a full disk has rolled back already
                self._run(text("ROLLBACK"))
            raise
        finally:
            self._writing = False

    def append(self, entry: Entry) -> None:
        with self.writing():
            self._run(insert(EntryRow), columns_of(entry, body_of(entry), self.head()[1]))

    def head(self) -> tuple[int, str]:
        """The id and hash of the last entry."""
        return next(((row.id, row.hash) for row in self._run(_HEAD)), (0, GENESIS))

    def next_number(self, series: str) -> int:
        last = self._run(select(func.max(EntryRow.number)).where(EntryRow.series == series))
        return (last[0][0] or 0) + 1

    def get(self, entry: int) -> Entry | None:
        return next(iter(self._entries(_ID.in_([entry]))), None) if 0 < entry < 2**63 else None

    def after(self, entry: int) -> list[Entry]:
        return self._entries(entry < _ID)

    def about(self, entry: int) -> list[Entry]:
        """The later entries that correct or refer to one."""
        return self._entries((col(EntryRow.corrects) == entry) | (col(EntryRow.refers) == entry))

    def in_series(self, prefix: str) -> list[Entry]:
        return self._entries(col(EntryRow.series).between(prefix, prefix + "\uffff"))

    def corrections_of(self, entries: list[int]) -> dict[int, int]:
        """The entry that corrects or strikes each of these, where there is one."""
        corrects = col(EntryRow.corrects)
        span = corrects.between(min(entries, default=0), max(entries, default=0))
        return {row.corrects: row.id for row in self._run(select(corrects, _ID).where(span))}

    def between(self, start: datetime, end: datetime) -> list[Entry]:
        """The entries of a period, and whatever corrects or refers to them."""
        at = col(EntryRow.at)
        chosen = select(_ID).where(at >= stored_time(start), at < stored_time(end))
        return self._with_followers(chosen)

    def of_train(self, train: str, limit: int) -> list[Entry]:
        """A train's latest entries, and whatever corrects or refers to them."""
        chosen = select(_ID).where(EntryRow.train == train).order_by(_ID.desc()).limit(limit)
        return self._with_followers(chosen)

    def _with_followers(self, chosen: Any) -> list[Entry]:
        follows = col(EntryRow.corrects).in_(chosen) | col(EntryRow.refers).in_(chosen)
        return self._entries(_ID.in_(chosen) | follows)

    def _entries(self, condition: ColumnElement[bool]) -> list[Entry]:
        rows = self._run(select(_ID, col(EntryRow.body)).where(condition))
        return [self._entry(*row) for row in sorted(rows)]

    def _entry(self, entry: int, body: str) -> Entry:
        try:
            return Entry.model_validate_json(body)
        except ValidationError:
            raise self._damaged(_("entry {entry} cannot be read", entry=entry)) from None

    def _prepare(self, create: bool) -> None:
        version = self._run(text("PRAGMA user_version"))[0][0]
        if version > migrations.VERSION:
            raise DamagedJournal(
                _("{path} was written by a newer Budėtojas. Install that version.", path=self.path)
            )
        if not version and not create:
            raise self._damaged(_("it is empty, or no journal"))
        self._run(text("PRAGMA synchronous = FULL"))
        if version < migrations.VERSION:
            self._run(text("PRAGMA journal_mode = WAL"))
            with self.writing(), self._faults():
                migrations.upgrade(self._connection)

    def _run(self, statement: Executable, values: Any = None) -> list[Any]:
        with self._faults():
            result = self._connection.execute(statement, values)
            return list(result) if result.returns_rows else []

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            cause = str(error.orig)
            if type(error.orig) is sqlite3.DatabaseError or "no such" in cause:
                raise self._damaged(cause) from error
            raise Fault(
                _(
                    "Nothing was saved: {path}: {cause}. Check the free space and the folder's "
                    "permissions, and write on paper meanwhile.",
                    path=self.path,
                    cause=cause,
                )
            ) from error

    def _damaged(self, cause: str) -> DamagedJournal:
        return DamagedJournal(
            _(
                "The journal {path} is damaged: {cause}. It was left as it is. Restore a backup.",
                path=self.path,
                cause=cause,
            )
        )
