"""A post: its station book, its journal, and the one way to enter anything in it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, Self

from budetojas.basics.clock import Clock, read_happened, system_clock
from budetojas.basics.errors import BadInput, Fault, Problem, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import read_text
from budetojas.basics.writing import write_whole
from budetojas.journal.checkpoints import Checkpoints, cache_in
from budetojas.journal.high_water import HighWater, stale_words
from budetojas.journal.state_keeper import StateKeeper
from budetojas.journal.store import Journal
from budetojas.paper.pdf.fonts import check_printable
from budetojas.post.archive.traces import (
    heed_traces,
    predates_marks,
    take_as_original,
    tell_of_skip,
    unread_words,
)
from budetojas.post.home import Home
from budetojas.post.stages import BACKING_UP, REPLAYING, Stages, told_as
from budetojas.station.book import Book
from budetojas.station.book_files import read_book
from budetojas.traffic.by_voice import with_its_subject
from budetojas.traffic.events import (
    Authority,
    Entry,
    Event,
    NumbersSpent,
    Shift,
    SpokenWarning,
    Telephonogram,
    WorkingChange,
)
from budetojas.traffic.guards import Reminder, Review, Snapshot, review
from budetojas.traffic.layout import book_in_force
from budetojas.traffic.line.news import NO_NEWS, LineNews
from budetojas.traffic.restrictions import named
from budetojas.traffic.state import State
from budetojas.traffic.station_events import Shunting, StartGiven, Works

if TYPE_CHECKING:
    from budetojas.post.line.news_keeper import NewsKeeper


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
    _neighbours: "NewsKeeper | None" = None

    def __init__(
        self, home: Home, clock: Clock = system_clock, *, stages: Stages | None = None
    ) -> None:
        """`stages` is told of the long work that the first opening after an upgrade may take."""
        self.home = home
        self._stages = stages
        self.clock = clock
        self._book_stamp = self._stamp_of_book()
        self.book = _book_of(home)
        self.book_fault = ""  # why the file as it now stands was not taken up
        self.settings = home.settings()
        home.settings_file.keep()
        self.on_commit: Callable[[list[Entry]], object] = lambda entries: None
        self._pending: list[Entry] | None = None  # those of the open transaction
        self._was_upgraded = False
        self.journal = Journal(home.journal, before_migration=self._back_up_before_migration)
        self.high_water = HighWater(home.path)
        if self._was_upgraded:
            take_as_original(home, self.journal)
        self.look_again()
        checkpoints = Checkpoints(cache_in(home.path), self.journal)
        self._states = StateKeeper(self.journal, checkpoints, told_as(REPLAYING, stages))

    def _back_up_before_migration(self) -> None:
        from budetojas.post.archive.backups import back_up

        # A share that is not mounted must not keep the post from opening.
        try:
            self.home.backup_target()
            beside = None
        except Fault:
            beside = self.home.path / "backups"
        back_up(
            self.home,
            self.clock(),
            to=beside,
            label="-before-migration",
            progress=told_as(BACKING_UP, self._stages),
            use_prepared=True,
        )
        self._was_upgraded = predates_marks(self.home)

    def _stamp_of_book(self) -> tuple[int, int] | None:
        with suppress(OSError):
            status = self.home.station.stat()
            return status.st_mtime_ns, status.st_size
        return None

    def _follow_book(self) -> None:
        """An open desk and the commands go by one book. A faulty edit is not taken up."""
        if (stamp := self._stamp_of_book()) != self._book_stamp:
            self._book_stamp = stamp
            try:
                self.book, self.book_fault = self.home.book(), ""
            except Problem as problem:
                self.book_fault = str(problem)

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
        if self._neighbours:
            self._neighbours.close()
        self.journal.close()

    def replace_book(self, book_text: str) -> None:
        book = read_book(book_text)
        check_printable(book.names())
        write_whole(self.home.station, book_text.encode())
        self.book = book
        with self.writing():
            self._record_book()

    def change_settings(self, **changes: Any) -> None:
        self.settings = self.home.change_settings(changes)

    @property
    def state(self) -> State:
        """The state after the last entry, whichever process made it."""
        return self._states.state()

    def state_before(self, moment: datetime) -> State:
        return self._states.state_after(self.journal.last_before(moment))

    def state_for(self, corrects: int | None) -> State:
        """What an entry is read against: the present or, for a correction, the corrected one's."""
        if corrects is None:
            return self.state
        return self._states.state_after(self.first_version(corrects).id - 1)

    def first_version(self, entry: int) -> Entry:
        """The entry in whose place a correction stands."""
        first = self.entry(entry)
        while first.corrects:
            first = self.entry(first.corrects)
        return first

    def scene(self) -> Snapshot:
        self._follow_book()
        state, now = self.state, self.clock()
        return Snapshot(self.book, state, now, line=self._line_news(state, now))

    def _line_news(self, state: State, now: datetime) -> LineNews:
        if not self.home.is_joined:
            return NO_NEWS
        from budetojas.post.line.news_keeper import NewsKeeper

        self._neighbours = self._neighbours or NewsKeeper(self.journal, self.home.inbox)
        return self._neighbours.news(self.book, state, now)

    def entry(self, entry: int) -> Entry:
        found = self.journal.get(entry)
        if found is None:
            raise BadInput(_("There is no entry {entry}. Look it up in the journal.", entry=entry))
        return found

    def review(self, event: Event, at: datetime | None = None) -> Review:
        that_minute = self._entries_of_minute(at) if at else ()
        return review(replace(self.scene(), happened=at), event, that_minute)

    def _entries_of_minute(self, moment: datetime) -> list[Entry]:
        """Those that have not been struck out."""
        start = moment.replace(second=0, microsecond=0)
        end = start + timedelta(minutes=1)
        entries = self.journal.between(start, end)  # with whatever corrects them
        struck = {entry.corrects for entry in entries}
        return [entry for entry in entries if start <= entry.at < end and entry.id not in struck]

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction: what is read inside it stays true until it ends."""
        committed, is_outermost = None, self._pending is None
        pending = self._pending = [] if self._pending is None else self._pending
        try:
            with self.journal.writing():
                committed = self.journal.head()[0]
                yield
        except BaseException:
            if committed is not None:
                self._states.forget_after(committed)
            raise
        finally:
            self._pending = None if is_outermost else pending
        if is_outermost and pending:
            self.on_commit(pending)
            blanks = (e for e in pending if isinstance(e.event, Authority))
            self.high_water.rise(
                self.journal, {e.series: e.number for e in blanks if e.series and e.number}
            )
            if any(isinstance(entry.event, NumbersSpent) for entry in pending):
                tell_of_skip(self.home, self.journal)

    def next_number(self, series: str) -> int:
        """Of a blank. It passes over those that entries missing from this journal have taken."""
        return max(self.journal.next_number(series), self.high_water.read().spent(series) + 1)

    def stale_fault(self) -> str:
        """What to tell the officer while the journal is behind what it once was."""
        strays = self.high_water.strays(self.journal)
        return f"{stale_words(strays)} {_('See `budetojas doctor`.')}" if strays else ""

    def unchecked_fault(self) -> str:
        mark = self.high_water.read()
        return unread_words(self.home, mark) if mark.unread else ""

    def look_again(self) -> None:
        """For traces of entries that the journal lacks, as in a folder that is now connected."""
        heed_traces(self.home, self.journal, self.clock())

    def record(self, event: Event, remarks: Remarks = NO_REMARKS, **details: Any) -> Recorded:
        """Enters an event past the guards. A reason overrides them for a fact, and only for one."""
        with self.writing():
            if isinstance(event, WorkingChange):
                event = named(self.state, event)
            if isinstance(event, SpokenWarning):
                event = with_its_subject(self.book, self.state, self.clock(), event)
            found = self.review(event, remarks.at)
            if found.objections and not (remarks.reason.strip() and is_fact(event, remarks)):
                raise Refused(found.objections)
            against = tuple(dict.fromkeys(objection.clause for objection in found.objections))
            return Recorded(self.enter(event, remarks, against=against, **details), found.reminders)

    def enter(self, event: Event, remarks: Remarks = NO_REMARKS, **details: Any) -> Entry:
        """Appends an event that has been checked. `details` are further fields of the entry."""
        with self.writing():
            if isinstance(event, Shift) and not self.state.book:
                event = event.model_copy(update={"book": book_in_force(self.book)})
            else:
                self._record_book()
            series, number = details.get("series"), details.get("number", 0)
            if (
                isinstance(event, Authority)
                and series
                and number > self.journal.next_number(series)
            ):
                self._append(NumbersSpent(), NO_REMARKS, {"series": series, "number": number - 1})
            return self._append(event, remarks, details)

    def _record_book(self) -> None:
        """The first entry under a changed station book follows one that records the book."""
        self._follow_book()
        state, book = self.state, book_in_force(self.book)
        if state.book != book.contents and (state.book or state.officer):
            self._append(book, NO_REMARKS, {})

    def _append(self, event: Event, remarks: Remarks, details: dict[str, Any]) -> Entry:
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
        assert self._pending is not None
        self._pending.append(entry)
        return entry

    def read_time(self, text: str, corrects: int | None = None) -> datetime:
        """When something happened, as the officer typed it at either door."""
        near = self.entry(corrects).at if corrects is not None else None
        return read_happened(text, self.clock(), near)


def _book_of(home: Home) -> Book:
    try:
        return home.book()
    except BadInput as error:
        if not home.journal.exists():
            raise
        step = _("`budetojas doctor --repair` puts back the book that the journal last recorded.")
        raise BadInput(f"{error}\n{step}") from None


def is_fact(event: Event, remarks: Remarks) -> bool:
    """An authority, a request, a consent or a leave is ours to give, unless it is entered late."""
    if isinstance(event, Authority):
        return event.by_hand
    if isinstance(event, Works | Shunting | StartGiven):
        return remarks.at is not None
    gives = isinstance(event, Telephonogram) and event.sent and event.step in ("ask", "consent")
    return not gives or remarks.at is not None
