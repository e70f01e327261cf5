"""The folder that a post lives in. The desk needs it before its first frame, so the readers of
its files are imported only when they are called."""

import os
import shutil
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.writing import remove, write_whole

if TYPE_CHECKING:
    from budetojas.post.settings import Settings, SettingsFile
    from budetojas.station.book import Book


_LEFT = ".left"


def was_left(folder: Path) -> bool:
    """Whether the post has gone on to another folder, so that this one lacks its later copies."""
    return (folder / _LEFT).exists()


def _note_leaving(before: set[Path], now: set[Path]) -> None:
    with suppress(Fault, OSError):
        for folder in now:
            remove(folder / _LEFT)
        for folder in before - now:
            if any(folder.glob("[!.]*")):
                write_whole(folder / _LEFT, b"")


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def find(cls, path: Path | None = None) -> "Home":
        """`path`, else `BUDETOJAS_HOME`, else the platform's data folder."""
        if chosen := path or os.environ.get("BUDETOJAS_HOME"):
            return cls(Path(chosen).expanduser().absolute())
        from platformdirs import user_data_path

        return cls(user_data_path("budetojas", appauthor=False))

    @property
    def journal(self) -> Path:
        return self.path / "journal.sqlite"

    @property
    def station(self) -> Path:
        return self.path / "station.toml"

    @property
    def wording(self) -> Path:
        return self.path / "wording"

    @property
    def roster(self) -> Path:
        return self.path / "roster.json"

    @property
    def printed(self) -> Path:
        return self.path / "printed"

    @property
    def outbox(self) -> Path:
        return self.path / "outbox"

    @property
    def invitation(self) -> Path:
        """The post's credential for its hub."""
        return self.path / "line" / "invitation.json"

    @property
    def inbox(self) -> Path:
        return self.path / "line" / "inbox.sqlite"

    @property
    def is_joined(self) -> bool:
        return self.invitation.exists()

    @property
    def is_set_up(self) -> bool:
        return self.station.exists() or self.journal.exists()

    def require(self) -> "Home":
        if not self.is_set_up:
            raise BadInput(
                _(
                    "There is no post in {path}. Set one up with `budetojas init STATION`.",
                    path=self.path,
                )
            )
        return self

    def exports(self) -> Path:
        return self.folder(self.settings().export_folder, "exports")

    def backups(self) -> Path:
        return self.folder(self.settings().backup_folder, "backups")

    def export_target(self) -> Path:
        """A faulty edit may be meant to move the exports, so they wait for it to be put right."""
        if fault := self.settings_file.fault():
            raise Fault(
                _("Nothing is exported until the settings are put right. {fault}", fault=fault)
            )
        return self.reachable(self.settings().export_folder, "exports")

    def backup_target(self) -> Path:
        if not self.knows_its_folders():
            raise Fault(
                _(
                    "No backup is taken until the settings are put right. {fault}",
                    fault=self.settings_file.fault(),
                )
            )
        return self.reachable(self.settings().backup_folder, "backups")

    def reachable(self, setting: str | None, default: str) -> Path:
        """A folder from the settings must exist: it may be a share that is not mounted."""
        folder = self.folder(setting, default)
        if setting and (not folder.is_dir() or self._is_unmounted(folder)):
            raise Fault(
                _(
                    "The folder {path} cannot be reached. Connect it, or choose another.",
                    path=folder,
                )
            )
        return folder

    def folder(self, setting: str | None, default: str) -> Path:
        return self.path / Path(setting or default).expanduser()

    def _is_unmounted(self, folder: Path) -> bool:
        """A disk that is taken away leaves an empty folder, which once was a mount point."""
        mark = self.path / "mounts" / sha256(bytes(folder)).hexdigest()[:16]
        if not os.path.ismount(folder):
            return mark.exists() and not any(folder.glob("*"))
        if not mark.exists():
            with suppress(Fault):
                write_whole(mark, bytes(folder))
        return False

    def desk_lock(self) -> AbstractContextManager[None]:
        """Keeps a second desk off the post. A folder that cannot be written needs no lock."""
        if not (self.is_set_up and os.access(self.path, os.W_OK)):
            return nullcontext()
        refusal = _("A desk is open on this post already. Use that one, or close it first.")
        return exclusive(self.path / "desk.lock", refusal)

    def copy_files_to(self, other: "Home") -> None:
        """Everything that people made besides the journal. Nothing is overwritten."""
        patterns = (
            "station.toml",
            "settings.toml",
            "settings.last-good.toml",
            "wording/*.toml",
            "timetable.json",
            "directions.json",
            "drills.json",
        )
        for path in (path for pattern in patterns for path in self.path.glob(pattern)):
            target = other.path / path.relative_to(self.path)
            if not target.exists():
                write_whole(target, path.read_bytes())
        # A roster that cannot be read is named by `doctor`, and must not cost the journal its copy.
        with suppress(OSError):
            if not other.roster.exists():
                write_whole(other.roster, self.roster.read_bytes())

    def book(self) -> "Book":
        from budetojas.basics.files import load
        from budetojas.station.book import Book

        return load(self.require().station, Book)

    def station_name(self) -> str:
        """Nothing if its book is missing or faulty."""
        try:
            return self.book().name
        except BadInput:
            return ""

    @property
    def has_settings(self) -> bool:
        return self.settings_file.path.exists() or self.settings_file.last_good.exists()

    def settings(self) -> "Settings":
        """While the file is faulty, the last good ones."""
        return self.settings_file.read()

    def settings_fault(self) -> str:
        """What to tell the officer while the file is faulty."""
        fault = self.settings_file.fault()
        if fault and not self.knows_its_folders():
            return _("The settings are faulty, so nothing is exported. {fault}", fault=fault)
        return fault and _(
            "The settings are faulty, so the last good ones hold and nothing is exported. {fault}",
            fault=fault,
        )

    def knows_its_folders(self) -> bool:
        return self.settings_file.is_trusted()

    def change_settings(self, changes: Mapping[str, Any]) -> "Settings":
        """Checks and saves them. An empty value restores the default."""
        before = {self.exports(), self.backups()}
        settings = self.settings_file.change(changes)
        if changes.keys() & {"export_folder", "backup_folder"}:
            from budetojas.journal.high_water import HighWater

            shutil.rmtree(self.path / "mounts", ignore_errors=True)
            HighWater(self.path).give_up(changes.keys())
            _note_leaving(before, {self.exports(), self.backups()})
        return settings

    @property
    def settings_file(self) -> "SettingsFile":
        from budetojas.post.settings import SettingsFile

        return SettingsFile(self.path / "settings.toml")
