"""What a program may use. `docs/api.md` has an example; everything else in the package is internal.

Each function only calls the action that the desk and the commands call, so the same guards apply.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

from pydantic import ConfigDict, ValidationError, validate_call

from budetojas.basics.clock import day_of
from budetojas.basics.errors import BadInput, Fault, Problem, Refused
from budetojas.post.authorities import issuing
from budetojas.post.authorities.drafts import Issued
from budetojas.post.home import Home
from budetojas.post.output.print_entries import print_issued
from budetojas.post.output.send_and_wait import send_files
from budetojas.post.post import Post, Recorded
from budetojas.post.queries.journal_pages import day_entries
from budetojas.post.recording import shifts
from budetojas.post.recording.movement_line import read_line
from budetojas.rules import advice
from budetojas.rules.advice import Advice
from budetojas.station.book_files import book_text
from budetojas.traffic.events import Entry
from budetojas.traffic.names import Delivery

__all__ = [
    "Advice",
    "BadInput",
    "Entry",
    "Fault",
    "Issued",
    "Post",
    "Problem",
    "Recorded",
    "Refused",
    "advise",
    "alarms",
    "create_post",
    "issue",
    "open_post",
    "print_papers",
    "read",
    "record",
    "take_over",
]

_PRINTER_WAIT = 3.0  # seconds

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _checked(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """An argument of the wrong type is `BadInput`, like any other that cannot be understood."""
    config = ConfigDict(strict=True, arbitrary_types_allowed=True, defer_build=True)
    validated = validate_call(config=config)(function)

    @wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        try:
            return validated(*arguments, **keywords)
        except ValidationError as error:
            first = error.errors()[0]
            raise BadInput(
                f"{function.__name__}: {first['input']!r:.60}: {first['msg']}."
            ) from None

    return call


@_checked
def advise(facts: Mapping[str, str]) -> Advice:
    """What the rules prescribe. It needs no post, but the facts `block` and `line`."""
    return advice.advise(facts)


@_checked
def create_post(home: str | Path, station: str | Path) -> Post:
    """A new post in that folder, from a shipped station's name or a station book's path."""
    return Post.set_up(Home.find(Path(home)), book_text(str(station)))


@_checked
def open_post(home: str | Path | None = None) -> Post:
    """The post in that folder or, with none, the one that the commands would open."""
    return Post(Home.find(Path(home) if home else None))


@_checked
def take_over(post: Post, officer: str, pin: str = "") -> Entry:
    """Enters the officer on duty, by the name that the blanks will bear."""
    return shifts.take_over(post, officer, pin=pin)


@_checked
def issue(
    post: Post,
    train: str,
    neighbour: str,
    track: str,
    *,
    facts: Mapping[str, str] | None = None,
    grounds: Mapping[str, bool | str] | None = None,
    fields: Mapping[str, str] | None = None,
    by: Delivery | None = None,
) -> Issued:
    """Enters the authority that the rules prescribe. `print_papers` then prints or sends it."""
    section, station_track = post.scene().book.route(neighbour, track)
    established = {name: value for name, value in (grounds or {}).items() if value}
    references = {
        name: "yes" if value is True else str(value) for name, value in established.items()
    }
    request = issuing.Request(
        train, section, station_track, facts or {}, references, fields or {}, by
    )
    return issuing.issue(post, request)


@_checked
def print_papers(post: Post, issued: Issued) -> list[Path]:
    """Writes each paper's PDF, and passes it to the post's printer or outbox as it was issued."""
    paths = [path for entry in issued.entries if (path := print_issued(post, entry))]
    send_files(post.home, paths, _PRINTER_WAIT)
    return paths


@_checked
def record(post: Post, line: str, *, reason: str = "") -> Recorded:
    """Enters a movement or a neighbour's word, written as at the desk: `2341 from ber 2`."""
    with post.writing():
        event, remarks = read_line(post, line)
        return post.record(event, replace(remarks, reason=reason))


@_checked
def read(post: Post, day: date | None = None) -> list[Entry]:
    """A day's entries, by default today's, with the struck ones and what struck them."""
    return day_entries(post, day or day_of(post.clock()))


@_checked
def alarms(post: Post) -> list[str]:
    """What the officer must deal with at once. It is empty when all is well."""
    return [str(alarm) for alarm in post.scene().alarms()]
