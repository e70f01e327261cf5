"""The text of a stored number, which its format may make a date, a time or a percentage."""

import re
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from budetojas.exchange.sheets.sheet import Fraction, Unreadable

EPOCH_1900 = datetime.fromisoformat("1899-12-30")
EPOCH_1904 = datetime.fromisoformat("1904-01-01")

Kind = Literal["number", "percent", "date", "moment", "time", "duration"]


class NumberFormat(NamedTuple):
    kind: Kind = "number"
    decimals: int = 0

    @property
    def counts_days(self) -> bool:
        return self.kind not in ("number", "percent")


class Style(NamedTuple):
    format: NumberFormat = NumberFormat()
    struck: bool = False


BUILT_IN_FORMATS = {  # those of Excel that differ from a whole number, by their number
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), NumberFormat("number", 2)),
    **dict.fromkeys((9, 10), NumberFormat("percent")),
    **dict.fromkeys((14, 15, 16, 17), NumberFormat("date")),
    **dict.fromkeys((18, 19, 20, 21, 45, 47), NumberFormat("time")),
    22: NumberFormat("moment"),
    46: NumberFormat("duration"),
}

_LONGEST_CODE = 1000
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:hh?|mm?|ss?)\])[^\]]*\]')
_ISO_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_DAY = timedelta(days=1)
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900


def read_format(code: str) -> NumberFormat:
    """From a code such as `yyyy-mm-dd` or `0.00 "km"`, by its part for positive numbers."""
    code = _LITERAL.sub("", code[:_LONGEST_CODE].lower()).partition(";")[0]
    if re.search(r"\[[hms]", code):
        return NumberFormat("duration")
    if re.search("[dy]", code):
        return NumberFormat("moment" if re.search("[hs]", code) else "date")
    if re.search("[hms]", code):
        return NumberFormat("time")
    if "%" in code:
        return NumberFormat("percent")
    zeros = re.search(r"\.(0++)(?![#?]*e[+-])", code)
    return NumberFormat("number", len(zeros[1]) if zeros else 0)


def number_text(value: float, format: NumberFormat, epoch: datetime) -> str:
    if format.counts_days:
        try:
            return _days_text(value, format.kind, epoch)
        except (OverflowError, ValueError):
            return Unreadable("#VALUE!")
    if format.kind == "percent":
        return f"{value * 100:.12g}%"
    if isinstance(value, int) or (value.is_integer() and abs(value) < 1e15):
        return Fraction(int(value), format.decimals) if format.decimals else str(int(value))
    return Fraction(f"{value:.12g}", format.decimals)  # without the noise of binary arithmetic


def iso_text(stored: str, format: NumberFormat, epoch: datetime) -> str:
    """A date, time or duration that is stored in ISO 8601. Without a format, it shows whole."""
    kind: Kind
    if duration := _ISO_DURATION.fullmatch(stored):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        days += (hours * 3600 + minutes * 60 + seconds) / _DAY.total_seconds()
        value, kind = -days if duration[1] else days, "duration"
    else:
        whole = f"{epoch.date()}T{stored}" if stored[2:3] == ":" else stored
        try:
            value = (datetime.fromisoformat(whole).replace(tzinfo=None) - epoch) / _DAY
        except ValueError:
            return Unreadable(stored)
        kind = "moment" if ":" in stored else "date"
    return number_text(value, format if format.counts_days else NumberFormat(kind), epoch)


def _days_text(days: float, kind: Kind, epoch: datetime) -> str:
    """The first two days are a time of day, which in a timetable may be past 24:00."""
    seconds = (round(days * _DAY.total_seconds() * 1000) + 500) // 1000
    if kind == "duration" or 0 <= days < (_FALSE_LEAP_DAY if kind == "time" else 2):
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    moment = epoch + timedelta(epoch == EPOCH_1900 and 0 < days < _FALSE_LEAP_DAY, seconds)
    return str(moment.date() if kind == "date" and not seconds % _DAY.total_seconds() else moment)
