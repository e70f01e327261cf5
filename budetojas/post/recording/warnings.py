"""The warnings register: add, import, extend and lift."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from budetojas.basics.clock import local
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason, read_text, read_train, read_words, shown
from budetojas.exchange.imports import places
from budetojas.paper.pdf.fonts import check_printable
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.rules.causes import main_clause, warning_causes
from budetojas.station.book import Book
from budetojas.traffic.by_voice import due_by_voice
from budetojas.traffic.events import Entry, Followup, LineWarning, SpokenWarning
from budetojas.traffic.guards import Reminder
from budetojas.traffic.names import same_train
from budetojas.traffic.state import Registered
from budetojas.traffic.warnings import CONDITIONS_LIMIT, lacks_kilometres, speeds, with_watchfulness

_SERIES = "warning/"


def read_conditions(text: str) -> str:
    """They go on a slip, so they must be printable."""
    check_printable([read_text(text, CONDITIONS_LIMIT)])
    return text.strip()


def place_of(
    book: Book, name: str, track: str = "", points: str = "", gauge: int | None = None
) -> dict[str, Any]:
    """The fields that put one warning at a place that the officer has typed."""
    points = points and read_words(points)
    if not name.strip():
        return {"track": track, "points": points}
    found = places.find_places(book, name, gauge)
    if not found:
        raise BadInput(
            _(
                "This post's slips do not reach “{name}”. If they should, list its stations "
                "under `beyond` in the station book.",
                name=shown(name),
            )
        )
    every = [at for place in found for at in places.located(book, place, track, points, gauge)]
    if every[1:]:
        raise BadInput(_("That is several places. Give one track, and the gauge if there are two."))
    if points and "points" not in every[0]:
        raise BadInput(_("Points lie in a station. Name it, like “{name} st.”.", name=book.name))
    return every[0]


def add(post: Post, warning: LineWarning, remarks: Remarks = NO_REMARKS) -> Entry:
    """Registers a warning under this month's next number."""
    warning = checked(post.book, warning)
    with post.writing():
        series = f"{_SERIES}{local(remarks.at or post.clock()):%Y-%m}"
        return post.enter(warning, remarks, series=series, number=post.journal.next_number(series))


def checked(book: Book, warning: LineWarning) -> LineWarning:
    """As it would be registered."""
    warning = with_watchfulness(_placed(book, warning))
    read_conditions(warning.conditions)
    if warning.ends and warning.ends <= warning.starts:
        raise BadInput(_("The warning ends before it starts. Check both times."))
    if warning.cause and main_clause(warning.cause) not in warning_causes():
        causes = ", ".join(warning_causes())
        raise BadInput(
            _("There is no cause “{name}”. Causes: {all}.", name=shown(warning.cause), all=causes)
        )
    return warning


def _placed(book: Book, warning: LineWarning) -> LineWarning:
    """Checks its place against the book, and puts its kilometres in order."""
    kilometres = sorted(km for km in (warning.from_km, warning.to_km) if km is not None)
    if not (warning.way or warning.station or warning.train):
        raise BadInput(_("A warning needs a place or a train. Give one."))
    if len(kilometres) == 1 or lacks_kilometres(with_watchfulness(warning)):
        raise BadInput(_("The warning must say where it starts and ends. Give both kilometres."))
    if not (warning.way or warning.station) and (kilometres or warning.track or warning.points):
        raise BadInput(_("A kilometre, track or points need their section or station. Name it."))
    if warning.train and not (any(speeds(warning)) or warning.conditions.strip() or warning.cause):
        raise BadInput(_("Say what the driver is warned of: a speed, a cause or conditions."))
    check_printable([warning.points, warning.track])
    section = book.section(warning.way.neighbour, warning.way.gauge) if warning.way else None
    for km in kilometres if not warning.beyond else ():
        (section.check_km if section else book.check_station_km)(km)
    if warning.station and warning.track:
        warning = warning.model_copy(update={"track": book.track(warning.track).name})
    return warning.model_copy(update=dict(zip(("from_km", "to_km"), kilometres, strict=False)))


def add_new(post: Post, warnings: Sequence[LineWarning]) -> list[Entry]:
    """All or nothing. One that was ever registered, even if lifted since, is not added again."""
    with post.writing():
        known = {gist(e.event) for e in every(post) if isinstance(e.event, LineWarning)}
        fresh = {gist(warning): warning for warning in warnings if gist(warning) not in known}
        return [add(post, warning) for warning in fresh.values()]


def gist(warning: LineWarning) -> LineWarning:
    """What makes it the same warning, whoever asked for it and however it came."""
    aside = {"requester": "", "cause": "", "extends": None, "source": "", "station": ""}
    return with_watchfulness(warning).model_copy(update=aside)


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


def spoken_of(post: Post, train: str, text: str, entries: Sequence[int]) -> SpokenWarning:
    """It ticks off these warnings. With none, `Post.record` goes by the words."""
    told = spoken(train, text)
    due = due_by_voice(post.book, post.state, post.clock())
    own = {each.entry for each in due if same_train(each.train, told.train)}
    if wrong := [entry for entry in entries if entry not in own]:
        message = _(
            "Entry {entry} is not due to {train} by voice. `station` lists what is.",
            entry=wrong[0],
            train=told.train,
        )
        raise BadInput(message)
    return told.model_copy(update={"about": tuple(entries) or None})


def tell(post: Post, told: SpokenWarning, remarks: Remarks = NO_REMARKS) -> Recorded:
    """Enters it, and reminds of each warning that its driver has still to be given."""
    done = post.record(told, remarks)
    left = [
        Reminder(
            "323/EV 15.5",
            _("Still to be told, as entry {entry}: {what}", entry=due.entry, what=due),
        )
        for due in due_by_voice(post.book, post.state, post.clock())
        if same_train(due.train, told.train)
    ]
    return Recorded(done.entry, (*done.reminders, *left))


def _in_force(post: Post, entry: int) -> Registered:
    found = post.state.warnings.get(entry)
    if later := [r.entry for r in post.state.warnings.values() if r.warning.extends == entry]:
        message = _(
            "Entry {entry} was extended by entry {later}. Use that one.",
            entry=entry,
            later=later[0],
        )
        raise BadInput(message)
    if found is None or (found.warning.ends and found.warning.ends <= post.clock()):
        raise BadInput(_("Entry {entry} is no warning in force. Add a new one.", entry=entry))
    return found
