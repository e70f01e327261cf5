"""A copy of the journal that is audited ahead of a migration, so that the backup which comes
before that need only audit the entries made since. Its name holds its checksum."""

import shutil
import sqlite3
from contextlib import closing, suppress
from hashlib import file_digest
from pathlib import Path

from budetojas.basics.errors import Damaged, Fault
from budetojas.basics.language import _
from budetojas.basics.writing import remove, rename
from budetojas.journal.audit import Progress, audit, is_sound_after
from budetojas.journal.store import Journal
from budetojas.journal.table import COLUMNS

_NAME = "cache-copy-{}.sqlite"  # it is a cache, and is cleared like one if it is never used
_INSERT = f"INSERT INTO entry VALUES ({', '.join('?' * len(COLUMNS))})"


def prepare_copy(journal: Journal, progress: Progress | None = None) -> None:
    _discard(journal)
    draft = journal.path.with_name(_NAME.format("draft"))
    try:
        journal.copy_to(draft)
        with closing(Journal(draft, read_only=True)) as copy:
            if fault := audit(copy, progress=progress).fault:
                step = _("Do not upgrade yet. Run `budetojas verify`.")
                raise Damaged(f"{fault} {step}")
        rename(draft, draft.with_name(_name_for(draft)))
    finally:
        remove(draft)


def copy_from_prepared(journal: Journal, path: Path) -> bool:
    """Makes a whole and audited copy at `path`, and uses the prepared one up.

    False, with nothing left at `path`, if there is none or anything about it is amiss.
    """
    is_made = False
    for prepared in _prepared(journal)[:1]:
        with suppress(Fault, OSError, sqlite3.Error):
            shutil.copy(prepared, path)
            is_made = _name_for(path) == prepared.name and _complete(path, journal)
    if not is_made:
        remove(path)
    with suppress(Fault):
        _discard(journal)
    return is_made


def _complete(path: Path, journal: Journal) -> bool:
    """Adds the entries that it lacks, and audits them."""
    with closing(Journal(path, read_only=True)) as copy, journal.reading():
        audited = copy.head()[0]
        with closing(sqlite3.connect(path)) as database, database:
            database.executemany(_INSERT, journal.bare_rows(after=audited))
        is_same = (copy.head(), copy.version()) == (journal.head(), journal.version())
        return is_same and is_sound_after(copy, audited, with_file=False)


def _name_for(path: Path) -> str:
    with path.open("rb") as file:
        return _NAME.format(file_digest(file, "sha256").hexdigest()[:32])


def _prepared(journal: Journal) -> list[Path]:
    return list(journal.path.parent.glob(_NAME.format("*")))


def _discard(journal: Journal) -> None:
    for path in _prepared(journal):
        remove(path)
