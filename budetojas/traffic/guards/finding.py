"""What a guard looks at, and what it finds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Book, Section
from budetojas.traffic.alarms import Alarm, alarms
from budetojas.traffic.events import Entry, Event, MainTrack
from budetojas.traffic.journey import Journey
from budetojas.traffic.line.news import NO_NEWS, LineNews, Offer
from budetojas.traffic.main_track_state import MainTrackState, means_of
from budetojas.traffic.names import WorkedBy
from budetojas.traffic.replay import apply
from budetojas.traffic.state import State

_NEXT = 2**62  # stands for the id of an entry that is only being tried
_OFFERED = 2**61  # and from here on, for those of offers


@dataclass(frozen=True)
class Reminder:
    """Something to confirm. A routine one comes with every such movement."""

    clause: str
    message: str
    routine: bool = False

    def __str__(self) -> str:
        return f"{self.message} ({self.clause})"


Findings = Iterator[Objection | Reminder]


@dataclass(frozen=True)
class Review:
    objections: tuple[Objection, ...] = ()
    reminders: tuple[Reminder, ...] = ()

    @classmethod
    def of(cls, findings: Findings) -> "Review":
        found = list(dict.fromkeys(findings))
        return cls(
            tuple(finding for finding in found if isinstance(finding, Objection)),
            tuple(finding for finding in found if isinstance(finding, Reminder)),
        )


@dataclass(frozen=True)
class Snapshot:
    book: Book
    state: State
    now: datetime
    happened: datetime | None = None  # when the event under review took place, if not now
    line: LineNews = NO_NEWS

    @property
    def moment(self) -> datetime:
        return self.happened or self.now

    def alarms(self) -> list[Alarm]:
        own = alarms(self.book, self.state, self.now)
        return [*own, *self._foreseen(own), *(each.alarm for each in self.line.disputes)]

    def _foreseen(self, own: list[Alarm]) -> Iterator[Alarm]:
        """Those that the neighbours' word would raise. They do not wait for it to be accepted."""
        offers = self.line.offers
        if not any(offer.binds for offer in offers):
            return
        undoing = {offer.station for offer in offers if offer.strikes}  # which cannot be tried
        raised = self.with_word(each for each in offers if each.station not in undoing).alarms()
        for alarm in raised:
            if not any(alarm == old or (alarm.entry and alarm.entry == old.entry) for old in own):
                message = _("{alarm} This is by word that waits (Ctrl+L).", alarm=alarm.message)
                is_ours = alarm.entry and alarm.entry < _OFFERED
                yield replace(alarm, message=message, entry=alarm.entry if is_ours else None)

    def with_word(self, offers: Iterable[Offer]) -> "Snapshot":
        """How things would stand if these were accepted."""
        words = [(offer.at, offer.event) for offer in offers if offer.event]
        return replace(self._with(words, _OFFERED), happened=self.happened)

    def after(self, event: Event) -> "Snapshot":
        """How things would stand if the event were entered."""
        return self._with([(self.moment, event)], _NEXT)

    def _with(self, events: Iterable[tuple[datetime, Event]], first: int) -> "Snapshot":
        state = self.state.copy()
        for id_, (at, event) in enumerate(events, first):
            apply(state, Entry.model_construct(id=id_, at=at, entered=self.now, event=event))
        return Snapshot(self.book, state, self.now)

    def journey(self, train: str, way: MainTrack) -> Journey:
        return Journey.of(self.book, self.state, self.at(way)[0], way, train)

    def means_then(self, way: MainTrack) -> WorkedBy:
        """How the track was worked when the event took place."""
        section, road = self.at(way)
        return means_of(road.working_at(self.happened) if self.happened else road.working, section)

    def at(self, way: MainTrack) -> tuple[Section, MainTrackState]:
        return self.book.section(way.neighbour, way.gauge), self.state.road(way)

    def roads(self) -> Iterator[tuple[Section, MainTrackState]]:
        for section in self.book.sections:
            for road in self.state.roads_of(section):
                yield section, road


def is_wrong_track(section: Section, way: MainTrack, *, outward: bool) -> bool:
    return way.road != section.road(outward=outward)


def needs_consent(section: Section, way: MainTrack, *, outward: bool) -> bool:
    """Under telephone working: on a single line and on the wrong track (TNN 18.3.1)."""
    return section.line == "single" or is_wrong_track(section, way, outward=outward)
