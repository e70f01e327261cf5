"""The warnings register: add, import, extend and lift."""

from collections.abc import Sequence
from datetime import datetime

from budetojas.basics.clock import local
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason, read_text, read_train, shown
from budetojas.paper.pdf.fonts import check_printable
from budetojas.post.post import NO_REMARKS, Post, Remarks
from budetojas.rules.causes import warning_causes
from budetojas.traffic.events import Entry, Followup, LineWarning, SpokenWarning
from budetojas.traffic.state import Registered
from budetojas.traffic.warnings import CONDITIONS_LIMIT

_SERIES = "warning/"


def read_conditions(text: str) -> str:
    """They go on a slip, so they must be printable."""
    check_printable([read_text(text, CONDITIONS_LIMIT)])
    return text.strip()


def add(post: Post, warning: LineWarning, remarks: Remarks = NO_REMARKS) -> Entry:
    """Registers a warning under this month's next number."""
    section = post.book.section(warning.way.neighbour, warning.way.gauge)
    low, high = sorted(map(section.check_km, (warning.from_km, warning.to_km)))
    read_conditions(warning.conditions)
    if warning.ends and warning.ends <= warning.starts:
        raise BadInput(_("The warning ends before it starts. Check both times."))
    if warning.cause and ".".join(warning.cause.split(".")[:2]) not in warning_causes():
        causes = ", ".join(warning_causes())
        raise BadInput(
            _("There is no cause “{name}”. Causes: {all}.", name=shown(warning.cause), all=causes)
        )
    with post.writing():
        series = f"{_SERIES}{local(remarks.at or post.clock()):%Y-%m}"
        ordered = warning.model_copy(update={"from_km": low, "to_km": high})
        return post.enter(ordered, remarks, series=series, number=post.journal.next_number(series))


def add_new(post: Post, warnings: Sequence[LineWarning]) -> list[Entry]:
    """All or nothing. One that was ever registered, even if lifted since, is not added again."""

    def gist(warning: LineWarning) -> LineWarning:
        return warning.model_copy(update={"requester": "", "cause": "", "extends": None})

    with post.writing():
        known = {gist(e.event) for e in every(post) if isinstance(e.event, LineWarning)}
        fresh = {gist(warning): warning for warning in warnings if gist(warning) not in known}
        return [add(post, warning) for warning in fresh.values()]


def every(post: Post) -> list[Entry]:
    return [entry for entry in post.journal.in_series(_SERIES) if entry.event.kind == "warning"]


def extend(post: Post, entry: int, ends: datetime | None, remarks: Remarks = NO_REMARKS) -> Entry:
    """A new row, which takes the old one's place."""
    with post.writing():
        old = _in_force(post, entry).warning
        if old.ends is None or (ends and ends <= old.ends):
            raise BadInput(_("That would not make it last longer. To end it sooner, cancel it."))
        return add(post, old.model_copy(update={"ends": ends, "extends": entry}), remarks)


def lift(post: Post, entry: int, reason: str) -> Entry:
    with post.writing():
        subject = str(_in_force(post, entry).number)
        event = Followup(kind="warning-lifted", entry=entry, train="", subject=subject)
        return post.enter(event, Remarks(reason=read_reason(reason)))


def spoken(train: str, text: str) -> SpokenWarning:
    return SpokenWarning(train=read_train(train), text=read_reason(text))


def _in_force(post: Post, entry: int) -> Registered:
    found = post.state.warnings.get(entry)
    if found is None or (found.warning.ends and found.warning.ends <= post.clock()):
        raise BadInput(_("Entry {entry} is no warning in force. Add a new one.", entry=entry))
    return found
