"""Takes verified backups of a post, and rotates them."""

import shutil
from contextlib import closing
from datetime import datetime
from pathlib import Path

from budetojas.basics.errors import Damaged
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.writing import new_folder
from budetojas.journal.audit import Progress, audit
from budetojas.journal.store import Journal
from budetojas.post.home import Home

_STAMP = "????-??-??T??????Z"


def backups(home: Home) -> list[Path]:
    """Oldest first."""
    return sorted(home.backups().glob(f"{_STAMP}*"))


def back_up(
    home: Home,
    now: datetime,
    *,
    to: Path | None = None,
    label: str = "",
    progress: Progress | None = None,
) -> Path:
    """A folder with a consistent, verified copy of the journal and the post's own files.

    Older backups rotate out only after this one has passed. A labelled one never does.
    """
    settings = home.settings()
    parent = to or home.reachable(settings.backup_folder, "backups")
    folder = parent / f"{now:%Y-%m-%dT%H%M%SZ}{label}"
    with exclusive(home.path / "backup.lock"):
        while folder.exists():
            folder = folder.with_name(f"{folder.name}+")
        with new_folder(folder) as draft:
            copy = Home(draft)
            with closing(Journal(home.journal, read_only=True)) as journal:
                journal.copy_to(copy.journal)
            with closing(Journal(copy.journal, read_only=True)) as journal:
                if fault := audit(journal, progress=progress).fault:
                    raise Damaged(
                        _("No backup was kept, since the journal is damaged. {fault}", fault=fault)
                    )
            home.copy_files_to(copy)
        if not (to or label):
            _rotate(folder, settings.backups_kept)
    return folder


def _rotate(newest: Path, kept: int) -> None:
    every = sorted(newest.parent.glob(f"{_STAMP}*"))
    older = [old for old in every if old != newest and old.name.rstrip("+").endswith("Z")]
    surplus = max(0, len(older) + 1 - kept)
    for old in older[:surplus]:
        shutil.rmtree(old, ignore_errors=True)
