"""A post: its station book, its journal, and the one way to enter anything in it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Self

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import BadInput, Refused
from budetojas.basics.language import _
from budetojas.basics.typed import read_text
from budetojas.basics.writing import write_whole
from budetojas.journal.checkpoints import Checkpoints
from budetojas.journal.present import Present
from budetojas.journal.store import Journal
from budetojas.paper.fonts import check_printable
from budetojas.post.home import Home
from budetojas.station.shelf import read_book
from budetojas.traffic.events import Authority, Entry, Event, Telephonogram
from budetojas.traffic.guards import Reminder, Review, Scene, review
from budetojas.traffic.state import State


@dataclass(frozen=True)
class Remarks:
    """What may go with any fact: when it happened, a note, and a reason to override a guard."""

    at: datetime | None = None
    note: str = ""
    reason: str = ""


NO_REMARKS = Remarks()


@dataclass(frozen=True)
class Recorded:
    entry: Entry
    reminders: tuple[Reminder, ...] = ()


class Post:
    def __init__(self, home: Home, clock: Clock = system_clock) -> None:
        self.home = home
        self.clock = clock
        self.book = home.book()
        self.settings = home.settings()
        self.journal = Journal(home.journal, before_migration=self._back_up_before_migration)
        self._present = Present(self.journal, Checkpoints(home.path / "cache.sqlite", self.journal))

    def _back_up_before_migration(self) -> None:
        from budetojas.post.safekeeping import back_up

        back_up(self.home, self.clock(), label="-before-migration")

    @classmethod
    def set_up(cls, home: Home, book_text: str, clock: Clock = system_clock) -> Self:
        book = read_book(book_text)
        check_printable(book.names())
        if home.is_set_up:
            raise BadInput(
                _("{path} already holds a post. Choose another home for a new one.", path=home.path)
            )
        write_whole(home.station, book_text.encode())
        try:
            home.path.chmod(0o700)
            Journal(home.journal, create=True).close()
        except BaseException:
            home.journal.unlink(missing_ok=True)
            home.station.unlink()
            raise
        return cls(home, clock)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.journal.close()

    def replace_book(self, book_text: str) -> None:
        book = read_book(book_text)
        check_printable(book.names())
        write_whole(self.home.station, book_text.encode())
        self.book = book

    def change_settings(self, **changes: Any) -> None:
        self.settings = self.home.change_settings(changes)

    @property
    def state(self) -> State:
        """The state after the last entry, whichever process made it."""
        return self._present.state()

    def state_before(self, moment: datetime) -> State:
        return self._present.state_after(self.journal.last_before(moment))

    def scene(self) -> Scene:
        return Scene(self.book, self.state, self.clock())

    def entry(self, entry: int) -> Entry:
        found = self.journal.get(entry)
        if found is None:
            raise BadInput(_("There is no entry {entry}. Look it up in the journal.", entry=entry))
        return found

    def review(self, event: Event, at: datetime | None = None) -> Review:
        return review(replace(self.scene(), happened=at), event)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction: what is read inside it stays true until it ends."""
        committed = None
        try:
            with self.journal.writing():
                committed = self.journal.head()[0]
                yield
        except BaseException:
            if committed is not None:
                self._present.forget_after(committed)
            raise

    def record(self, event: Event, remarks: Remarks = NO_REMARKS, **details: Any) -> Recorded:
        """Enters an event past the guards. A reason overrides them for a fact, and only for one."""
        with self.writing():
            found = self.review(event, remarks.at)
            if found.objections and not (remarks.reason.strip() and is_fact(event, remarks)):
                raise Refused(found.objections)
            against = tuple(dict.fromkeys(objection.clause for objection in found.objections))
            return Recorded(self.enter(event, remarks, against=against, **details), found.reminders)

    def enter(self, event: Event, remarks: Remarks = NO_REMARKS, **details: Any) -> Entry:
        """Appends an event that has been checked. `details` are further fields of the entry."""
        with self.writing():
            now = self.clock()
            fields = {
                "id": self.journal.head()[0] + 1,
                "at": remarks.at or now,
                "entered": now,
                "officer": self.state.officer,
                "event": event,
                "note": read_text(remarks.note),
                "reason": read_text(remarks.reason),
            }
            entry = Entry.model_validate(fields | details)
            self.journal.append(entry)
        return entry


def is_fact(event: Event, remarks: Remarks) -> bool:
    """An authority, a request or a consent is ours to give, unless it is being entered late."""
    if isinstance(event, Authority):
        return event.by_hand
    gives = isinstance(event, Telephonogram) and event.sent and event.step in ("ask", "consent")
    return not gives or remarks.at is not None
