"""Saved states, so that nothing has to replay years of entries. It is only a cache: if it is
missing, damaged or was made by other code, the state is rebuilt from the journal."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

import budetojas
from budetojas.journal.store import Journal
from budetojas.rules import figures
from budetojas.traffic.state import State

_SPARSE = 5000
"""Older states are thinned to one in this many entries, as only a late correction needs them."""

_UNUSED_SECONDS = 30 * 24 * 3600

_LAYERS = ("journal", "traffic", "traffic/guards", "blanks", "rules", "station", "basics")

_THIN = """DELETE FROM checkpoint WHERE id < :start + :span
    AND id > (SELECT min(id) FROM checkpoint WHERE id >= :start)"""


def cache_in(folder: Path) -> Path:
    """Each version has its own, so a new one can build it beside the open desk of an old one."""
    return folder / f"cache-{_code().hex()[:12]}.sqlite"


def clear_unused_caches(folder: Path) -> None:
    """Not at once, since another version's may be waiting for an upgrade, or for its undoing."""
    for path in folder.glob("cache*.sqlite"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _UNUSED_SECONDS:
                path.unlink()


class Checkpoints:
    def __init__(self, path: Path, journal: Journal) -> None:
        self._path = path
        self._journal = journal

    def before(self, entry: int) -> tuple[int, State]:
        """The latest saved state that precedes an entry, and the last entry in it."""
        query = "SELECT id, seal, state FROM checkpoint WHERE id < ? ORDER BY id DESC"
        if self._path.exists():
            with self._database() as database, suppress(ValidationError):
                for last, seal, saved in database.execute(query, (entry,)):
                    if seal == self._seal(last, saved):
                        return last, _adapter().validate_json(saved)
                with database:  # none of them is of any use
                    database.execute("DELETE FROM checkpoint WHERE id < ?", (entry,))
        return 0, State()

    def save(self, last: int, state: State) -> None:
        saved = _adapter().dump_json(state)
        with self._database() as database, database:
            row = (last, self._seal(last, saved), saved)
            database.execute("INSERT OR REPLACE INTO checkpoint VALUES (?, ?, ?)", row)
            database.execute(_THIN, {"start": (last // _SPARSE - 3) * _SPARSE, "span": _SPARSE})

    def _seal(self, last: int, saved: bytes) -> str:
        """Ties a state to the journal up to `last`, and to the code that derived it."""
        return sha256(_code() + self._journal.hash_of(last).encode() + saved).hexdigest()

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        """Its errors end the block and are otherwise ignored."""
        with closing(self._connect()) as database, suppress(sqlite3.Error):
            yield database

    def _connect(self) -> sqlite3.Connection:
        try:
            self._path.touch(mode=0o600)
            database = sqlite3.connect(self._path, timeout=0.1)
        except (OSError, sqlite3.Error):
            return sqlite3.connect(":memory:")
        try:
            database.execute("PRAGMA synchronous = OFF")
            database.execute(
                "CREATE TABLE IF NOT EXISTS checkpoint (id INTEGER PRIMARY KEY, seal, state)"
            )
        except sqlite3.Error as error:
            if type(error) is sqlite3.DatabaseError:  # damaged: the next save starts afresh
                with suppress(OSError):
                    self._path.unlink()
        return database


@cache
def _adapter() -> TypeAdapter[State]:
    return TypeAdapter(State)


@cache
def _code() -> bytes:
    return sha256(b"".join(path.read_bytes() for path in _sources())).digest()


def _sources() -> list[Path]:
    """Every layer from the journal down, which is all that a replay can import, and its figures."""
    root = Path(budetojas.__file__).parent
    code = sorted(path for layer in _LAYERS for path in (root / layer).glob("*.py"))
    return [*code, root / "former_names.py", figures.FILE]
