"""Builds a new journal from whatever copies of its entries survive."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from pathlib import Path

from pydantic import ValidationError

from budetojas.journal.store import Journal
from budetojas.journal.table import seal
from budetojas.traffic.events import Entry

Sealed = tuple[int, str, str]
"""An entry's id, body and hash."""


def rebuild(journal: Journal, copies: Iterable[Sealed]) -> tuple[int, dict[str, int]]:
    """Appends the longest chain that the copies hold; of two that fit, the earlier given wins.

    Returns the highest id seen, and the highest number of each series among the entries left out.
    """
    with closing(sqlite3.connect("")) as pile:  # a temporary database, on disk when it grows
        pile.execute("CREATE TABLE copy (id, body, hash, UNIQUE (id, hash, body))")
        pile.executemany("INSERT OR IGNORE INTO copy VALUES (?, ?, ?)", copies)
        last, head, seen = *journal.head(), 0
        numbers: dict[str, int] = {}
        with journal.writing():
            for found, body, hashed in pile.execute("SELECT * FROM copy ORDER BY id, rowid"):
                try:
                    entry = Entry.model_validate_json(body)
                except ValidationError:
                    continue
                seen = max(seen, entry.id)
                if found == entry.id == last + 1 and seal(head, body) == hashed:
                    journal.append(entry, body)
                    last, head = found, hashed
                elif entry.series and entry.number:
                    numbers[entry.series] = max(entry.number, numbers.get(entry.series, 0))
    return seen, numbers


def salvage(path: Path) -> Iterator[Sealed]:
    """As many entries as can be read from a file that may be damaged. The file is not touched."""
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    for order in ("ASC", "DESC"):  # from both ends, to get round a bad page in the middle
        with (
            suppress(sqlite3.Error),
            closing(sqlite3.connect(f"{path.resolve().as_uri()}?{mode}", uri=True)) as database,
        ):
            yield from database.execute(f"SELECT id, body, hash FROM entry ORDER BY id {order}")
            return
