"""Commands for a post's link with its hub."""

from dataclasses import replace
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from budetojas.basics.errors import Fault, Problem
from budetojas.basics.language import _
from budetojas.cli.runner import Output, alarm_data, alarm_line, command, find_home, open_post

if TYPE_CHECKING:
    from budetojas.line.joining import Synced
    from budetojas.line.logbook import Note
    from budetojas.line.status import LinkStatus
    from budetojas.post.post import Post


def require_extra() -> None:
    from budetojas.basics.no_line import not_installed

    if not (find_spec("nats") and find_spec("cryptography")):
        raise Fault(not_installed())


@command("line join")
def join(file: Annotated[Path, Argument(help="The invitation, from `line invite`.")]) -> Output:
    """Join this post to a line."""
    require_extra()
    from budetojas.line import joining

    with open_post() as post:
        output = _synced(post, joining.join(post, file))
    joined = _("{station} is joined to the line.", station=post.book.name)
    return replace(output, text=f"{joined}\n{output.text}")


@command("line sync")
def sync() -> Output:
    """Make one exchange with the hub, for a post whose desk is closed."""
    require_extra()
    from budetojas.line import joining

    with open_post() as post:
        synced = joining.sync(post)
        output = _synced(post, synced)
    if not synced.fault:
        return output
    data = output.data | {"error": synced.fault}
    return replace(output, data=data, status=Fault.exit_status, aside=synced.fault)


@command("line status")
def status(
    acknowledge: Annotated[
        bool, Option("--acknowledge", help="Then marks what it has reported as read.")
    ] = False,
) -> Output:
    """Show how the link stands. It does not use the network."""
    from budetojas.basics.no_line import not_joined

    if not find_home().require().is_joined:
        return Output({"joined": False}, not_joined())
    from budetojas.line import status as link
    from budetojas.line.status_words import status_lines

    with open_post() as post:
        found, now = link.status_of(post), post.clock()
    lines = status_lines(found, now)
    if acknowledge and found.unacknowledged:
        link.acknowledge(post.home, found.unacknowledged[-1])
        lines[-1] = _("These are now marked as read.")
    return Output(_status_data(found, now), "\n".join(lines))


@command("line leave")
def leave() -> Output:
    """Take this post off the line, and delete its invitation."""
    from budetojas.basics.no_line import not_joined
    from budetojas.line import leaving

    was_joined = leaving.leave(find_home())
    text = _("The post has left the line.") if was_joined else not_joined()
    return Output({"joined": False}, text)


def link_summary(post: "Post") -> Output | None:
    """For `station`, which a fault of the link must not stop."""
    if not post.home.is_joined:
        return None
    from budetojas.line.status import status_of
    from budetojas.line.status_words import state_words

    try:
        found, now = status_of(post), post.clock()
    except Problem as problem:
        return Output({"joined": True, "state": "fault", "fault": str(problem)}, str(problem))
    return Output(_status_data(found, now), state_words(found, now))


def _synced(post: "Post", synced: "Synced") -> Output:
    from budetojas.line.status import status_of
    from budetojas.line.status_words import note_words

    found, scene = status_of(post), post.scene()
    offers, alarms = len(scene.line.offers), scene.alarms()
    lines = [
        *filter(None, [synced.fault]),
        *map(note_words, found.unacknowledged),
        _("Entries sent: {sent}. Entries read: {read}.", sent=synced.published, read=synced.read),
        *([_("Word waits: {count}. See `budetojas line offers`.", count=offers)] if offers else []),
        *map(alarm_line, alarms),
    ]
    data = _status_data(found, post.clock()) | {"published": synced.published, "read": synced.read}
    data |= {"offers": offers, "alarms": [*map(alarm_data, alarms)]}
    return Output(data, "\n".join(lines))


def _status_data(status: "LinkStatus", now: datetime) -> dict[str, Any]:
    from budetojas.line.status import seconds_since

    return {
        "joined": True,
        "hub": status.addresses,
        "state": status.state(now),
        "age": seconds_since(status.standing.contact, now),
        "fault": status.standing.fault or None,
        "unpublished": status.unpublished,
        "neighbours": [
            {
                "name": each.name,
                "state": "silent" if each.is_silent(now) else each.presence,
                "last_word": _time(each.heard),
                "age": seconds_since(each.heard, now),
            }
            for each in status.neighbours
        ],
        "set_aside": [_note_data(note) for note in status.notes if note.is_set_aside],
        "forks": [_note_data(note) for note in status.notes if not note.is_set_aside],
    }


def _note_data(note: "Note") -> dict[str, Any]:
    from budetojas.line.status_words import note_words

    own = {key: getattr(note, key) for key in ("kind", "position", "first", "last", "acknowledged")}
    return {"from": note.station, "at": _time(note.at), **own, "text": note_words(note)}


def _time(moment: datetime | None) -> str | None:
    from budetojas.basics.clock import local

    return local(moment).isoformat() if moment else None
