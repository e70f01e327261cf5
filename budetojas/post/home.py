"""The folder that a post lives in, and its settings."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from budetojas.basics.errors import BadInput
from budetojas.basics.files import load, write_whole
from budetojas.basics.language import Language, _
from budetojas.basics.values import Value
from budetojas.station.book import Book


class Settings(Value):
    language: Language = "lt"
    theme: Literal["night", "day"] = "night"
    paper: Literal["A5", "A4"] = "A5"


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

    def book(self) -> Book:
        if not self.is_set_up:
            raise BadInput(
                _(
                    "There is no post in {path}. Set one up with `budetojas init STATION`.",
                    path=self.path,
                )
            )
        return load(self.station, Book)

    def settings(self) -> Settings:
        path = self.path / "settings.toml"
        return load(path, Settings) if path.exists() else Settings()

    def save(self, settings: Settings) -> None:
        import tomlkit

        text = tomlkit.dumps(settings.model_dump(mode="json", exclude_none=True))
        write_whole(self.path / "settings.toml", text.encode())
