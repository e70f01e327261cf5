"""Verifies a post's journal."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from budetojas.basics.errors import Damaged
from budetojas.exchange.export import day_folders
from budetojas.journal.audit import Progress, Verdict, Witness, audit
from budetojas.journal.store import Journal
from budetojas.post.home import Home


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
