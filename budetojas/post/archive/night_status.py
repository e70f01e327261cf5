"""The note of how the night's work last went."""

from contextlib import suppress
from datetime import date

from pydantic import AwareDatetime, ValidationError

from budetojas.basics.clock import day_of
from budetojas.basics.errors import Fault
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.post.home import Home


class Status(Value):
    exported: AwareDatetime | None = None
    backed_up: AwareDatetime | None = None
    error: str = ""

    def is_due(self, today: date) -> bool:
        done = (self.exported, self.backed_up)
        return bool(self.error) or any(not moment or day_of(moment) != today for moment in done)


def status(home: Home) -> Status:
    try:
        return Status.model_validate_json((home.path / "nightly.json").read_bytes())
    except (OSError, ValidationError):
        return Status()


def save_status(home: Home, status: Status) -> None:
    with suppress(Fault):  # a full disk has been reported already, or will be by the next write
        write_whole(home.path / "nightly.json", status.model_dump_json().encode())
