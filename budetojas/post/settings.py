"""What a post is set to. `docs/administration.md` describes each."""

from typing import Literal

from pydantic import Field

from budetojas.basics.language import Language
from budetojas.basics.values import Value


class Settings(Value):
    language: Language = "lt"
    theme: Literal["night", "day"] = "night"
    paper: Literal["A5", "A4"] = "A5"
    printer: str | None = None  # with none, printing leaves a PDF in `printed`
    export_folder: str | None = None
    backup_folder: str | None = None
    backups_kept: int = Field(default=14, ge=1)
