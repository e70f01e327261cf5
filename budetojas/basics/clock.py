"""Time is stored in UTC and shown in Europe/Vilnius."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _

VILNIUS = ZoneInfo("Europe/Vilnius")
YEARS = range(2000, 2100)  # the blanks print "20__"
CLOCK_SLACK = timedelta(minutes=1)
A_LITTLE_AHEAD = timedelta(hours=2)
NEAR = timedelta(hours=18)  # so near, a time of day needs no date

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def local(moment: datetime) -> datetime:
    return moment.astimezone(VILNIUS)


def day_of(moment: datetime) -> date:
    return local(moment).date()


def hhmm(moment: datetime) -> str:
    there = local(moment)
    return f"{there.hour:02}:{there.minute:02}"


def day_and_time(moment: datetime) -> str:
    return f"{local(moment):%Y-%m-%d %H:%M}"


def day_bounds(day: date) -> tuple[datetime, datetime]:
    """The start of a local day and of the next, which may be 23 or 25 hours apart."""
    start, end = (datetime.combine(day + timedelta(days=n), time(), VILNIUS) for n in (0, 1))
    return start.astimezone(UTC), end.astimezone(UTC)


def read_day(text: str) -> date:
    try:
        day = date.fromisoformat(re.sub(r"[./ ]", "-", text.strip()))
    except ValueError:
        day = date.min
    if day.year not in YEARS:
        raise BadInput(_("“{text}” is not a date. Write it like 2026-12-20.", text=text))
    return day


def read_clock_time(text: str) -> time | None:
    """`14:05` or `14.05` as a time of day; None if the text has another shape."""
    match = re.fullmatch(r"([0-9]{1,2})[:.]([0-9]{2})", text.strip())
    if not match:
        return None
    try:
        return time(int(match[1]), int(match[2]))
    except ValueError:
        raise BadInput(
            _("There is no time {text}. Write one from 00:00 to 23:59.", text=text)
        ) from None


def read_past(text: str, now: datetime) -> datetime:
    """When something happened: an ISO date and time, or `HH:MM` for the latest such time."""
    if (clock_time := read_clock_time(text)) is not None:
        days = (day_of(now) - timedelta(days=back) for back in range(3))
        moments = (m for day in days for m in _instants(datetime.combine(day, clock_time)))
        return max(moment for moment in moments if moment <= now)
    moment = read_moment(text)
    if moment > now + CLOCK_SLACK:
        raise BadInput(_("{text} is in the future. Record the actual time.", text=text))
    return moment


def read_happened(text: str, now: datetime, near: datetime | None = None) -> datetime:
    """As `read_past`, but `HH:MM` a little ahead of the clock is a slip, and not yesterday's.

    With `near`, the time of an entry that is being corrected, `HH:MM` is on the nearest day.
    """
    clock_time = read_clock_time(text)
    if clock_time is None:
        return read_past(text, now)
    if near and f"{clock_time:%H:%M}" == hhmm(near):
        return near
    moment = read_past(text, near + timedelta(hours=12) if near else now)
    if not near and moment < now - timedelta(hours=12):
        coming = read_coming(text, now)
        moment = coming if coming - now <= A_LITTLE_AHEAD else moment
    if moment > now + CLOCK_SLACK:
        raise BadInput(
            _(
                "{text} is ahead of the clock, which shows {now}. Check the time or, if it was "
                "yesterday, write {yesterday}.",
                text=text.strip(),
                now=hhmm(now),
                yesterday=f"{day_of(moment) - timedelta(days=1)}T{clock_time:%H:%M}",
            )
        )
    return min(moment, now)


def read_coming(text: str, now: datetime) -> datetime:
    """The next time that the clocks show `HH:MM`."""
    clock_time = read_clock_time(text)
    if clock_time is None:
        raise BadInput(_("“{text}” is not a time. Write it like 14:05.", text=text))
    days = (day_of(now) + timedelta(days=ahead) for ahead in range(3))
    moments = (m for day in days for m in _instants(datetime.combine(day, clock_time)))
    return min(moment for moment in moments if moment > now)


def read_moment(text: str) -> datetime:
    """An ISO date and time. Without an offset it is Vilnius time."""
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        moment = None
    if moment is None or moment.year not in YEARS or ":" not in text:
        raise BadInput(
            _("“{text}” is not a time. Write it like 14:05 or 2026-12-20T14:05.", text=text)
        )
    return in_utc(moment.replace(microsecond=0))


def in_utc(moment: datetime) -> datetime:
    """Takes a naive time as Vilnius time, and refuses one that the clock change blurs."""
    if moment.tzinfo:
        return moment.astimezone(UTC)
    instants = _instants(moment)
    text = f"{moment:%Y-%m-%dT%H:%M}"
    if not instants:
        raise BadInput(_("The clocks skip {text} in spring. Check the time.", text=text))
    if len(instants) > 1:
        raise BadInput(
            _("{text} comes twice as the clocks go back. Add +03:00 or +02:00.", text=text)
        )
    return instants.pop()


def _instants(wall: datetime) -> set[datetime]:
    """The instants at which Vilnius clocks show `wall`: none, one or two."""
    both = {wall.replace(tzinfo=VILNIUS, fold=fold).astimezone(UTC) for fold in (0, 1)}
    return {moment for moment in both if local(moment).replace(tzinfo=None) == wall}
