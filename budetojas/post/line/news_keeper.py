"""Keeps the offers and disputes level with the journal and the inbox, whoever wrote to them."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from budetojas.basics.errors import Fault
from budetojas.basics.language import _, language
from budetojas.basics.log import log_error
from budetojas.journal.store import Journal
from budetojas.post.line.inbox import Inbox
from budetojas.station.book import Book
from budetojas.traffic.events import Entry
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.agreed import Agreed
from budetojas.traffic.line.comparing import compare
from budetojas.traffic.line.meeting import REMEMBERED, Neighbour
from budetojas.traffic.line.news import NO_NEWS, LineNews
from budetojas.traffic.line.side import Copy
from budetojas.traffic.state import State

ANSWERS = "line-answer"
"""The series of declined offers and talked-over disputes, by which they are found at any age."""

_AFRESH = timedelta(hours=1)  # so that what is past remembering leaves the memory too
_TICK = 10  # seconds: with no new entry, the journals are compared again so often


class NewsKeeper:
    def __init__(self, journal: Journal, path: Path) -> None:
        self._journal, self._path = journal, path
        self._inbox: Inbox | None = None
        self._file = 0
        self._given_up: list[int] = []
        self._forget()

    def _forget(self) -> None:
        self._read_at: datetime | None = None
        self._ours, self._head = Account(), (0, "")
        self._theirs: dict[str, Account] = {}
        self._received = 0
        self._agreed = Agreed()
        self._key: object = None
        self._news = NO_NEWS

    def close(self) -> None:
        if self._inbox:
            self._inbox.close()
        self._inbox = None
        self._forget()

    def news(self, book: Book, state: State, now: datetime) -> LineNews:
        """Nothing that a neighbour has sent may keep the officer from working by telephone."""
        try:
            return self._fresh_news(book, state, now)
        except Fault as fault:
            self.close()
            return LineNews(fault=str(fault))
        except Exception:
            log_error()
            self.close()
            message = _("The journals cannot be compared, as the log notes. Work by telephone.")
            return LineNews(fault=message)

    def _fresh_news(self, book: Book, state: State, now: datetime) -> LineNews:
        inbox = self._open()
        if inbox is None:
            return NO_NEWS
        if (given_up := inbox.given_up()) != self._given_up:
            self._forget()
            self._given_up = given_up
        self._read_ours(now)
        self._read_theirs(inbox)
        times = inbox.times()
        ticks = [int(time.timestamp()) // _TICK for time in (now, *times.values())]
        key = self._head, self._received, ticks, language(), book
        if key != self._key:
            others = (Neighbour(name, each, times.get(name)) for name, each in self._theirs.items())
            self._news = compare(book, state, now, self._ours, others, self._agreed)
            self._key = key
        return self._news

    def _open(self) -> Inbox | None:
        """The link makes the file, and makes it anew if it is damaged."""
        file = 0
        with suppress(FileNotFoundError):
            file = self._path.stat().st_ino
        if file != self._file or not self._inbox:
            self.close()
            self._inbox, self._file = Inbox(self._path) if file else None, file
        return self._inbox

    def _read_ours(self, now: datetime) -> None:
        journal = self._journal
        with journal.reading():
            head = journal.head()
            is_old = not self._read_at or abs(now - self._read_at) > _AFRESH
            if is_old or (head != self._head and journal.hash_of(self._head[0]) != self._head[1]):
                self._forget()
                self._read_at = now
                answers = journal.in_series(ANSWERS)
                undoing = journal.corrections_of([entry.id for entry in answers])
                entries = [entry for entry in answers if entry.id not in undoing]
                self._ours.extend(self._sealed([*entries, *journal.since(now - REMEMBERED)]))
            elif head != self._head:
                self._ours.extend(self._sealed(journal.after(self._head[0])))
            self._head = head

    def _sealed(self, entries: list[Entry]) -> list[Copy]:
        once = {entry.id: entry for entry in entries}
        sealed = self._journal.sealed(list(once))
        return [Copy(once[id_], sealed[id_][1]) for id_ in sorted(once)]

    def _read_theirs(self, inbox: Inbox) -> None:
        new = inbox.after(self._received)
        for station in {station for station, _copy in new}:
            copies = (copy for name, copy in new if name == station)
            self._theirs.setdefault(station, Account()).extend(copies)
        self._received = new[-1][1].number if new else self._received
