"""Shows how a list of warnings differs from the register, and takes it in."""

from functools import lru_cache
from pathlib import Path

from budetojas.basics.language import _, language
from budetojas.exchange.imports.warnings_file import WarningList, read_list
from budetojas.post.recording import warning_lists
from budetojas.post.recording.list_words import difference_lines, registered_words
from budetojas.post.recording.warning_lists import Difference
from budetojas.station.book import Book
from budetojas.traffic.warning_words import warning_words
from budetojas.tui.conversation import Done, Heading, Shown, Talk
from budetojas.tui.desk import Desk


def import_list(desk: Desk, talk: Talk) -> Done:
    post = desk.post
    listed = talk.ask(
        _("The file's path"), lambda text: _read(text, post.book), hint="CSV, XLSX, XLS, ODS"
    )
    found = warning_lists.compare(post, listed)
    summary = _(
        "New: {new}. Changed: {changed}. As registered: {same}. Notes on the file: {notes}.",
        new=len(found.new),
        changed=len(found.changed),
        same=found.same,
        notes=len(found.notes),
    )
    lines = difference_lines(found, whole=True)
    preview: list[Shown] = [line if line.startswith(" ") else Heading(line) for line in lines]
    talk.show(summary, *preview)
    lift = _ask_what_ends(talk, found)
    talk.show(summary, *preview)
    question = _("Add {added} and cancel {lifted}?", added=len(found.to_add), lifted=len(lift))
    talk.confirm(question, about=repr((found.to_add, lift)))
    added = len(warning_lists.take(post, listed, lift)[1])
    said = _(
        "Added: {added}. Registered before: {old}.", added=added, old=len(listed.warnings) - added
    )
    return Done(said + (" " + _("Cancelled: {count}.", count=len(lift)) if lift else ""))


def _ask_what_ends(talk: Talk, found: Difference) -> list[int]:
    """Nothing is lifted without the officer's word on that very warning."""
    if not found.awaiting:
        return []
    question = _(
        "In force here, but no longer so in the list: {count}. What now?", count=len(found.awaiting)
    )
    if not talk.choose(question, {True: _("Decide on each…"), False: _("Keep them all in force")}):
        return []
    lift = []
    for old in found.awaiting:
        successors = [change.warning for change in found.changed if old in change.old]
        now_says = [warning_words(warning) for warning in successors] or [
            _("That it is cancelled.") if old in found.cancelled_there else _("Nothing of it.")
        ]
        talk.show(
            Heading(_("In force here")),
            registered_words(old),
            Heading(_("The list says")),
            *now_says,
        )
        question = _("Warning Nr. {number} (entry {entry})", number=old.number, entry=old.entry)
        if talk.choose(question, {False: _("Keep it in force…"), True: _("Cancel it…")}):
            lift.append(old.entry)
    return lift


def _read(text: str, book: Book) -> WarningList:
    """The task runs again after each answer, and the file is read again only if it has changed."""
    path = Path(text.strip().strip("'\"")).expanduser()
    try:
        status = path.stat()
    except (OSError, ValueError):
        return read_list(path, book)  # tells the cause
    return _read_version(path, (status.st_mtime_ns, status.st_size, language()), book)


@lru_cache(maxsize=1)
def _read_version(path: Path, version: object, book: Book) -> WarningList:
    return read_list(path, book)
