"""Reads and appends entries. Every write is one `BEGIN IMMEDIATE` transaction, synced to disk."""

import sqlite3
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from datetime import datetime
from functools import lru_cache
from operator import itemgetter
from pathlib import Path
from typing import Any, cast

from pydantic import ValidationError
from sqlalchemy import ColumnElement, Executable, NullPool, bindparam, union
from sqlalchemy.exc import DBAPIError
from sqlmodel import col, create_engine, func, insert, select, text

from budetojas.basics.errors import Damaged, Fault
from budetojas.basics.language import _
from budetojas.basics.writing import faults
from budetojas.journal import migrations
from budetojas.journal.sieve import TRAINS_WITH, Sieve
from budetojas.journal.table import (
    COLUMNS,
    GENESIS,
    EntryRow,
    Row,
    body_of,
    columns_of,
    is_from_newer,
    newer,
    newer_entry,
    seal,
    stored_time,
)
from budetojas.traffic.events import Entry

WAIT_SECONDS = 30
"""How long a writer waits for its turn."""

_ID = col(EntryRow.id)
_HEAD = "SELECT id, hash FROM entry ORDER BY id DESC LIMIT 1"
_LAST_NUMBER = select(func.max(EntryRow.number)).where(EntryRow.series == bindparam("series"))
_LAST = 2**62
_HASH = select(col(EntryRow.hash)).where(_ID.is_(bindparam("entry")))
_SEALED = select(_ID, col(EntryRow.body), col(EntryRow.hash))
_INSERT = insert(EntryRow)


