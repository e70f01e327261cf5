"""Reads a warning's speeds, times and status, in the layouts that offices use."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from budetojas.basics.clock import day_of
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown, unaccented
from budetojas.exchange.imports.statuses import is_cancelled, read_status
from budetojas.exchange.imports.warning_columns import HEADINGS
from budetojas.exchange.tables.cells import as_shown, is_blank, read_end, read_speed, read_start
from budetojas.exchange.tables.row import Row

Speed = int | Literal["unlimited"] | None

_UNLIMITED = re.compile(
    r"nustatyt\w+( greici\w+)?|nust\.?|neribo\w+|be apribojim\w+|budriai|line speed"
)
_PASSENGER, _FREIGHT = r"\b(kel|passenger)", r"\b(prek|krov|freight)"
FOR_SOME = (
    r"tusc|kraut|vagon|lokomot|automotr|dyzel|elektr|pavojing|negabarit|ukin|dienos|days|valand"
)
_OF_THE_LINE = r"nustatyt|projekt|linij|iprast|buv(es|o)"
_PAIR = re.compile(r"(?<!km)(?<!km )/|[;\n]|,(?! ?0+\b)")
_CLOCK = r"\d\d?(:\d\d){1,2}( ?val\.?)?|\d\d?([.:]\d\d)? ?val\.?"
_UNTIL = re.compile(r"\s*[-‐‑‒–—−]\s*|\s+(?:iki|to|until)\s+")


@dataclass(frozen=True)
class Speeds:
    freight: int | None = None
    passenger: int | None = None
    watchful: bool = False


def read_speeds(row: Row) -> Speeds:
    own = [row.read("speed_freight", _one_speed), row.read("speed_passenger", _one_speed)]
    both = row.read("speed", lambda text: _two_speeds(text, row.heading("speed"))) or [None, None]
    freight, passenger = (mine or shared for mine, shared in zip(own, both, strict=True))
    if any(mine and shared and mine != shared for mine, shared in zip(own, both, strict=True)):
        row.refuse("speed", _which_speed())
    return Speeds(
        freight if isinstance(freight, int) else None,
        passenger if isinstance(passenger, int) else None,
        watchful="unlimited" in (freight, passenger),
    )


def other_limits(row: Row) -> list[tuple[str, str]]:
    """A speed for a kind of train, or days, go on the slip by name. The line's speed does not."""
    kept = []
    for name, text in row.free_texts("other_limit"):
        words = unaccented(name)
        if re.search(FOR_SOME, words) or is_blank(text):
            kept.append((name, text))
        elif re.search(_OF_THE_LINE, words) or (row.has("speed") and HEADINGS.knows(name)):
            row.note(_("Not read"), name, text)
        else:
            row.refuse_cell(name, text, _which_speed())
    return kept


def _which_speed() -> str:
    return _(
        "The row has another speed too, and nothing says which one holds. "
        "Put # before the name of the column that is not the limit."
    )


def _one_speed(text: str) -> Speed:
    if _UNLIMITED.fullmatch(unaccented(text)):
        return "unlimited"
    if re.fullmatch(r"\d+ ?/ ?\d+( ?km.*)?", text):
        raise _whose(text)
    return read_speed(text.removeprefix("iki ").removeprefix("≤"))


def _two_speeds(text: str, heading: str) -> list[Speed]:
    """Freight and passenger, in the order that the cell's own words or else the header give."""
    parts = [part.strip() for part in _PAIR.split(text) if part.strip()]
    label = rf"({_PASSENGER}|{_FREIGHT})\w*\.?( tr\w*\.?)?:?( ?[-–] ?(?=\d))?"
    speeds = [_one_speed(re.sub(label, "", part, flags=re.I).strip()) for part in parts]
    in_cell = _order(text)
    if len(speeds) < 2:
        speed = speeds[0] if speeds else None
        return [
            speed if not in_cell or kind in in_cell else None for kind in (_FREIGHT, _PASSENGER)
        ]
    order = in_cell or _order(heading)
    if len(speeds) == 2 and (len(order) == 2 or speeds[0] == speeds[1]):
        return speeds[::-1] if order[:1] == [_PASSENGER] else speeds
    raise _whose(text)


def _whose(text: str) -> BadInput:
    return BadInput(
        _(
            "“{text}” is two speeds, and nothing says which is whose. Give each its column, "
            "or name one column like “Greitis (kel./prek.)”.",
            text=shown(text),
        )
    )


def _order(text: str) -> list[str]:
    found = {kind: re.search(kind, unaccented(text)) for kind in (_PASSENGER, _FREIGHT)}
    return [kind for _at, kind in sorted((m.start(), kind) for kind, m in found.items() if m)]


