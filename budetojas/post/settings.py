"""What a post is set to. `docs/administration.md` describes each."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from budetojas.basics.errors import BadInput, Problem
from budetojas.basics.files import parse, read_file
from budetojas.basics.language import Language, _
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole


class Settings(Value):
    language: Language = "lt"
    theme: Literal["night", "day"] = "night"
    paper: Literal["A5", "A4"] = "A5"
    printer: str | None = None  # with none, printing leaves a PDF in `printed`
    export_folder: str | None = None
    backup_folder: str | None = None
    backups_kept: int = Field(default=14, ge=1)


@dataclass(frozen=True)
class SettingsFile:
    """A slip in it must not stop a train, so a copy is kept of it as it last was good."""

    path: Path

    @property
    def last_good(self) -> Path:
        return self.path.with_name("settings.last-good.toml")

    def read(self) -> Settings:
        try:
            return self._as_written()
        except BadInput:
            return self._kept() or self._sound_lines()

    def keep(self) -> None:
        """Takes a copy, if the file is good and was edited since the last one."""
        with suppress(Problem):
            if (settings := self._as_written()) != self._kept() and self.path.exists():
                write_whole(self.last_good, _toml(settings.model_dump()).encode())

    def fault(self) -> str:
        try:
            self._as_written()
        except BadInput as error:
            return " ".join(str(error).splitlines())
        return ""

    def is_trusted(self) -> bool:
        """Whether what `read` gives was ever a whole, good file."""
        return not self.fault() or self._kept() is not None

    def change(self, changes: Mapping[str, Any]) -> Settings:
        """A faulty file is changed only if that mends it, so that no edit is lost."""
        if self.path.exists() and self.fault():
            try:
                values = tomllib.loads(read_file(self.path))
            except tomllib.TOMLDecodeError:
                raise BadInput(self.fault()) from None
        else:
            values = self.read().model_dump()
        text = _toml(values | dict(changes))
        settings = parse(text, Settings, self.path.name)
        write_whole(self.path, text.encode())
        write_whole(self.last_good, text.encode())
        return settings

    def put_back(self) -> None:
        """The faulty file is kept beside it."""
        text = _toml(self.read().model_dump())
        if self.path.exists():
            write_whole(self.path.with_name("settings.faulty.toml"), self.path.read_bytes())
        write_whole(self.path, text.encode())

    def _as_written(self) -> Settings:
        if self.path.exists():
            return parse(read_file(self.path), Settings, self.path.name)
        if (kept := self._kept()) and (kept.export_folder or kept.backup_folder or kept.printer):
            raise BadInput(_("{name} is missing. Put it back.", name=self.path.name))
        return Settings()

    def _kept(self) -> Settings | None:
        try:
            return parse(read_file(self.last_good), Settings, self.last_good.name)
        except BadInput:
            return None

    def _sound_lines(self) -> Settings:
        """With no good copy, each line that is good by itself still counts."""
        values: dict[str, Any] = {}
        with suppress(BadInput):
            for line in read_file(self.path).splitlines():
                with suppress(tomllib.TOMLDecodeError, ValidationError):
                    values |= Settings.model_validate(tomllib.loads(line)).model_dump(
                        exclude_unset=True
                    )
        return Settings(**values)


def _toml(values: Mapping[str, Any]) -> str:
    import tomlkit

    return tomlkit.dumps({key: value for key, value in values.items() if value not in ("", None)})
