"""Takes verified backups of a post, and rotates them."""

import shutil
from collections.abc import Iterable
from contextlib import closing
from datetime import datetime
from pathlib import Path

from budetojas.basics.errors import Damaged, Fault
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.writing import new_folder
from budetojas.journal.audit import Progress, audit
from budetojas.journal.checkpoints import clear_unused_caches
from budetojas.journal.high_water import SECOND_HAND, HighWater
from budetojas.journal.prepared_copy import copy_from_prepared
from budetojas.journal.rebuild import StoredCopy
from budetojas.journal.state_keeper import LONG
from budetojas.journal.store import Journal
from budetojas.post.archive.traces import heed_traces, unread_words
from budetojas.post.home import Home

_STAMP = "????-??-??T??????Z"


def backups(home: Home) -> list[Path]:
    """Oldest first, by how far each one's chain goes. A name only says what some clock said."""
    return _by_chain(home.backups().glob(f"{_STAMP}*"))


def head_of(backup: Path) -> tuple[int, str] | None:
    return StoredCopy(Home(backup).journal).head()


def _by_chain(folders: Iterable[Path]) -> list[Path]:
    return sorted(folders, key=lambda folder: ((head_of(folder) or (0,))[0], folder.name))


def back_up(
    home: Home,
    now: datetime,
    *,
    to: Path | None = None,
    label: str = "",
    progress: Progress | None = None,
    use_prepared: bool = False,
) -> Path:
    """A folder with a consistent, verified copy of the journal and the post's own files.

    Older backups rotate out only after this one has passed. A labelled one never does.
    """
    parent = to or home.backup_target()
    if not (to or label):
        _refuse_unread_folder(home, now)
    folder = parent / f"{now:%Y-%m-%dT%H%M%SZ}{label}"
    with exclusive(home.path / "backup.lock"):
        while folder.exists():
            folder = folder.with_name(f"{folder.name}+")
        with new_folder(folder) as draft:
            copy = Home(draft)
            with closing(Journal(home.journal, read_only=True)) as journal:
                total = journal.head()[0]
                if progress and total > LONG:
                    progress(0, total)  # the copying takes a while too
                is_verified = use_prepared and copy_from_prepared(journal, copy.journal)
                if not is_verified:
                    journal.copy_to(copy.journal)
                is_live = HighWater(home.path).vouches_for(journal)
            if not is_verified:
                _verify(copy.journal, progress)
            elif progress and total > LONG:
                progress(total, total)
            home.copy_files_to(copy)
            if not is_live:
                (draft / SECOND_HAND).touch()
        if not (to or label or home.settings_fault()):
            _rotate(folder, home.settings().backups_kept)
            clear_unused_caches(home.path)
    return folder


def _verify(copy: Path, progress: Progress | None) -> None:
    with closing(Journal(copy, read_only=True)) as journal:
        if fault := audit(journal, progress=progress).fault:
            raise Damaged(_("No backup was kept. {fault}", fault=fault))


def _refuse_unread_folder(home: Home, now: datetime) -> None:
    """A backup would make a disk that is not mounted look like one that has been read."""
    with closing(Journal(home.journal, read_only=True)) as journal:
        heed_traces(home, journal, now)
    if "backup_folder" in (mark := HighWater(home.path).read()).unread:
        raise Fault(_("No backup was kept. {fault}", fault=unread_words(home, mark)))


def _rotate(newest: Path, kept: int) -> None:
    """One that cannot be read, or has entries that the newest lacks, may be their only copy."""
    chain = StoredCopy(Home(newest).journal)

    def is_spare(folder: Path) -> bool:
        head = head_of(folder)
        is_ours = head is not None and chain.hash_of(head[0]) == head[1]
        return folder != newest and folder.name.rstrip("+").endswith("Z") and is_ours

    older = _by_chain(filter(is_spare, newest.parent.glob(f"{_STAMP}*")))
    for old in older[: max(0, len(older) + 1 - kept)]:
        shutil.rmtree(old, ignore_errors=True)
