"""How a post's link stands, from its own files. It needs neither the hub nor the `line` extra."""

from contextlib import closing
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

from budetojas.line.invitation import Invitation, invitation_of
from budetojas.line.logbook import Logbook, Note, Presence, Standing, State
from budetojas.line.neighbours import neighbours_of
from budetojas.post.home import Home
from budetojas.post.post import Post

SILENCE = timedelta(seconds=15)  # three pulses


@dataclass(frozen=True)
class Neighbour:
    name: str
    presence: Presence | Literal["unknown"]
    heard: datetime | None

    def is_silent(self, now: datetime) -> bool:
        """It has been on the line, and is not heard now. That says nothing of its section."""
        if self.heard is None:
            return self.presence == "on-the-line"
        return abs(now - self.heard) > SILENCE


@dataclass(frozen=True)
class LinkStatus:
    addresses: tuple[str, ...]
    standing: Standing
    unpublished: int
    neighbours: tuple[Neighbour, ...]
    notes: tuple[Note, ...]

    def state(self, now: datetime) -> State | Literal["idle"]:
        """`idle` if the last exchange went well, but nothing keeps the link up."""
        state, contact = self.standing.state, self.standing.contact
        is_fresh = contact is not None and abs(now - contact) <= SILENCE
        return "idle" if state == "up" and not is_fresh else state

    def as_down(self) -> "LinkStatus":
        """For a link that knows better than its logbook that it is not connected."""
        if self.standing.state != "up":
            return self
        return replace(self, standing=replace(self.standing, state="down"))

    @property
    def unacknowledged(self) -> list[Note]:
        return [note for note in self.notes if not note.acknowledged]


def status_of(post: Post) -> LinkStatus:
    invitation = invitation_of(post.home)
    with closing(Logbook(post.home)) as logbook:
        return read_status(post, invitation, logbook)


def read_status(post: Post, invitation: Invitation, logbook: Logbook) -> LinkStatus:
    standing, met = logbook.standing(), logbook.neighbours()
    neighbours = []
    for name in neighbours_of(post.book):
        if name in met:
            neighbours.append(Neighbour(name, *met[name]))
        else:
            neighbours.append(
                Neighbour(name, "unknown" if invitation.covers(name) else "not-covered", None)
            )
    unpublished = max(post.journal.head()[0] - standing.published, 0)
    notes = tuple(logbook.notes())
    return LinkStatus(invitation.addresses, standing, unpublished, tuple(neighbours), notes)


def acknowledge(home: Home, up_to: Note) -> None:
    """The officer has read the notes as far as this one."""
    with closing(Logbook(home)) as logbook:
        logbook.acknowledge(up_to.id)


def seconds_since(moment: datetime | None, now: datetime) -> int | None:
    return None if moment is None else max(int((now - moment).total_seconds()), 0)
