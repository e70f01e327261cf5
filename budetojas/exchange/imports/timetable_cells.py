"""Reads the times and the days of the week in a timetable's table."""

import re
import unicodedata
from datetime import timedelta

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown
from budetojas.exchange.sheets.sheet import Fraction
from budetojas.exchange.tables.cells import is_blank
from budetojas.station.timetable import EVERY_DAY

LAST_HOUR = 47

_TIME = re.compile(
    r"(?P<hour>[0-9]{1,2})(?:[:.,]| ?val\.? ?)(?P<minute>[0-5][0-9])"
    r"(?:[:.](?P<second>[0-5][0-9])(?:[.,]0+)?)? ?(?:(?P<half>[ap])\.?m|val|min|h)?\.?"
)
_LIKE_A_DATE = re.compile(r"[0-9]{1,2}[.,/][1-3][0-9]\.?|[1-3][0-9][.,/ ][1-9][0-9]?\.?")
_DAY_NAMES = (
    "i pr pir pirmadienis pirmadieniais pirmadienius pirmadieni mo mon monday mondays",
    "ii an ant antradienis antradieniais antradienius antradieni tu tue tuesday tuesdays",
    "iii tr tre treciadienis treciadieniais treciadienius treciadieni we wed wednesday wednesdays",
    "iv kt ket ketvirtadienis ketvirtadieniais ketvirtadienius ketvirtadieni"
    " th thu thursday thursdays",
    "v pn pen penktadienis penktadieniais penktadienius penktadieni fr fri friday fridays",
    "vi st ses sestadienis sestadieniais sestadienius sestadieni sa sat saturday saturdays",
    "vii sk sek sekmadienis sekmadieniais sekmadienius sekmadieni su sun sunday sundays",
)
_DAYS = {name: n for n, names in enumerate(_DAY_NAMES, 1) for name in (str(n), *names.split())}
_PHRASES = {
    fold(phrase): days
    for phrases, days in (
        ("kasdien, kas dieną, kiekvieną dieną, visomis dienomis, daily, every day", EVERY_DAY),
        ("darbo dienomis, darbo dienos, darbo d., d. d., weekdays, working days", (1, 2, 3, 4, 5)),
        ("savaitgaliais, savaitgaliai, nedarbo dienomis, ne darbo dienomis", (6, 7)),
        ("savaitgalius, savaitgalis, poilsio dienomis, weekends, weekend", (6, 7)),
    )
    for phrase in phrases.split(",")
}


def read_offset(text: str) -> timedelta | None:
    """A time of day. From 24:00 on, it falls on the day after the one that the train runs."""
    if is_blank(text):
        return None
    words = " ".join(text.lower().split())
    if isinstance(text, Fraction) and re.fullmatch(r"[0-9]+(\.[0-9])?", text):
        words = f"{float(text):.2f}"  # typed as 14.10, and stored as 14.1
    if re.fullmatch(r"0[.,][0-9]+", words):  # 0.25 is 06:00 to a spreadsheet
        raise BadInput(
            _(
                "“{text}” may be a spreadsheet's share of a day. "
                "Format the column as times, or write it like 00:25.",
                text=shown(text),
            )
        )
    match = _TIME.fullmatch(words)
    if not match or int(match["hour"]) > (12 if match["half"] else LAST_HOUR):
        raise BadInput(_("“{text}” is not a time. Write it like 14:05.", text=shown(text)))
    hours = int(match["hour"])
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"] == "p")
    return timedelta(hours=hours, minutes=int(match["minute"]), seconds=int(match["second"] or 0))


def read_weekdays(text: str) -> tuple[int, ...]:
    """Monday is 1. An empty cell is every day."""
    if is_blank(text):
        return EVERY_DAY
    if fold(text) in _PHRASES:
        return _PHRASES[fold(text)]
    words = unicodedata.normalize("NFC", text.lower())
    if re.fullmatch("[-1][-2][-3][-4][-5][-6][-7]", words):  # a place for each day: 1-3-5--
        return tuple(int(day) for day in words if day != "-")
    if _LIKE_A_DATE.fullmatch(words):
        raise BadInput(
            _(
                "“{text}” may be a date. Write days like 1,2,4, and a date whole, like "
                "2026-12-24, in a column “Data”.",
                text=shown(text),
            )
        )
    words = re.sub(r"\.?\s*[-‐‑‒–—−]\s*", "-", re.sub(r"(?<=[1-7])[.,]0+$", "", words))
    days: set[int] = set()
    for part in filter(None, re.split(r"[\s,.;/+]|\b(?:ir|and)\b", words)):
        if not (named := _named_days(part)):
            days.clear()
            break
        days.update(named)
    if not days:
        raise BadInput(
            _(
                "“{text}” is not a list of days. Write it like 1-5, 6,7 or kasdien, "
                "in a cell formatted as text.",
                text=shown(text),
            )
        )
    return tuple(sorted(days))


def weekday_named(text: str) -> int:
    """Monday is 1, and any other word 0."""
    return _DAYS.get(fold(text), 0)


def _named_days(part: str) -> list[int]:
    if re.fullmatch("1?2?3?4?5?6?7?", part):
        return [int(digit) for digit in part]
    ends = [_DAYS.get(fold(name), 0) for name in part.split("-")]
    if len(ends) > 2 or not all(ends):
        return []
    first, last = ends[0], ends[-1]
    return [(first - 1 + step) % 7 + 1 for step in range((last - first) % 7 + 1)]