class Journal:
    def __init__(
        self,
        path: Path,
        *,
        create: bool = False,
        read_only: bool = False,
        before_migration: Callable[[], object] = lambda: None,
    ) -> None:
        self.path = path
        self._in_transaction = False
        if create:
            with faults(path):
                path.touch(mode=0o600)
        elif not path.exists():
            raise Damaged(_("The journal {path} is missing. Restore a backup.", path=path))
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
            self._prepare(create, read_only, before_migration)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def writing(self) -> AbstractContextManager[None]:
        """One transaction, which waits its turn. A block inside another joins it."""
        return self._transaction("BEGIN IMMEDIATE")

    def reading(self) -> AbstractContextManager[None]:
        """One view of the journal, whatever is written meanwhile."""
        return self._transaction("BEGIN")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        if self._in_transaction:
            yield
            return
        self._run(text(begin))
        self._in_transaction = True
        try:
            yield
            self._run(text("COMMIT"))
        except BaseException:
            with suppress(Fault):  # a full disk has rolled back already
                self._run(text("ROLLBACK"))
            raise
        finally:
            self._in_transaction = False

    def append(self, entry: Entry, body: str | None = None) -> None:
        """`body` is the entry's original text, when it is being restored."""
        with self.writing():
            self._run(_INSERT, columns_of(entry, body or body_of(entry), self.head()[1]))

    def head(self) -> tuple[int, str]:
        """The id and hash of the last entry. Every key asks many times, so it skips SQLAlchemy."""
        with self._faults():
            return next(iter(self._driver().execute(_HEAD).fetchall()), (0, GENESIS))

    def next_number(self, series: str) -> int:
        last = self._run(_LAST_NUMBER, {"series": series})
        return (last[0][0] or 0) + 1

    def get(self, entry: int) -> Entry | None:
        return next(iter(self._entries(_ID.in_([entry]))), None) if 0 < entry < _LAST else None

    def after(self, entry: int, last: int = _LAST) -> list[Entry]:
        """The entries that follow one, each checked against the chain."""
        rows = self._run(_SEALED.where(_ID.between(entry + 1, last)).order_by(_ID))
        previous = self.hash_of(entry)
        for due, row in enumerate(rows, entry + 1):
            if (row.id, row.hash) != (due, seal(previous, row.body)):
                raise self._damaged(_("entry {entry} is missing or altered", entry=due))
            previous = row.hash
        return [self._entry(row.id, row.body) for row in rows]

    def hash_of(self, entry: int) -> str:
        return next((row.hash for row in self._run(_HASH, {"entry": entry})), GENESIS)

    def last_before(self, moment: datetime) -> int:
        at = col(EntryRow.at)
        query = select(_ID).where(at < stored_time(moment)).order_by(at.desc(), _ID.desc()).limit(1)
        return next((int(row.id) for row in self._run(query)), 0)

    def sealed(self, entries: list[int]) -> dict[int, tuple[str, str]]:
        """The body and hash of each."""
        batches = (entries[start : start + 500] for start in range(0, len(entries), 500))
        rows = (row for batch in batches for row in self._run(_SEALED.where(_ID.in_(batch))))
        return {row.id: (row.body, row.hash) for row in rows}

    def since(self, moment: datetime) -> list[Entry]:
        return self._entries(col(EntryRow.at) >= stored_time(moment))

    def hours(
        self, *, since: datetime | None = None, touched_after: int | None = None, up_to: int = _LAST
    ) -> list[datetime]:
        """The hours that have entries: all from a time on, or those that later entries bear on."""
        hour = func.substr(EntryRow.at, 1, 13)
        query = select(hour).distinct().where(EntryRow.at >= (stored_time(since) if since else ""))
        if up_to < _LAST:
            query = query.where(up_to >= _ID + 0)  # the sum keeps it on the index of times
        if touched_after is not None:
            columns = (_ID, col(EntryRow.corrects), col(EntryRow.refers))
            touched = union(
                *(select(column).where(_ID.between(touched_after + 1, _LAST)) for column in columns)
            )
            query = select(hour).distinct().where(_ID.in_(touched))
        return [datetime.fromisoformat(f"{row[0]}:00Z") for row in self._run(query)]

    def rows(self) -> Iterator[dict[str, Any]]:
        """Every row as it is stored, read as it is needed."""
        return (dict(zip(COLUMNS, row, strict=True)) for row in self.bare_rows())

    def bare_rows(self, after: int | None = None) -> Iterator[Row]:
        """The same as tuples, straight from the driver, for a pass over years of them."""
        where = "" if after is None else f"WHERE id > {after:d}"
        with self._faults():
            yield from self._driver().execute(f"SELECT * FROM entry {where} ORDER BY id")

    def last_numbers(self, up_to: int) -> dict[str, int]:
        """Of every series, as they stood after an entry."""
        series = col(EntryRow.series)
        query = select(series, func.max(EntryRow.number)).where(series.is_not(None))
        rows = self._run(query.where(up_to >= _ID + 0).group_by(series))  # the sum keeps the index
        return {name: number for name, number in rows if number is not None}

    def version(self) -> int:
        """Of its format."""
        return int(self._run(text("PRAGMA user_version"))[0][0])

    def integrity(self) -> str:
        return str(self._run(text("PRAGMA integrity_check(1)"))[0][0])

    def triggers(self) -> set[str]:
        return {
            row[0]
            for row in self._run(text("SELECT name FROM sqlite_master WHERE type = 'trigger'"))
        }

    def copy_to(self, path: Path) -> None:
        """A consistent copy in one file, also while others write."""
        path.touch(mode=0o600)
        with self._faults(path), closing(sqlite3.connect(path)) as copy:
            self._driver().backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")

    def about(self, entry: int) -> list[Entry]:
        """The later entries that correct or refer to one."""
        return self._entries((col(EntryRow.corrects) == entry) | (col(EntryRow.refers) == entry))

    def of_kinds(self, kinds: Collection[str], after: int = 0, saying: str = "") -> list[Entry]:
        """The entries of these kinds that follow one, and have these words in their body."""
        has_words = col(EntryRow.body).contains(saying, autoescape=True)
        return self._entries((after < _ID) & col(EntryRow.kind).in_(kinds) & has_words)

    def in_series(self, prefix: str) -> list[Entry]:
        return self._entries(col(EntryRow.series).between(prefix, prefix + "\uffff"))

    def corrections_of(self, entries: list[int]) -> dict[int, int]:
        """The entry that corrects or strikes each of these, where there is one."""
        corrects = col(EntryRow.corrects)
        span = corrects.between(min(entries, default=0), max(entries, default=0))
        return {row.corrects: row.id for row in self._run(select(corrects, _ID).where(span))}

    def between(self, start: datetime, end: datetime, *, but: Collection[str] = ()) -> list[Entry]:
        """The entries of a period, and whatever corrects or refers to them, `but` some kinds."""
        at = col(EntryRow.at)
        chosen = select(_ID).where(at >= stored_time(start), at < stored_time(end))
        return self._with_followers(chosen, but)

    def of_train(self, train: str, limit: int, skip: int = 0) -> list[Entry]:
        """A train's latest entries but `skip`, and whatever corrects or refers to them."""
        return self.of_trains((train,), limit, skip)

    def of_trains(self, trains: tuple[str, ...], limit: int, skip: int = 0) -> list[Entry]:
        return self._with_followers(Sieve(trains).latest(0, _LAST, limit).offset(skip))

    def trains_with(self, part: str) -> list[str]:
        """Every train's number that has these characters in it."""
        return [row[0] for row in self._run(TRAINS_WITH, {"part": part})]

    def sifted(self, sieve: Sieve, after: int, before: int, limit: int) -> list[Entry]:
        return self._entries(_ID.in_(sieve.latest(after, before, limit)))

    def last_of_kind(self, kind: str) -> Entry | None:
        last = select(_ID).where(EntryRow.kind == kind).order_by(_ID.desc()).limit(1)
        return next(iter(self._entries(_ID.in_(last))), None)

    def _with_followers(self, chosen: Any, but: Collection[str] = ()) -> list[Entry]:
        follows = col(EntryRow.corrects).in_(chosen) | col(EntryRow.refers).in_(chosen)
        return self._entries((_ID.in_(chosen) | follows) & col(EntryRow.kind).not_in(but))

    def _entries(self, condition: ColumnElement[bool]) -> list[Entry]:
        rows = self._run(select(_ID, col(EntryRow.body)).where(condition))
        return [self._entry(*row) for row in sorted(rows, key=itemgetter(0))]

    def _entry(self, entry: int, body: str) -> Entry:
        try:
            return _parsed(body)
        except ValidationError as error:
            if is_from_newer(error) and seal(self.hash_of(entry - 1), body) == self.hash_of(entry):
                raise newer_entry(entry) from None
            raise self._damaged(_("entry {entry} cannot be read", entry=entry)) from None

    def _prepare(
        self, create: bool, read_only: bool, before_migration: Callable[[], object]
    ) -> None:
        version = self.version()
        if version > migrations.VERSION:
            raise newer(self.path)
        if not version and not create:
            raise self._damaged(_("it is empty, or no journal"))
        if read_only:
            self._run(text("PRAGMA query_only = ON"))
            return
        self._run(text("PRAGMA synchronous = FULL"))
        self._run(text("PRAGMA journal_mode = WAL"))
        if version < migrations.VERSION:
            if version:
                before_migration()
            with self.writing(), self._faults():
                migrations.upgrade(self._connection)

    def _driver(self) -> sqlite3.Connection:
        return cast("sqlite3.Connection", self._connection.connection.driver_connection)

    def _run(self, statement: Executable, values: Any = None) -> list[Any]:
        with self._faults():
            result = self._connection.execute(statement, values)
            return list(result.all()) if result.returns_rows else []

    @contextmanager
    def _faults(self, path: Path | None = None) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            original = error.orig if isinstance(error, DBAPIError) else error
            cause = str(original)
            if type(original) is sqlite3.DatabaseError or cause.startswith(
                ("no such", "Could not decode")
            ):
                raise self._damaged(cause) from error
            raise Fault(
                _(
                    "Nothing was saved: {path}: {cause}. Check the free space and the folder's "
                    "permissions, and write on paper meanwhile.",
                    path=path or self.path,
                    cause=cause,
                )
            ) from error

    def _damaged(self, cause: str) -> Damaged:
        return Damaged(
            _(
                "The journal {path} is damaged: {cause}. It was left as it is. Restore a backup.",
                path=self.path,
                cause=cause,
            )
        )


@lru_cache(maxsize=4096)
def _parsed(body: str) -> Entry:
    """The desk reads the whole day again after every entry."""
    return Entry.model_validate_json(body)
