"""The calls that trains are planned to make at this station, and the days that they make them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, model_validator

from budetojas.basics.clock import VILNIUS, day_bounds
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train, shown
from budetojas.basics.values import Value
from budetojas.station.holidays import is_holiday

EVERY_DAY = (1, 2, 3, 4, 5, 6, 7)
LONGEST_RUN = timedelta(days=10)


def read_zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        raise BadInput(
            _("“{text}” is not a time zone. Write one like Europe/Vilnius.", text=shown(name))
        ) from None


def _train(text: str) -> str:
    try:
        return read_train(text)
    except BadInput as error:
        raise ValueError(str(error)) from None


Offset = Annotated[timedelta, Field(ge=timedelta(), le=LONGEST_RUN)]


@dataclass(frozen=True)
class Planned:
    """One call on one day. Times are in UTC."""

    train: str
    arrives: datetime | None  # None: it starts here
    departs: datetime | None  # None: it ends here
    came: str | None = None  # a `Section.to`
    went: str | None = None
    track: str | None = None
    passes: bool = False
    stop_before: str = ""  # a feed's adjacent stops, which may lie beyond the neighbours
    stop_after: str = ""

    @property
    def at(self) -> datetime:
        """Its first moment here, which gives its day and its place in the order."""
        moment = self.arrives or self.departs
        assert moment
        return moment


class Call(Value):
    """Its times count from the start of a day that it runs on, and may pass 24 hours."""

    train: Annotated[str, AfterValidator(_train)]
    arrives: Offset | None = None
    departs: Offset | None = None
    came: str | None = None
    went: str | None = None
    track: str | None = None
    passes: bool = False
    stop_before: str = ""
    stop_after: str = ""

    @property
    def at(self) -> timedelta:
        return (self.departs if self.arrives is None else self.arrives) or timedelta()

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.arrives is None and self.departs is None:
            raise ValueError("a call needs an arrival or a departure")
        if self.departs is not None and self.departs < self.at:
            raise ValueError("a call cannot depart before it arrives")
        return self


class Calendar(Value):
    weekdays: tuple[int, ...] = EVERY_DAY  # Monday is 1
    first: date | None = None
    last: date | None = None
    added: tuple[date, ...] = ()
    removed: tuple[date, ...] = ()
    on_holidays: bool | None = None  # whether it runs on public holidays; None goes by the weekday

    def runs(self, day: date) -> bool:
        by_holiday = self.on_holidays is not None and is_holiday(day)
        is_its_day = self.on_holidays if by_holiday else day.isoweekday() in self.weekdays
        regular = bool(is_its_day) and (self.first or day) <= day <= (self.last or day)
        return day in self.added or (regular and day not in self.removed)

    @property
    def span(self) -> tuple[date, date]:
        """It runs on no day outside these. An open end is `date.min` or `date.max`."""
        is_regular = self.weekdays or self.on_holidays
        regular = (self.first or date.min, self.last or date.max) if is_regular else ()
        days = (*regular, *self.added)
        return min(days, default=date.max), max(days, default=date.min)


class Service(Value):
    """The calls that share a calendar."""

    calendar: Calendar
    calls: tuple[Call, ...]


class Timetable(Value):
    format: Literal[1] = 1
    zone: str | None = None  # of a GTFS feed; with none, times are what Vilnius clocks show
    services: tuple[Service, ...] = ()

    @classmethod
    def of(cls, calls: Iterable[tuple[Calendar, Call]], zone: str | None = None) -> Self:
        """A call that is given twice for one calendar counts once."""
        grouped: dict[Calendar, dict[Call, None]] = {}
        for calendar, call in calls:
            grouped.setdefault(calendar, {})[call] = None
        services = (Service(calendar=key, calls=tuple(own)) for key, own in grouped.items())
        return cls(zone=zone, services=tuple(services))

    @classmethod
    def daily(cls, calls: Iterable[Call]) -> Self:
        """Every day alike, as in `Call(train="2341", departs=timedelta(hours=8, minutes=5))`."""
        return cls(services=(Service(calendar=Calendar(), calls=tuple(calls)),))

    @property
    def calls(self) -> list[Call]:
        return [call for service in self.services for call in service.calls]

    @property
    def span(self) -> tuple[date | None, date | None]:
        """The first and last day of its calendars; None for an open end."""
        spans = [service.calendar.span for service in self.services]
        first = min((first for first, _last in spans), default=date.min)
        last = max((last for _first, last in spans), default=date.max)
        open_ends = (date.min, date.max)
        return (None if first in open_ends else first, None if last in open_ends else last)

    def by_train(self) -> dict[str, set[tuple[Calendar, Call]]]:
        trains: dict[str, set[tuple[Calendar, Call]]] = {}
        for service in self.services:
            for call in service.calls:
                trains.setdefault(call.train, set()).add((service.calendar, call))
        return trains

    def on(self, day: date) -> list[Planned]:
        """The calls that begin on a calendar day in Vilnius, in time order."""
        start, end = day_bounds(day)
        found = dict.fromkeys(
            self._planned(service_day, call)
            for service_day, call in self._around(day)
            if start <= self._moment(service_day, call.at) < end
        )
        return sorted(found, key=lambda planned: (planned.at, planned.train))

    def _around(self, day: date) -> Iterator[tuple[date, Call]]:
        """Each call with each day that it runs on and could reach `day` from."""
        for service in self.services:
            longest = max((call.at.days for call in service.calls), default=0)
            for back in range(-1, longest + 2):  # a day more each way, for another time zone
                if service.calendar.runs(service_day := day - timedelta(days=back)):
                    yield from ((service_day, call) for call in service.calls)

    def _moment(self, day: date, offset: timedelta) -> datetime:
        if self.zone is None:  # a skipped time falls an hour later; a repeated one is the first
            return (datetime.combine(day, time(), VILNIUS) + offset).astimezone(UTC)
        noon = datetime.combine(day, time(12), ZoneInfo(self.zone)).astimezone(UTC)
        return noon - timedelta(hours=12) + offset

    def _planned(self, day: date, call: Call) -> Planned:
        arrives, departs = (
            None if offset is None else self._moment(day, offset)
            for offset in (call.arrives, call.departs)
        )
        return Planned(
            train=call.train,
            arrives=arrives,
            departs=max(arrives, departs) if arrives and departs else departs,  # the skipped hour
            came=call.came,
            went=call.went,
            track=call.track,
            passes=call.passes,
            stop_before=call.stop_before,
            stop_after=call.stop_after,
        )

    @model_validator(mode="after")
    def _has_a_real_zone(self) -> Self:
        try:
            read_zone(self.zone or VILNIUS.key)
        except BadInput as error:
            raise ValueError(str(error)) from None
        return self
