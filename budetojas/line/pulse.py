"""What a post says of itself every few seconds: that it is there, and how its station stands."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated

from pydantic import (
    AfterValidator,
    AwareDatetime,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
)

from budetojas.basics.clock import YEARS
from budetojas.basics.language import language, speaking
from budetojas.basics.values import Value
from budetojas.post.post import Post
from budetojas.station.book import Section
from budetojas.station.parts import Direction, Gauge
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.main_track_state import MainTrackState, Stage
from budetojas.traffic.names import Working
from budetojas.traffic.station_words import works_words

MOST_SECTIONS = 16
MOST_RUNS = 6  # on one main track
MOST_STANDING = 40
MOST_NOTES = 8  # alarms, and as many works
NAME_LENGTH = 60
NOTE_LENGTH = 400


def as_text(text: str, length: int = NAME_LENGTH) -> str:
    """One line that a terminal takes as nothing but letters."""
    plain = "".join(char if char.isprintable() else " " for char in text[:length])
    return plain[:-1] + "…" if len(text) > length else plain


def _in_this_century(moment: datetime) -> datetime:
    if moment.year not in YEARS:
        raise ValueError("year")
    return moment


Name = Annotated[str, AfterValidator(as_text)]
Words = Annotated[str, AfterValidator(lambda text: as_text(text, NOTE_LENGTH))]
Moment = Annotated[AwareDatetime, AfterValidator(_in_this_century)]


class _Told(Value):
    """A later version may tell more."""

    model_config = ConfigDict(extra="ignore")


class Note(_Told):
    """It prints in the language being spoken."""

    lt: Words
    en: Words

    def __str__(self) -> str:
        return self.lt if language() == "lt" else self.en


class ToldRun(_Told):
    train: Name
    outward: bool
    stage: Stage
    since: Moment
    returns: bool = False


class ToldTrack(_Told):
    """A main track."""

    name: Name
    working: Working
    order: Name
    runs: tuple[ToldRun, ...] = Field(max_length=MOST_RUNS)


class ToldSection(_Told):
    to: Name
    gauge: Gauge
    through: tuple[Name, ...] = Field(max_length=MOST_SECTIONS)
    listening: bool
    leaving: Direction
    km: tuple[float, float] | None
    running_time: int = Field(ge=1, le=600)
    tracks: tuple[ToldTrack, ...] = Field(min_length=1, max_length=2)


class Standing(_Told):
    """A train or wagons on a station track."""

    track: Name
    gauge: Gauge
    holds: Name


class Picture(_Told):
    officer: Name
    sections: tuple[ToldSection, ...] = Field(max_length=MOST_SECTIONS)
    standing: tuple[Standing, ...] = Field(max_length=MOST_STANDING)
    works: tuple[Note, ...] = Field(max_length=MOST_NOTES)
    alarms: tuple[Note, ...] = Field(max_length=MOST_NOTES)
    is_cut: bool = False  # the station has more of something than a pulse holds


class Pulse(_Told):
    station: str
    at: AwareDatetime  # by its own clock, its journal then ended at `head`
    head: tuple[int, str]
    picture: Picture | None = None

    @field_validator("picture", mode="wrap")
    @classmethod
    def _if_readable(cls, value: object, read: Callable[[object], Picture]) -> Picture | None:
        """A picture that this version cannot read is unknown, but the post is still there."""
        try:
            return read(value)
        except ValidationError:
            return None


def pulse_of(post: Post) -> Pulse:
    at, head = post.clock(), post.journal.head()
    scene = post.scene()
    return Pulse(station=scene.book.name, at=at, head=head, picture=picture_of(scene))


def picture_of(scene: Snapshot) -> Picture:
    book, state = scene.book, scene.state
    gauges = {track.name: track.gauge for track in book.tracks}
    standing = [
        Standing(track=track, gauge=gauges.get(track, 1520), holds=holds)
        for track, there in state.tracks.items()
        for holds in there
    ]
    alarms = _notes(lambda: [alarm.message for alarm in scene.alarms()])
    works = _notes(lambda: [works_words(each.works, scene.now) for each in state.works.values()])
    sections = book.sections[:MOST_SECTIONS]
    is_cut = (
        len(book.sections) > MOST_SECTIONS
        or len(standing) > MOST_STANDING
        or max(len(alarms), len(works)) > MOST_NOTES
        or any(len(road.claims) > MOST_RUNS for road in state.roads.values())
    )
    return Picture(
        officer=state.officer,
        sections=tuple(_section(section, state.roads_of(section)) for section in sections),
        standing=tuple(standing[:MOST_STANDING]),
        works=tuple(works[:MOST_NOTES]),
        alarms=tuple(alarms[:MOST_NOTES]),
        is_cut=is_cut,
    )


def _notes(words: Callable[[], list[str]]) -> list[Note]:
    with speaking("en"):
        english = words()
    with speaking("lt"):
        lithuanian = words() if english else []
    return [Note(lt=lt, en=en) for lt, en in zip(lithuanian, english, strict=False)]


def _section(section: Section, roads: list[MainTrackState]) -> ToldSection:
    return ToldSection(
        to=section.to,
        gauge=section.gauge,
        through=section.through[:MOST_SECTIONS],
        listening=section.listening,
        leaving=section.leaving,
        km=section.km,
        running_time=section.running_time,
        tracks=tuple(map(_track, roads)),
    )


def _track(road: MainTrackState) -> ToldTrack:
    moving_first = sorted(road.claims, key=lambda claim: claim.stage != "moving")
    runs = (
        ToldRun(train=c.train, outward=c.outward, stage=c.stage, since=c.since, returns=c.returns)
        for c in moving_first[:MOST_RUNS]
    )
    return ToldTrack(name=road.way.road, working=road.working, order=road.order, runs=tuple(runs))
