"""The eight posts of Šeštokai–Kaunas, the trains that start at its ends, and its last two hours."""

import tomllib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

from budetojas.basics.clock import Clock, system_clock
from budetojas.line.demo.officer import SPEED, Officer, free_track
from budetojas.line.neighbours import neighbours_of
from budetojas.post.home import Home
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post
from budetojas.post.recording.movements import track_change
from budetojas.post.recording.shifts import take_over
from budetojas.station.book_files import book_text, write_book
from budetojas.station.parts import Direction, Gauge
from budetojas.traffic.line.keeping import concerns

BOOKS = (
    *("sestokai", "kalvarija", "marijampole", "vincai"),
    *("kazlu-ruda", "mauruciai", "jiesia", "kaunas"),
)
OWN = "Marijampolė"

MINUTE = timedelta(minutes=1) / SPEED

_MOST_ROUNDS = 30  # of word and answer at one moment
_HISTORY = 115  # minutes
_HEADWAY = range(70, 130)  # minutes between two trains of a gauge that run the same way


@dataclass(frozen=True)
class Start:
    train: int
    station: str
    gauge: Gauge

    @property
    def direction(self) -> Direction:
        return "odd" if self.train % 2 else "even"


# By the minutes before the desk opens. They leave 2204 standing at Marijampolė, and 9601 at
# Kazlų Rūda about to ask for the section.
_STARTED = {
    115: Start(2201, "Kaunas", 1520),
    112: Start(2202, "Šeštokai", 1520),
    70: Start(9602, "Šeštokai", 1435),
    36: Start(2204, "Šeštokai", 1520),
    32: Start(9601, "Jiesia", 1435),
    22: Start(2203, "Kaunas", 1520),
}
_FIRST_TO_COME = (
    Start(2205, "Kaunas", 1520),
    Start(2206, "Šeštokai", 1520),
    Start(9603, "Kaunas", 1435),
    Start(9604, "Šeštokai", 1435),
)


class Simulation:
    def __init__(self, folder: Path, clock: Clock = system_clock, seed: int = 0) -> None:
        self._clock, self._chance = clock, Random(seed)
        self._open = ExitStack()
        posts = (Post.set_up(Home(folder / name), _training_book(name), clock) for name in BOOKS)
        self.posts = {post.book.name: self._open.enter_context(post) for post in posts}
        self.officers = {name: Officer(post, self.posts) for name, post in self.posts.items()}
        self._inboxes = {name: self._inbox(post) for name, post in self.posts.items()}
        self._carried = dict.fromkeys(self.posts, 0)
        self._next: dict[Start, datetime] = {}

    def close(self) -> None:
        self._open.close()

    def take_over(self) -> None:
        for name, post in self.posts.items():
            take_over(post, "Vardenė Pavardenė" if name == OWN else "Vardenis Pavardenis")

    def history(self) -> Iterator[float]:
        """Works all eight posts up to now, and tells as it goes how much is done."""
        now = self._clock()
        self._set_clock(_stopped_at(now - timedelta(minutes=_HISTORY)))
        self.take_over()
        for ago in range(_HISTORY, 0, -1):
            self._set_clock(_stopped_at(now - timedelta(minutes=ago)))
            if ago in _STARTED:
                self._start(_STARTED[ago])
            for officer in self.officers.values():
                officer.move_trains()
            self.settle()
            yield 1 - (ago - 1) / _HISTORY
        self._set_clock(self._clock)

    def go_live(self, starts: Iterable[Start] = _FIRST_TO_COME) -> None:
        """From here on trains run fast, and the real officer's post is left alone."""
        del self.officers[OWN]
        for officer in self.officers.values():
            officer.fast_from = self._clock()
        self._next = {start: self._clock() + self._headway() / 2 for start in starts}

    def work(self) -> None:
        """Each simulated officer does what can be done now, and trains start when they are due."""
        now = self._clock()
        for start, due in list(self._next.items()):
            if due <= now and self._start(start):
                del self._next[start]
                number = start.train + 2 - 90 * (start.train % 100 > 90)
                self._next[replace(start, train=number)] = now + self._headway()
        for officer in self.officers.values():
            officer.work()

    def settle(self) -> None:
        """Works until nobody has anything to do, carrying the entries without a hub."""
        for _round in range(_MOST_ROUNDS):
            if not (concerned := self._carry()):
                return
            for name, officer in self.officers.items():
                if name in concerned:
                    officer.work()

    def _carry(self) -> set[str]:
        """Hands new entries to the neighbours as the link would, and names whom they concern."""
        concerned = set()
        for name, post in self.posts.items():
            if post.journal.head()[0] == self._carried[name]:
                continue
            entries = post.journal.after(self._carried[name])
            self._carried[name] = entries[-1].id
            sealed = post.journal.sealed([entry.id for entry in entries])
            rows = [(entry, *sealed[entry.id]) for entry in entries]
            concerned.add(name)
            for other in (each for each in neighbours_of(post.book) if each in self.posts):
                book = self.posts[other].book
                if any(concerns(book, entry) for entry in entries):
                    self._inboxes[other].take(book, name, rows, "", post.clock())
                    concerned.add(other)
        return concerned

    def _inbox(self, post: Post) -> Inbox:
        post.home.inbox.parent.mkdir(exist_ok=True)
        return self._open.enter_context(closing(Inbox(post.home.inbox)))

    def _start(self, start: Start) -> bool:
        post = self.posts[start.station]
        if track := free_track(post, start.gauge, start.direction):
            post.record(track_change(track, str(start.train)))
        return track is not None

    def _headway(self) -> timedelta:
        return self._chance.choice(_HEADWAY) * MINUTE

    def _set_clock(self, clock: Clock) -> None:
        for post in self.posts.values():
            post.clock = clock


def _stopped_at(moment: datetime) -> Clock:
    return lambda: moment


def _training_book(name: str) -> str:
    """Its blanks are marked as training, and its example values are taken as they are."""
    contents = tomllib.loads(book_text(name))
    for part in (*contents["tracks"], *contents["sections"]):
        part.pop("examples", None)
    return write_book({"training": True} | contents)
