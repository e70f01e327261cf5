"""The officer's words for how a list of warnings differs from the register."""

from collections.abc import Iterator

from budetojas.basics.language import _
from budetojas.basics.notes import Note, note_lines
from budetojas.post.recording.warning_lists import Difference
from budetojas.traffic.state import Registered
from budetojas.traffic.warning_words import warning_words


def registered_words(registered: Registered) -> str:
    return f"Nr. {registered.number}  {warning_words(registered.warning)}"


def difference_lines(found: Difference, *, whole: bool = False) -> list[str]:
    """What needs the officer's word comes first. Only the notes on the file are ever cut short."""

    def notes(why: str, warnings: list[Registered]) -> Iterator[Note]:
        for each in warnings:
            cause = _("Replaced or cancelled now") if each.entry in found.lifted else why
            yield Note(cause, _("entry {entry}", entry=each.entry), registered_words(each))

    gone = [registered for registered in found.gone if registered.warning.source]
    typed_in = [registered for registered in found.gone if not registered.warning.source]
    overlaps = _("Overlapped by a changed row, and in force until you replace or cancel it")
    pressing = [
        *(Note(_("Changed"), "", warning_words(change.warning)) for change in found.changed),
        *notes(overlaps, found.overlapped),
        *notes(_("Cancelled in the list, and in force here"), found.cancelled_there),
        *notes(_("Gone from the list, and in force here"), gone),
        *notes(_("Cancelled here, and not added again"), found.cancelled_here),
    ]
    rest = [
        *(Note(_("New"), "", warning_words(warning)) for warning in found.new),
        *notes(_("Not in this list, and in force here"), typed_in),
    ]
    return [
        *note_lines(pressing, whole=True),
        *note_lines(found.notes, whole=whole),
        *note_lines(rest, whole=True),
    ]
