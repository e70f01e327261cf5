"""Makes one call of a trip that ends here and a trip that takes its train on."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from itertools import product
from typing import NamedTuple

from budetojas.exchange.gtfs import limits
from budetojas.exchange.gtfs.callings import Calling
from budetojas.exchange.gtfs.days import common, count_dates, shifted, without
from budetojas.exchange.gtfs.values import DAY
from budetojas.station.timetable import LONGEST_RUN, Calendar

LONGEST_WAIT = timedelta(hours=3)

_Days = dict[Calling, list[Calendar]]


class Dated(NamedTuple):
    train: str
    calendar: Calendar
    calling: Calling


class _Work:
    """Keeps the comparing and the cutting of calendars within the limits."""

    def __init__(self) -> None:
        self.pairs = limits.Tally(limits.PAIRS)
        self._parts = limits.Tally(limits.CALLS)
        self._dates = limits.Tally(limits.DATES)

    def take_away(self, calendars: list[Calendar], days: Calendar) -> None:
        self.pairs.add(len(calendars))
        rest: list[Calendar] = []
        for calendar in calendars:
            parts = without(calendar, days) if common(calendar, days) else [calendar]
            self._parts.add(max(0, len(parts) - 1))
            self._dates.add(max(0, sum(map(count_dates, parts)) - count_dates(calendar)))
            rest += parts
        calendars[:] = rest


def wait_between(arriving: Calling, departing: Calling) -> timedelta | None:
    """How long the train would stand here, or None if these cannot be halves of one call."""
    if arriving.departs is not None or departing.arrives is not None:
        return None
    wait = (departing.at - arriving.at) % DAY
    return wait if wait <= LONGEST_WAIT and arriving.at + wait <= LONGEST_RUN else None


def joined(calls: list[Dated]) -> Iterator[Dated]:
    """On a day on which only one half runs, that half stays as it is."""
    ending = {call.train for call in calls if call.calling.departs is None}
    both = ending & {call.train for call in calls if call.calling.arrives is None}
    halves: dict[str, list[Dated]] = defaultdict(list)
    for call in calls:
        if call.train in both and None in (call.calling.arrives, call.calling.departs):
            halves[call.train].append(call)
        else:
            yield call
    work = _Work()
    for train, own in halves.items():
        arrivals: _Days = defaultdict(list)
        departures: _Days = defaultdict(list)
        for _train, calendar, calling in own:
            (arrivals if calling.departs is None else departures)[calling].append(calendar)
        yield from _of_train(train, arrivals, departures, work)


def _of_train(train: str, arrivals: _Days, departures: _Days, work: _Work) -> Iterator[Dated]:
    """A departure takes on the last arrival before it."""
    for arriving in sorted(arrivals, key=lambda calling: calling.at, reverse=True):
        work.pairs.add(len(departures))
        waits = {d: wait for d in departures if (wait := wait_between(arriving, d)) is not None}
        for departing in sorted(waits, key=waits.__getitem__):
            departs = arriving.at + waits[departing]
            later = (departs - departing.at).days  # by which the departure's service day follows
            whole = _whole(arriving, departing, departs)
            coming, going = arrivals[arriving], departures[departing]
            work.pairs.add(len(coming) * len(going))
            for one, other in product(coming, going):
                if shared := common(one, shifted(other, -later)):
                    yield Dated(train, shared, whole)
                    work.take_away(coming, shared)
                    work.take_away(going, shifted(shared, later))
        yield from (Dated(train, calendar, arriving) for calendar in arrivals.pop(arriving))
    for departing, calendars in departures.items():
        yield from (Dated(train, calendar, departing) for calendar in calendars)


def _whole(arriving: Calling, departing: Calling, departs: timedelta) -> Calling:
    return replace(
        arriving,
        departs=departs,
        after=departing.after,
        platforms=(arriving.platforms[0], departing.platforms[1]),
        closed=False,
    )
