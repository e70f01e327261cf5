"""The journal's table, and how an entry becomes a row of it."""

import json
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

from pydantic import ValidationError
from sqlmodel import Field, SQLModel

from budetojas.basics.errors import Newer
from budetojas.basics.language import _
from budetojas.traffic.events import Entry

GENESIS = "0" * 64


class EntryRow(SQLModel, table=True):
    """`body` is the entry, and is what `hash` seals. The other columns only index it."""

    __tablename__ = "entry"

    id: int = Field(primary_key=True)
    kind: str
    at: str
    train: str | None = None
    corrects: int | None = None
    refers: int | None = None
    series: str | None = None
    number: int | None = None
    body: str
    hash: str


COLUMNS = tuple(EntryRow.model_fields)

Row = tuple[Any, ...]
"""The values of `COLUMNS`, in their order."""


def is_from_newer(error: ValidationError) -> bool:
    """Whether an entry fails to read only for kinds, fields or values that we do not know."""
    unknown = ("union_tag_invalid", "extra_forbidden", "literal_error")
    return any(fault["type"] in unknown for fault in error.errors())


def newer(what: object) -> Newer:
    message = _(
        "{what} was written by a newer Budėtojas. Install that version. "
        "Nothing is damaged, so do not restore.",
        what=what,
    )
    return Newer(message)


def newer_entry(entry: int) -> Newer:
    return newer(_("Entry {entry}", entry=entry))


def body_of(entry: Entry) -> str:
    data = entry.model_dump(mode="json", exclude_defaults=True)
    data["event"] = {"kind": entry.event.kind} | data["event"]
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def seal(previous: str, body: str) -> str:
    return sha256((previous + body).encode()).hexdigest()


def stored_time(moment: datetime) -> str:
    """UTC as text that sorts, since SQLite would drop an offset."""
    utc = moment.astimezone(UTC)
    return f"{utc.date().isoformat()}T{utc.time().isoformat('seconds')}Z"  # quicker than strftime


def row_of(entry: Entry, body: str, previous: str) -> Row:
    return (
        entry.id,
        entry.event.kind,
        stored_time(entry.at),
        entry.train or None,
        entry.corrects,
        entry.refers,
        entry.series,
        entry.number,
        body,
        seal(previous, body),
    )


def columns_of(entry: Entry, body: str, previous: str) -> dict[str, str | int | None]:
    return dict(zip(COLUMNS, row_of(entry, body, previous), strict=True))
