"""Reads the value in one cell of a GTFS table."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train, shown
from budetojas.station.timetable import LONGEST_RUN

_TIME = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
_CATEGORY = re.compile(r"^[^\W\d_]{1,4}\.? ?(?=[0-9])")  # the IC of "IC 145"


@lru_cache(maxsize=4096)
def read_time(text: str) -> timedelta | None:
    if not text:
        return None
    if match := _TIME.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in match.groups())
        if (offset := timedelta(hours=hours, minutes=minutes, seconds=seconds)) <= LONGEST_RUN:
            return offset
    raise BadInput(_("“{text}” is not a time like 08:05:00.", text=shown(text)))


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
    """Letters may lead a trip's number, but not a route's: `S1` is a line and no train."""
    for text in (_CATEGORY.sub("", of_trip), of_route):
        with suppress(BadInput):
            return read_train(re.sub(" */ *", "/", text))
    return None


def not_listed(column: str, value: str, table: str) -> BadInput:
    return BadInput(
        _("{column} “{value}” is not in {file}.", column=column, value=shown(value), file=table)
    )


def listed_twice(column: str, value: str) -> BadInput:
    return BadInput(_("{column} “{value}” is given twice.", column=column, value=shown(value)))
