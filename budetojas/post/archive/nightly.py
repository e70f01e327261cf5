"""The night's work: the export, the backup, and clearing out."""

from dataclasses import dataclass
from pathlib import Path

from budetojas.basics.clock import day_of
from budetojas.basics.errors import Fault
from budetojas.journal.audit import Progress
from budetojas.post.archive.backups import back_up
from budetojas.post.archive.exporting import Exported, export_due
from budetojas.post.archive.night_status import save_status, status
from budetojas.post.archive.retention import clear_out
from budetojas.post.archive.traces import drop_trial_note
from budetojas.post.output import outbox
from budetojas.post.post import Post


@dataclass(frozen=True)
class Night:
    exported: list[Exported]
    backup: Path | None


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
    outbox.reconcile(post, every=True)  # what it cannot mend, the desk and each command tell
    if not errors:
        clear_out(post)
        for folder in (post.home.exports(), post.home.backups()):
            drop_trial_note(post.home, post.journal, folder)
    after = before.model_copy(update={**done, "error": " ".join(dict.fromkeys(errors))})
    save_status(post.home, after)
    if after.error:
        raise Fault(after.error)
    return Night(exported, backup)
