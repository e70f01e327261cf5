"""Works out the days that two calendars share or do not, without listing every day."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta

from budetojas.station.timetable import Calendar

_DAY = timedelta(days=1)


def count_dates(calendar: Calendar) -> int:
    return len(calendar.added) + len(calendar.removed)


def shifted(calendar: Calendar, days: int) -> Calendar:
    """Each of its days, that many days later."""
    if not days:
        return calendar

    def moved(day: date) -> date:  # a feed may end on 31 December 9999
        return date.fromordinal(min(max(day.toordinal() + days, 1), date.max.toordinal()))

    return Calendar(
        weekdays=tuple(sorted((weekday + days - 1) % 7 + 1 for weekday in calendar.weekdays)),
        first=calendar.first and moved(calendar.first),
        last=calendar.last and moved(calendar.last),
        added=tuple(map(moved, calendar.added)),
        removed=tuple(map(moved, calendar.removed)),
    )


def common(one: Calendar, other: Calendar) -> Calendar | None:
    """None if they share no day."""
    in_one, in_other = _runs(one), _runs(other)
    (first, last), (start, end) = _range(one), _range(other)
    weekdays = set(one.weekdays) & set(other.weekdays)
    days = {day: in_one(day) and in_other(day) for day in _exceptions(one, other)}
    return _calendar(weekdays, max(first, start), min(last, end), days)


def without(one: Calendar, other: Calendar) -> list[Calendar]:
    """The days of one that are not the other's: before its period, during it and after it."""
    in_one, in_other = _runs(one), _runs(other)
    days = {day: in_one(day) and not in_other(day) for day in _exceptions(one, other)}
    (first, last), (start, end) = _range(one), _range(other)
    if not other.weekdays or end < first or last < start:
        parts = [_calendar(one.weekdays, first, last, days)]
    else:
        weekdays = set(one.weekdays) - set(other.weekdays)
        during = {day: runs for day, runs in days.items() if runs or start <= day <= end}
        parts = [_calendar(weekdays, max(first, start), min(last, end), during)]
        never = dict.fromkeys(days, False)  # the part above has those that run
        if first < start:
            parts.append(_calendar(one.weekdays, first, start - _DAY, never))
        if end < last:
            parts.append(_calendar(one.weekdays, end + _DAY, last, never))
    return [part for part in parts if part]


def _range(calendar: Calendar) -> tuple[date, date]:
    return calendar.first or date.min, calendar.last or date.max


def _exceptions(one: Calendar, other: Calendar) -> set[date]:
    return {*one.added, *one.removed, *other.added, *other.removed}


def _runs(calendar: Calendar) -> Callable[[date], bool]:
    """`Calendar.runs`, made quick for many days."""
    exceptions = dict.fromkeys(calendar.removed, False) | dict.fromkeys(calendar.added, True)
    first, last = _range(calendar)
    weekdays = calendar.weekdays
    return lambda day: exceptions.get(day, first <= day <= last and day.isoweekday() in weekdays)


def _calendar(
    weekdays: Iterable[int], first: date, last: date, days: dict[date, bool]
) -> Calendar | None:
    """The weekdays of a period, but for the `days` that say otherwise. None if it never runs."""
    week = tuple(sorted(weekdays))

    def is_regular(day: date) -> bool:
        return first <= day <= last and day.isoweekday() in week

    period = map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1) if week else ())
    if not any(is_regular(day) and days.get(day, True) for day in period):
        added = tuple(sorted(day for day, runs in days.items() if runs))
        return Calendar(weekdays=(), added=added) if added else None
    return Calendar(
        weekdays=week,
        first=first,
        last=last,
        added=tuple(sorted(day for day, runs in days.items() if runs and not is_regular(day))),
        removed=tuple(sorted(day for day, runs in days.items() if not runs and is_regular(day))),
    )
