"""A station as the view knows it: its post's last picture, and how old that is."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from budetojas.line.pulse import Picture, ToldSection

SILENT_AFTER = timedelta(seconds=20)
"""Four pulses."""


@dataclass(frozen=True)
class Station:
    name: str
    heard: datetime | None = None  # with none, no post of that name has been heard
    picture: Picture | None = None
    is_live: bool = False  # it was heard just now, and the link is up

    @property
    def is_known(self) -> bool:
        """Whether its picture can be taken for the present."""
        return self.is_live and self.picture is not None

    @property
    def sections(self) -> tuple[ToldSection, ...]:
        return self.picture.sections if self.picture else ()
