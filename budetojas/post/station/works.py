"""Works that take a track out of traffic, from the officer's consent to the notice of their end."""

from dataclasses import dataclass, replace
from datetime import datetime

from budetojas.basics.clock import (
    NEAR,
    day_and_time,
    local,
    read_clock_time,
    read_coming,
    read_moment,
)
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_words
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.post.recording.working import read_road, working_change
from budetojas.post.station.records import still_open
from budetojas.station.book import Section, Track
from budetojas.traffic.guards import Reminder
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.station_events import Works, WorksStep

_LIMITS_LIMIT = 200


@dataclass(frozen=True)
class Possession:
    place: Section | Track
    manager: str
    until: datetime
    limits: str = ""
    road: str | None = None  # one main track of a double line
    order: str = ""  # the dispatcher's, which closes the section, if that is not yet entered


def read_until(text: str, start: datetime) -> datetime:
    """`HH:MM` is the next such time after the start, unless it has just passed."""
    is_dated = read_clock_time(text) is None
    until = read_moment(text) if is_dated else read_coming(text, start)
    if not is_dated and until - start > NEAR:
        message = _(
            "{text} has passed. Check the time or, for the next day, write {dated}.",
            text=text.strip(),
            dated=f"{local(until):%Y-%m-%dT%H:%M}",
        )
        raise BadInput(message)
    if until <= start:
        message = _("The works must end after {time}. Check the time.", time=day_and_time(start))
        raise BadInput(message)
    return until


def works_of(post: Post, asked: Possession) -> Works:
    """On a double line they are on the track that is closed, unless another is named."""
    limits = asked.limits.strip() and read_words(asked.limits, _LIMITS_LIMIT)
    works = Works(manager=read_words(asked.manager), limits=limits, until=asked.until)
    if isinstance(section := asked.place, Track):
        if asked.road or asked.order:
            raise BadInput(_("A station track takes no main track or order. Leave them out."))
        return works.model_copy(update={"track": section.name})
    closed = [each.way.road for each in post.state.roads_of(section) if each.restriction("closed")]
    roads = section.roads if asked.order else closed or section.roads
    named = [read_road(section, asked.road)] if asked.road else sorted(roads)
    return works.model_copy(update={"ways": tuple(MainTrack.of(section, name) for name in named)})


def start(post: Post, asked: Possession, remarks: Remarks = NO_REMARKS) -> Recorded:
    """With an order, the section is closed first. Either both are entered, or neither."""
    with post.writing():
        works = works_of(post, asked)
        closing: tuple[Reminder, ...] = ()
        if asked.order and isinstance(asked.place, Section):
            change = working_change(asked.place, "closed", asked.order, asked.road)
            closing = post.record(change, replace(remarks, note="")).reminders
        done = post.record(works, remarks)
    return Recorded(done.entry, (*closing, *done.reminders))


def finish(post: Post, entry: int, by: str, remarks: Remarks = NO_REMARKS) -> Recorded:
    """The notice that they are finished and the track is clear. A section stays closed."""
    with post.writing():
        return post.record(notice(post, entry, by, remarks=remarks), remarks)


def extend(post: Post, entry: int, until: str, by: str, remarks: Remarks = NO_REMARKS) -> Recorded:
    with post.writing():
        end = read_until(until, remarks.at or post.clock())
        return post.record(notice(post, entry, by, end, remarks), remarks)


def notice(
    post: Post, entry: int, by: str, until: datetime | None = None, remarks: Remarks = NO_REMARKS
) -> WorksStep:
    """That they are finished or, with `until`, that they will last longer."""
    works, by = _going_on(post, entry, remarks), read_words(by)
    if until is None:
        return WorksStep(kind="works-finished", entry=entry, works=works, by=by)
    longer = works.model_copy(update={"until": until})
    return WorksStep(kind="works-extended", entry=entry, works=longer, by=by)


def _going_on(post: Post, entry: int, remarks: Remarks) -> Works:
    lacking = _("Entry {entry} is no works that go on.", entry=entry)
    return still_open(post.state.works, entry, remarks, lacking).works
