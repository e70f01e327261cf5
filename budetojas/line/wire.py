"""A journal's entry as a message: one line of JSON that places it, then its exact body."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError

from budetojas.basics.clock import YEARS
from budetojas.basics.user_input import shown
from budetojas.basics.values import Value
from budetojas.journal.table import GENESIS, is_from_newer, seal
from budetojas.line.invitation import Key
from budetojas.line.signing import is_signed_by
from budetojas.line.subjects import ENTRY_LIMIT, key_of
from budetojas.traffic.events import Entry

VERSION = 1
LARGEST_NUMBER = 10**12
_TRAIN = re.compile(r"(\(?[0-9]{1,5}(/[0-9]{1,5})?[A-Z]{0,4}[*)]?)?")

Flaw = Literal["unsigned", "malformed", "oversize", "out-of-chain", "newer"]


class Unreadable(Exception):
    def __init__(self, flaw: Flaw) -> None:
        super().__init__(flaw)
        self.flaw = flaw


@dataclass(frozen=True)
class Stored:
    """Whatever the hub holds at one position of a stream. Nothing of it has been checked."""

    position: int
    at: datetime  # when it was stored, by the hub's clock
    subject: str
    data: bytes
    headers: Mapping[str, str]


class Message(Value):
    wire: int = VERSION
    station: str
    position: int  # in the stream: signed, so that a copy counts nowhere else
    entry: Annotated[int, Field(ge=1, le=LARGEST_NUMBER)]
    previous: Key
    hash: Key
    fork: bool = False  # it follows an earlier entry, and gives up those after that one
    withheld: bool = False  # the body is over the limit, and only its hash goes on the line
    body: str = ""

    def encode(self) -> bytes:
        return f"{self.model_dump_json(exclude={'body'})}\n{self.body}".encode()


def open_message(stored: Stored, station: str, hub_key: str) -> Message:
    """Checks the signature, the station and the seal. Raises `Unreadable`."""
    if not is_signed_by(station, stored.data, stored.headers, hub_key):
        raise Unreadable("unsigned")
    heading, _newline, body = stored.data.partition(b"\n")
    try:
        fields = json.loads(heading)
        if fields["wire"] > VERSION:
            raise Unreadable("newer")
        message = Message.model_validate(fields | {"body": body.decode()}, strict=True)
    except (ValueError, TypeError, KeyError, RecursionError):
        raise Unreadable("malformed") from None
    is_sealed = message.withheld or seal(message.previous, message.body) == message.hash
    if message.wire != VERSION or key_of(message.station) != key_of(station) or not is_sealed:
        raise Unreadable("malformed")
    if message.position != stored.position:
        raise Unreadable("out-of-chain")
    return message


def follows(message: Message, head: tuple[int, str]) -> bool:
    """Whether it is next in a chain that ends at `head`, or a declared fork from within it."""
    if message.fork and message.entry <= head[0]:
        return message.entry > 1 or message.previous == GENESIS
    return (message.entry - 1, message.previous) == head


def entry_of(message: Message) -> Entry:
    """Raises `Unreadable`, which does not keep the message from carrying the chain on."""
    if message.withheld or len(message.body.encode()) > ENTRY_LIMIT:
        raise Unreadable("oversize")
    try:
        entry = Entry.model_validate_json(message.body)
    except ValidationError as error:
        raise Unreadable("newer" if is_from_newer(error) else "malformed") from None
    except Exception:  # a validator met what it was not written for
        raise Unreadable("malformed") from None
    if entry.id != message.entry or not _TRAIN.fullmatch(entry.train) or not is_sane(entry):
        raise Unreadable("malformed")
    return entry


def is_sane(value: object) -> bool:
    """No control character in any text, and no time or number that a post could not have."""
    match value:
        case str():
            return shown(value, len(value)) == value
        case int() | float():
            return abs(value) <= LARGEST_NUMBER  # false of NaN too
        case datetime():
            return value.year in YEARS
        case BaseModel():
            return all(map(is_sane, vars(value).values()))
        case dict():
            return all(map(is_sane, value.items()))
        case tuple() | list() | set() | frozenset():
            return all(map(is_sane, value))
        case _:
            return True
