"""Verifies a post's journal, and takes backups of it."""

import shutil
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from pathlib import Path

from budetojas.basics.errors import Damaged
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.writing import new_folder
from budetojas.exchange import day_folders
from budetojas.journal.audit import Progress, Verdict, Witness, audit
from budetojas.journal.store import Journal
from budetojas.post.home import Home

_STAMP = "????-??-??T??????Z"


def verify(home: Home, exports: Path | None = None, progress: Progress | None = None) -> Verdict:
    """Checks the file, the chain, the numbering, and the heads that earlier exports saw."""
    home.require()
    exports = exports or home.exports()
    try:
        with closing(Journal(home.journal, read_only=True)) as journal:
            return audit(journal, _witnesses(exports), progress)
    except Damaged as damage:
        return Verdict(0, "", str(damage))


def _witnesses(exports: Path) -> Iterator[Witness]:
    for folder in day_folders.every_folder(exports):
        if manifest := day_folders.read_manifest(folder):
            yield Witness(folder.name, manifest.exported_at, manifest.head.id, manifest.head.hash)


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
        rotating = [
            old for old in sorted(parent.glob(f"{_STAMP}*")) if old.name.rstrip("+").endswith("Z")
        ]
        others = [old for old in rotating if old != folder]
        for old in (
            others[: max(0, len(others) - settings.backups_kept + 1)] if not (to or label) else ()
        ):
            shutil.rmtree(old, ignore_errors=True)
    return folder
