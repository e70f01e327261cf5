"""Reads the days on which the services of a feed run."""

from collections import defaultdict
from collections.abc import Container
from datetime import date

from budetojas.basics.clock import VILNIUS
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.exchange.gtfs import limits
from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.values import listed_twice, read_date, read_switch
from budetojas.station.timetable import Calendar, read_zone

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NEVER = Calendar(weekdays=())


def read_feed_zone(feed: Feed) -> str:
    zones: set[str] = set()
    if feed.has("agency.txt"):
        with feed.rows("agency.txt", ("agency_timezone",)) as rows:
            for (name,) in rows:
                zones.add(read_zone(name))
                if len(zones) > 1:
                    raise BadInput(_("All agencies of a feed must have one time zone."))
    return zones.pop() if zones else VILNIUS.key


def read_calendars(feed: Feed, services: Container[str]) -> dict[str, Calendar]:
    """Those of `services` that the feed defines. Either table may be absent, but not both."""
    has_dates = feed.has("calendar_dates.txt")
    calendars = _weekly(feed, services) if feed.has("calendar.txt") or not has_dates else {}
    for service, days in (_exceptions(feed, services) if has_dates else {}).items():
        exceptions = {
            "added": tuple(sorted(day for day, runs in days.items() if runs)),
            "removed": tuple(sorted(day for day, runs in days.items() if not runs)),
        }
        calendars[service] = calendars.get(service, _NEVER).model_copy(update=exceptions)
    return calendars


def _weekly(feed: Feed, services: Container[str]) -> dict[str, Calendar]:
    calendars: dict[str, Calendar] = {}
    with feed.rows("calendar.txt", ("service_id", "start_date", "end_date", *_WEEK)) as rows:
        for service, start, end, *week in rows:
            weekdays = tuple(n for n, runs in enumerate(week, 1) if read_switch(runs, "1", "0"))
            first, last = read_date(start), read_date(end)
            if service in services:
                if last < first:
                    raise BadInput(_("The end is before the start. Check both."))
                calendar = Calendar(weekdays=weekdays, first=first, last=last)
                if calendars.setdefault(service, calendar) != calendar:
                    raise listed_twice("service_id", service)
    return calendars


def _exceptions(feed: Feed, services: Container[str]) -> dict[str, dict[date, bool]]:
    exceptions: dict[str, dict[date, bool]] = defaultdict(dict)
    kept = limits.Tally(limits.DATES)
    with feed.rows("calendar_dates.txt", ("service_id", "date", "exception_type")) as rows:
        for service, text, kind in rows:
            day, runs = read_date(text), read_switch(kind, "1", "2")
            if service in services:
                kept.add(day not in exceptions[service])
                if exceptions[service].setdefault(day, runs) != runs:
                    raise listed_twice("date", text)
    return exceptions
