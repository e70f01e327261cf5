"""Turns the rows of one trip into its calls at this station."""

import sys
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from datetime import timedelta
from itertools import groupby, pairwise

from budetojas.basics.user_input import shown
from budetojas.exchange.gtfs import report
from budetojas.exchange.gtfs.sides import Onward
from budetojas.exchange.gtfs.stops import Stops
from budetojas.exchange.gtfs.trips import Trip, Visit
from budetojas.exchange.gtfs.values import DAY, is_past_midnight
from budetojas.station.timetable import LONGEST_RUN


@dataclass(frozen=True, slots=True)
class Calling:
    """A trip at this station, with its stops on either side. Copies of a trip compare equal."""

    trip: Trip = field(compare=False)  # without its visits
    arrives: timedelta | None  # None: it starts here
    departs: timedelta | None  # None: it ends here
    before: Onward
    after: Onward
    platforms: tuple[str, str]  # of the arrival and of the departure
    closed: bool  # no one gets on or off
    flaw: str | None = field(default=None, compare=False)  # why it cannot be taken
    remark: str | None = field(default=None, compare=False)  # what was assumed of its times

    @property
    def at(self) -> timedelta:
        return (self.departs if self.arrives is None else self.arrives) or timedelta()


def callings_of(trip: Trip, stops: Stops, here: Container[str]) -> Iterator[Calling]:
    """Rows at this station that follow one another are one call."""
    visits = list(_over_midnight(trip.visits))
    names = [sys.intern(shown(stops.station(visit.stop).name)) for visit in visits]
    runs = groupby(range(len(visits)), lambda place: visits[place].stop.id in here)
    stays = [list(places) for is_here, places in runs if is_here]
    light = replace(trip, visits=[])
    for index, stay in enumerate(stays):
        first, past = stay[0], stay[-1] + 1
        # Of a run that leaves and comes back, only the nearer half tells the side.
        start = (stays[index - 1][-1] + first + 1) // 2 if index else 0
        end = (stays[index + 1][0] + past + 1) // 2 if index + 1 < len(stays) else None
        before, after = tuple(names[start:first][::-1]), tuple(names[past:end])
        own = visits[first:past]
        times = _times(own)
        yield Calling(
            trip=light,
            arrives=times[0] if times and before else None,
            departs=times[-1] if times and (after or not before) else None,
            before=before,
            after=after,
            platforms=(own[0].stop.platform, own[-1].stop.platform),
            closed=all(visit.closed for visit in own),
            flaw=_flaw(times, only_here=len(own) == len(visits) > 1),
            remark=_remark(trip.visits, visits, first, past),
        )


def _over_midnight(visits: list[Visit]) -> Iterator[Visit]:
    """GTFS counts on past 24:00, but some feeds start again from 00:00."""
    last = timedelta()
    for visit in visits:
        times = []
        for time in (visit.arrives, visit.departs):
            if time is not None:
                while is_past_midnight(time, last) and time + DAY <= LONGEST_RUN:
                    time += DAY
                last = time
            times.append(time)
        yield Visit(visit.stop, times[0], times[1], visit.closed)


def _times(visits: list[Visit]) -> list[timedelta]:
    return [time for visit in visits for time in (visit.arrives, visit.departs) if time is not None]


def _flaw(times: list[timedelta], only_here: bool) -> str | None:
    if not times:
        return report.NO_TIME
    if times[-1] < times[0]:
        return report.LEAVES_FIRST
    return report.ONLY_HERE if only_here else None


def _remark(written: list[Visit], read: list[Visit], first: int, past: int) -> str | None:
    if written[first:past] != read[first:past]:
        return report.NEXT_DAY
    times = [*_times(read[:first])[-1:], *_times(read[first:past]), *_times(read[past:])[:1]]
    return report.BACKWARDS if any(later < time for time, later in pairwise(times)) else None
