"""Reads the days on which a train runs: from words, from a column for each day, or from dates."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from budetojas.basics.clock import day_of
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown, unaccented
from budetojas.exchange.imports.timetable_cells import read_weekdays, weekday_named
from budetojas.exchange.imports.timetable_columns import DAY_KEYS
from budetojas.exchange.tables.cells import as_typed, is_blank, read_end
from budetojas.exchange.tables.dates import read_date_time
from budetojas.exchange.tables.row import Row
from budetojas.station.timetable import EVERY_DAY, Calendar

LONGEST_BREAK = 100  # days in one run of dates

_HOLIDAYS = re.compile(
    r"(?:,| ir| bei| and|\+|,? per)? ?\b"
    r"(?:(?:valstybin\w+ )?sven(?:c|t)\w+|(?:public )?holidays)"
    r"(?: d(?:ien\w+|\.))?"
)
_WORKING_DAYS = re.compile(r"darbo d(ien\w+|\.)?|d\. ?d\.?|working days")
_DAYS_OFF = re.compile(r"(poilsio|ne ?darbo) d(ien\w+|\.)")
_MARKS = {"x", "+", "1", "t", "taip", "yes", "y", "true", "tiesa", "v", "✓", "✔", "•", "●", "*"}
_NO_MARKS = {"0", "n", "ne", "no", "false", "netiesa", ".", "·"}


@dataclass(frozen=True)
class Days:
    weekdays: tuple[int, ...] = EVERY_DAY
    on_holidays: bool | None = None


_MARKED = {key: Days((number,)) for number, key in enumerate(DAY_KEYS, 1)} | {
    "workdays": Days((1, 2, 3, 4, 5), on_holidays=False),
    "weekends": Days((6, 7)),
    "holidays": Days((), on_holidays=True),
}


def read_days(text: str) -> Days:
    """`darbo dienomis` leaves the public holidays out, and `poilsio dienomis` takes them in."""
    words = re.sub(r"^(kursuoja )?(tik )?", "", unaccented(text))
    if not re.search("[a-z]", words):
        return Days(read_weekdays(text if words == unaccented(text) else words or text))
    usual, *excepted = (
        part.strip(" ,()") for part in re.split("isskyrus|except", words, maxsplit=1)
    )
    days = _named(usual or "kasdien", text)
    if not excepted:
        return days
    off = _named(excepted[0], text)
    weekdays = tuple(day for day in days.weekdays if day not in off.weekdays)
    return Days(weekdays, False if off.on_holidays else days.on_holidays)


def _named(words: str, text: str) -> Days:
    rest = _HOLIDAYS.sub("", words).strip(" ,")
    with_holidays = True if rest != words else None
    if with_holidays and not rest:
        return Days((), on_holidays=True)
    if _WORKING_DAYS.fullmatch(rest):
        return Days((1, 2, 3, 4, 5), on_holidays=bool(with_holidays))
    if _DAYS_OFF.fullmatch(rest) or rest == "poilsio":
        return Days((6, 7), on_holidays=True)
    if more := re.fullmatch(rf"(?:{_WORKING_DAYS.pattern}),? (?:ir |bei )?(?P<days>.+)", rest):
        weekdays = {1, 2, 3, 4, 5, *_named(more["days"], text).weekdays}
        return Days(tuple(sorted(weekdays)), on_holidays=bool(with_holidays))
    rest = {"s, s": "6,7", "s,s": "6,7"}.get(rest, re.sub(r"^p, ?a, ?t, ?k, ?pn?\b", "1-5", rest))
    try:
        return Days(read_weekdays(rest.removeprefix("ir ") or ","), with_holidays)
    except BadInput:
        return Days(read_weekdays(text))  # so that the message quotes what was written


def read_calendar(row: Row) -> Calendar:
    first, last = row.read("valid_from", _first_day), row.read("valid_until", _last_day)
    if first and last and last < first:
        row.refuse("valid_until", _("The end is before the start. Check both."))
    dates, removed = row.read("date", _dates) or (), row.read("not_on", _days_off)
    days = _days(row) or Days(() if dates else EVERY_DAY)
    if dates and days.weekdays and row.has("date"):
        row.refuse("date", _("The row has both dates and days. Give each a row of its own."))
    off = removed if isinstance(removed, Days) else Days(())
    return Calendar(
        weekdays=tuple(day for day in days.weekdays if day not in off.weekdays),
        on_holidays=False if off.on_holidays else days.on_holidays,
        first=first,
        last=last,
        added=dates,
        removed=removed if isinstance(removed, tuple) else (),
    )


def _days(row: Row) -> Days | None:
    """None where the row does not say."""
    in_words = None if is_blank(row.text("days")) else row.read("days", read_days)
    columns = [key for key in _MARKED if row.has(key)]
    marked = [_MARKED[key] for key in columns if row.read(key, partial(_is_marked, key))]
    if not marked:
        if not in_words and set(columns) - {"holidays"} and not row.text("date"):
            row.refuse(columns[0], _("No day is marked. Mark each day that the train runs."))
        return _but_holidays(row, in_words)
    weekdays = tuple(sorted({day for each in marked for day in each.weekdays}))
    if columns == ["holidays"]:
        return Days((in_words or Days()).weekdays, on_holidays=True)
    if row.at(row.header.places.get("days")) and in_words and in_words.weekdays != weekdays:
        row.refuse("days", _("The marked days are others. Put one of the two right."))
    if row.has("holidays"):
        return Days(weekdays, on_holidays=_MARKED["holidays"] in marked)
    on_workdays = _MARKED["workdays"] in marked
    if row.has("workdays") and row.has("weekends"):  # every day is one or the other
        return Days(weekdays, None if len(weekdays) == 7 else not on_workdays)
    return Days(weekdays, False if on_workdays else (in_words or Days()).on_holidays)


def _but_holidays(row: Row, days: Days | None) -> Days | None:
    says_no = unaccented(row.text("holidays")) in _NO_MARKS
    return Days((days or Days()).weekdays, on_holidays=False) if says_no else days


def _is_marked(key: str, text: str) -> bool:
    mark = unaccented(as_typed(text))
    if is_blank(text) or mark in _NO_MARKS:
        return False
    if mark in _MARKS or (weekday_named(text),) == _MARKED[key].weekdays:
        return True
    raise BadInput(_("“{text}” is not a mark. Write x, or leave it empty.", text=shown(text)))


def _first_day(text: str) -> date | None:
    return None if is_blank(text) else day_of(read_date_time(text))


def _last_day(text: str) -> date | None:
    return _first_day(text) if read_end(text) else None


def _dates(text: str) -> tuple[date, ...]:
    days: set[date] = set()
    for part in re.split(r"[;\n]|, | ir ", text):
        ends = [day for day in map(_first_day, re.split(r" [-–—] |[–—]", part, maxsplit=1)) if day]
        if ends and not 0 <= (ends[-1] - ends[0]).days <= LONGEST_BREAK:
            raise BadInput(
                _(
                    "“{text}” is no run of up to {most} days. Check both dates.",
                    text=shown(part),
                    most=LONGEST_BREAK,
                )
            )
        if ends:
            days.update(ends[0] + timedelta(days=n) for n in range((ends[-1] - ends[0]).days + 1))
    return tuple(sorted(days))


def _days_off(text: str) -> tuple[date, ...] | Days:
    if is_blank(text) or fold(text) == "ne" or re.search("[0-9]{4}[-./ ]|[-./][0-9]{4}", text):
        return () if fold(text) == "ne" else _dates(text)
    return read_days(text)