@dataclass(frozen=True)
class Period:
    starts: datetime
    ends: datetime | None


def has_own_start(row: Row) -> bool:
    """If so, a column for the whole period only adds to it, as daily hours do."""
    return bool(row.text("starts") or row.text("start_time"))


def has_days(row: Row) -> bool:
    """Its date is a run of days, so its times are the hours of each."""
    return len(re.findall(r"\d{4}[-./]", row.text("date"))) > 1


def read_period(row: Row) -> Period | None:
    day = row.text("date")
    if row.text("period") and not has_own_start(row):
        period = row.read(
            "period", lambda text: _whole_period(day if has_days(row) else _joined(day, text))
        )
        for key in ("ends", "end_time"):
            if row.text(key):
                row.refuse(key, _("The row gives its end twice. Keep it in one place."))
        return period
    start = _joined(row.text("starts"), as_shown(row.text("start_time")))
    by_the_clock = bool(day) and (not start or _is_clock(as_shown(start), dotted=True))
    if by_the_clock:
        start = _joined(day, as_shown(start))
    else:
        row.skip("date")
    starts = row.read(_key(row, "starts", "start_time", "date"), lambda _text: _start(start))
    end = _joined(row.text("ends"), as_shown(row.text("end_time")))
    dotted = by_the_clock or not row.text("ends")
    end_key = _key(row, "ends", "end_time")
    ends = row.read(end_key, lambda _text: _end(as_shown(end), starts, dotted=dotted))
    for key in ("start_time", "end_time", "date"):
        row.read(key, str)  # a failed formula there is a fault too
    if starts and ends and ends <= starts:
        row.refuse(end_key, _("The end is not after the start. Check both."))
    return Period(starts, ends) if starts else None


def _key(row: Row, *keys: str) -> str:
    return next((key for key in keys if row.has(key)), keys[0])


def _joined(day: str, time: str) -> str:
    """A spreadsheet may give a day the time 00:00, which then says nothing."""
    if is_blank(day) or is_blank(time) or day == time:
        return time if is_blank(day) else day
    return f"{re.sub(r'[ T]0?0:00(:00)?$', '', day)} {time}"


def _is_clock(text: str, *, dotted: bool) -> bool:
    """Outside a column of times, `12.24` is as likely a date."""
    return bool(re.fullmatch(_CLOCK + r"|\d\d?\.\d\d" * dotted, text))


def _start(text: str) -> datetime:
    if not text:
        raise BadInput(_("This cannot be empty. Type it in."))
    return read_start(re.sub(r"^(nuo|from) ", "", text, flags=re.I))


def _end(text: str, starts: datetime | None, *, dotted: bool) -> datetime | None:
    """A time alone is the first such time after the start."""
    if not _is_clock(text, dotted=dotted):
        return read_end(re.sub(r"^iki (?=\d)| imtinai$", "", text, flags=re.I))
    if starts is None:
        return None
    days = (day_of(starts) + timedelta(days=later) for later in (0, 1))
    return next(end for day in days if (end := read_start(f"{day} {text}")) > starts)


def _whole_period(text: str) -> Period:
    for mark in _UNTIL.finditer(text):
        with suppress(BadInput):
            starts = _start(text[: mark.start()])
            rest = text[mark.end() :]
            ends = _end(rest, starts, dotted=":" not in text and "." in text[: mark.start()][-3:])
            if ends is None or ends > starts:
                return Period(starts, ends)
    raise BadInput(
        _(
            "“{text}” is not a period. Write it like 2026-12-20 08:00 – 2026-12-21 17:00, "
            "or end it with “iki atšaukimo”.",
            text=shown(text),
        )
    )


def read_cancellation(row: Row) -> datetime | bool:
    """Whether the row says that it is cancelled, or from when."""
    said = [row.read("status", read_status), row.read("cancelled", _cancelled_cell)]
    texts = (row.text("conditions"), row.text("ends"), *(t for _n, t in row.free_texts("remarks")))
    said += [read_status(text) for text in texts if is_cancelled(text)]
    if unaccented(row.text("period")) in ("ne", "no"):  # under “Galioja”
        return True
    return True in said or min((each for each in said if isinstance(each, datetime)), default=False)


def _cancelled_cell(text: str) -> datetime | bool:
    if is_blank(text) or unaccented(text) in ("ne", "no", "false", "0"):
        return False
    if unaccented(text) in ("taip", "yes", "true", "x", "+", "1"):
        return True
    return read_status(text) if is_cancelled(text) else read_end(text) or False
