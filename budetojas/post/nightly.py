"""The night's work, and the note of how it last went."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from pydantic import AwareDatetime, ValidationError

from budetojas.basics.clock import day_of
from budetojas.basics.errors import Fault
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.journal.audit import Progress
from budetojas.post.exporting import Exported, export_due
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.safekeeping import back_up


class Status(Value):
    exported: AwareDatetime | None = None
    backed_up: AwareDatetime | None = None
    error: str = ""

    def is_due(self, today: date) -> bool:
        done = (self.exported, self.backed_up)
        return bool(self.error) or any(not moment or day_of(moment) != today for moment in done)


@dataclass(frozen=True)
class Night:
    exported: list[Exported]
    backup: Path | None


def status(home: Home) -> Status:
    try:
        return Status.model_validate_json((home.path / "nightly.json").read_bytes())
    except (OSError, ValidationError):
        return Status()


def nightly(post: Post, to: Path | None = None, progress: Progress | None = None) -> Night:
    """Exports what is due and takes the day's backup. One failing does not stop the other."""
    now, before = post.clock(), status(post.home)
    exported, backup, errors, done = [], None, [], {}
    try:
        exported, done["exported"] = export_due(post, to), now
    except Fault as fault:
        errors.append(str(fault))
    if not before.backed_up or day_of(before.backed_up) != day_of(now):
        try:
            backup, done["backed_up"] = back_up(post.home, now, progress=progress), now
        except Fault as fault:
            errors.append(str(fault))
    after = before.model_copy(update={**done, "error": " ".join(dict.fromkeys(errors))})
    with suppress(Fault):  # a full disk has been reported already, or will be by the next write
        write_whole(post.home.path / "nightly.json", after.model_dump_json().encode())
    if after.error:
        raise Fault(after.error)
    return Night(exported, backup)
