"""How many blank numbers may have been spent unseen, and the note that a restore leaves of it."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.errors import Fault
from budetojas.basics.writing import remove, write_whole
from budetojas.blanks.form import form_names
from budetojas.journal.high_water import SECOND_HAND
from budetojas.journal.rebuild import BOOKKEEPING
from budetojas.journal.store import Journal

Sighting = tuple[int, datetime]
"""At that time the live journal ended with that entry."""

PACE = timedelta(minutes=1)
"""No post gives one form oftener than this for long. So many numbers may have gone unseen."""

LEAST_SKIPPED = 100  # where a source was not read, and the clock may not tell how much it held
IN_DOUBT = timedelta(days=1)  # what is taken to have passed, where the clock is behind a copy

_NOTE = ".numbers-skipped.json"


def blank_series(gauges: Iterable[int]) -> list[str]:
    return [*form_names(), *(f"radio-order/{gauge}" for gauge in gauges)]


def last_numbers(journal: Journal, gauges: Iterable[int]) -> dict[str, int]:
    return {series: journal.next_number(series) - 1 for series in blank_series(gauges)}


def last_seen(journal: Journal, copies: list[Sighting], now: datetime) -> datetime:
    """The earliest time known of the furthest entry, as a later one may be a wrong clock's.

    A time that lies ahead of the clock says nothing. A copy of this very minute is believed.
    """
    latest_first = filter(None, map(journal.get, range(journal.head()[0], 0, -1)))
    made = (e.entered for e in latest_first if e.event.kind not in BOOKKEEPING)
    last = [(journal.head()[0], time) for time in islice(made, 1)]
    past = [each for each in (*copies, *last) if each[1] <= now + CLOCK_SLACK]
    furthest = max((entry for entry, _time in past), default=0)
    times = [time for entry, time in past if entry == furthest]
    fresh = [time for time in times if timedelta() <= now - time < PACE]
    return min(fresh or times, default=now)


def margin(since: datetime, copies: list[Sighting], now: datetime, *, lacks: bool) -> int:
    """For each form. `lacks` tells that a source was not read."""
    unseen = max(now - since, timedelta())
    if any(time > now + CLOCK_SLACK for _entry, time in copies):
        unseen += IN_DOUBT
    return unseen // PACE + (LEAST_SKIPPED if lacks else 0)


def backed_up_at(backup: Path) -> datetime | None:
    """What its name says, unless it is second-hand."""
    with suppress(ValueError):
        if not (backup / SECOND_HAND).exists():
            return datetime.strptime(backup.name[:18], "%Y-%m-%dT%H%M%S%z")
    return None


def leave_note(folder: Path, spent: Mapping[str, int]) -> None:
    """If the restored home is lost too before its first copy, the next one goes on from these."""
    with suppress(Fault):  # it may be a disk that is only for reading
        write_whole(folder / _NOTE, json.dumps(spent).encode())


def read_note(folder: Path) -> dict[str, int]:
    try:
        data = (folder / _NOTE).read_bytes()
        return TypeAdapter(dict[str, int]).validate_json(data)
    except (OSError, ValidationError):
        return {}


def remove_note(folder: Path) -> None:
    with suppress(Fault):
        remove(folder / _NOTE)
