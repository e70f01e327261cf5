"""Reads a date, with or without a time, in the spellings that offices use."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone

from budetojas.basics.clock import YEARS, in_utc
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown

MONTH_NAMES = (
    "sausio sausis january",
    "vasario vasaris february",
    "kovo kovas march",
    "balandzio balandis april",
    "geguzes geguze may",
    "birzelio birzelis june",
    "liepos liepa july",
    "rugpjucio rugpjutis august",
    "rugsejo rugsejis september",
    "spalio spalis october",
    "lapkricio lapkritis november",
    "gruodzio gruodis december",
)
_LONGEST = 80
_PART = r"([0-9]{1,4}|[^\W\d_]{3,})"
_DATE = re.compile(
    rf"{_PART}(?: ?m\b\.? ?|[-./ ] ?){_PART}(?: m[eė]n\.? |[-./,] ?| )([0-9]{{1,4}})(?![0-9:])"
    r"(?: ?d\b)?\.?"
)
_YEARLESS = re.compile(r"[0-9]{1,2}[-./][0-9]{1,2}\.? [0-9]{1,2}\b")  # the hour is no year
_TIME = re.compile(
    r"(?P<mark>t|,? |,)(?P<hour>[0-9]{1,2})"
    r"(?:(?:[:.]| ?val\.? ?)(?P<minute>[0-9]{2})(?:[:.](?P<second>[0-9]{2})(?:[.,][0-9]+)?)?)?"
    r" ?(?P<unit>val|min|h|[ap]\.?m)?\.?"
    r" ?(?P<zone>z|utc|gmt)? ?"
    r"(?:(?P<sign>[+-])(?P<hours>0[0-9]|1[0-4])(?::?(?P<minutes>[0-5][0-9]))?)?"
)


def read_date_time(text: str, *, end_of_day: bool = False) -> datetime:
    """A moment in UTC. A date alone is the start of that day in Vilnius, or its end."""
    words = re.sub("[‐‑‒–—−]", "-", " ".join(text.lower().split()))
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", words):  # counted from 1900 or from 1904
        raise BadInput(
            _(
                "“{text}” is a spreadsheet's day number. Format the column as dates.",
                text=shown(text),
            )
        )
    written = _DATE.match(words) if len(words) <= _LONGEST else None
    if not written or _YEARLESS.match(words):
        raise _not_a_date(text)
    midnight = datetime.combine(_day(written, text), time())
    if rest := words[written.end() :]:
        return in_utc(_at_time(midnight, rest, text))
    return in_utc(midnight + timedelta(days=end_of_day))


def _day(written: re.Match[str], text: str) -> date:
    """Tries every order that the spelling may stand for, and takes a sole answer only."""
    first, second, third = written.groups()
    orders = [(first, second, third), (third, second, first)]
    if not (first.isdigit() and written.string[len(first)] == "."):  # no one writes 12.20.2026
        orders.append((third, first, second))
    days = sorted({day for order in orders if (day := _real_day(*order))})
    if not days:
        raise _not_a_date(text)
    if len(days) > 1:
        raise BadInput(
            _(
                "“{text}” could be {days}. Write the whole year first, like 2026-12-20.",
                text=shown(text),
                days=_(" or ").join(map(str, days)),
            )
        )
    return days[0]


def _real_day(year: str, month: str, day: str) -> date | None:
    if len(year) in (2, 4) and len(day) <= 2:
        with suppress(ValueError):
            found = date(int(year if len(year) == 4 else "20" + year), _month(month), int(day))
            return found if found.year in YEARS else None
    return None


def _month(text: str) -> int:
    """Its number, from digits, its name or the start of that; 0 if there is no sole one."""
    if text.isdigit():
        return int(text) if len(text) <= 2 else 0
    months = [n for n, names in enumerate(MONTH_NAMES, 1) if f" {fold(text)}" in f" {names}"]
    return months[0] if len(months) == 1 else 0


def _at_time(midnight: datetime, rest: str, text: str) -> datetime:
    clock = _TIME.fullmatch(rest)
    if not clock or not (clock["minute"] or clock["unit"] not in (None, "min")):
        raise _not_a_date(text)
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if (half := (clock["unit"] or "")[:1]) in ("a", "p"):
        if not 1 <= hour <= 12:
            raise _not_a_date(text)
        hour = hour % 12 + 12 * (half == "p")
    since_midnight = timedelta(hours=hour, minutes=minute, seconds=second)
    if max(minute, second) > 59 or since_midnight > timedelta(days=1):
        raise _not_a_date(text)
    if clock["sign"] == "-" and not (clock["mark"] == "t" or clock["second"] or clock["zone"]):
        raise _not_a_date(text)  # 08:00-12:00 is far likelier a span than an offset
    return (midnight + since_midnight).replace(tzinfo=_zone(clock))


def _zone(clock: re.Match[str]) -> timezone | None:
    if not (clock["zone"] or clock["sign"]):
        return None
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    return timezone(-offset if clock["sign"] == "-" else offset)


def _not_a_date(text: str) -> BadInput:
    return BadInput(
        _("“{text}” is not a date and time. Write it like 2026-12-20 08:00.", text=shown(text))
    )
