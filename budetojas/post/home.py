"""The folder that a post lives in. The desk needs it before its first frame, so the readers of
its files are imported only when they are called."""

import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.writing import write_whole

if TYPE_CHECKING:
    from budetojas.post.settings import Settings
    from budetojas.station.book import Book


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
    def printed(self) -> Path:
        return self.path / "printed"

    @property
    def outbox(self) -> Path:
        return self.path / "outbox"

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
        return self._folder(self.settings().export_folder, "exports")

    def backups(self) -> Path:
        return self._folder(self.settings().backup_folder, "backups")

    def reachable(self, setting: str | None, default: str) -> Path:
        """A folder from the settings must exist: it may be a share that is not mounted."""
        folder = self._folder(setting, default)
        if setting and not folder.is_dir():
            raise Fault(
                _(
                    "The folder {path} cannot be reached. Connect it, or choose another.",
                    path=folder,
                )
            )
        return folder

    def _folder(self, setting: str | None, default: str) -> Path:
        return self.path / Path(setting or default).expanduser()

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
            "wording/*.toml",
            "timetable.json",
            "directions.json",
            "drills.json",
        )
        for path in (path for pattern in patterns for path in self.path.glob(pattern)):
            target = other.path / path.relative_to(self.path)
            if not target.exists():
                write_whole(target, path.read_bytes())

    def book(self) -> "Book":
        from budetojas.basics.files import load
        from budetojas.station.book import Book

        return load(self.require().station, Book)

    def settings(self) -> "Settings":
        from budetojas.basics.files import load
        from budetojas.post.settings import Settings

        path = self.path / "settings.toml"
        return load(path, Settings) if path.exists() else Settings()

    def change_settings(self, changes: Mapping[str, Any]) -> "Settings":
        """Checks and saves them. An empty value restores the default."""
        import tomlkit

        from budetojas.basics.files import parse
        from budetojas.post.settings import Settings

        values = self.settings().model_dump(exclude_none=True) | dict(changes)
        text = tomlkit.dumps(
            {key: value for key, value in values.items() if value not in ("", None)}
        )
        settings = parse(text, Settings, "settings.toml")
        write_whole(self.path / "settings.toml", text.encode())
        return settings
