"""Reads the value in one cell of a GTFS table."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.exchange.gtfs.numbers import number_in_name, plain_number
from budetojas.station.timetable import LONGEST_RUN

DAY = timedelta(days=1)

_HALF_A_DAY = DAY / 2
_TIME = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
_LINE = re.compile(r"[^\W\d_]+[0-9]{1,2}")


@lru_cache(maxsize=4096)
def read_time(text: str) -> timedelta | None:
    if not text:
        return None
    if match := _TIME.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in match.groups())
        if (offset := timedelta(hours=hours, minutes=minutes, seconds=seconds)) <= LONGEST_RUN:
            return offset
    raise BadInput(_("“{text}” is not a time like 08:05:00.", text=shown(text)))


def is_past_midnight(time: timedelta, previous: timedelta) -> bool:
    """A time that falls back by over half a day is the next day's."""
    return previous - time > _HALF_A_DAY


@lru_cache(maxsize=4096)
def read_date(text: str) -> date:
    if re.fullmatch("[0-9]{8}", text):
        with suppress(ValueError):
            return date.fromisoformat(text)
    raise BadInput(_("“{text}” is not a date like 20261220.", text=shown(text)))


def read_whole(text: str) -> int:
    if text.isascii() and text.isdigit() and len(text) < 20:
        return int(text)
    raise BadInput(_("“{text}” is not a whole number. Use digits only.", text=shown(text)))


def read_switch(text: str, on: str, off: str) -> bool:
    if text not in (on, off):
        raise BadInput(_("“{text}” must be {on} or {off}.", text=shown(text), on=on, off=off))
    return text == on


def train_number(of_trip: str, of_route: str) -> str | None:
    """Words may go with a trip's number, but not with a route's: `S1` is a line and no train."""
    if of_trip == of_route and _LINE.fullmatch(of_trip):
        return None
    return number_in_name(of_trip) or plain_number(of_route)


def not_listed(column: str, value: str, table: str) -> BadInput:
    return BadInput(
        _("{column} “{value}” is not in {file}.", column=column, value=shown(value), file=table)
    )


def listed_twice(column: str, value: str) -> BadInput:
    return BadInput(_("{column} “{value}” is given twice.", column=column, value=shown(value)))
