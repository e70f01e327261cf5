"""A real post whose journal is a tuple, so that it can be forked at every step."""

from contextlib import nullcontext
from datetime import UTC, datetime, timedelta
from pathlib import Path

from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.traffic.replay import apply, effective_entries
from budetojas.traffic.state import State

START = datetime(2026, 12, 20, 1, 0, tzinfo=UTC)
NOWHERE = Home(Path(__file__).parent / "no-such-post")


def moment(minutes):
    return START + timedelta(minutes=minutes)


def replayed(entries):
    state = State()
    for entry in effective_entries(entries):
        apply(state, entry)
    return state


class MemoryJournal:
    """Stands in for both the journal and its present state."""

    def __init__(self, entries=(), state=None):
        self.entries, self._state = entries, state or State()

    def append(self, entry):
        self.entries += (entry,)
        if entry.corrects:
            self._state = replayed(self.entries)
        else:
            self._state = self._state.copy()
            apply(self._state, entry)

    def state(self):
        return self._state

    def state_after(self, entry):
        return replayed(self.entries[:entry])

    def head(self):
        return len(self.entries), ""

    def get(self, entry):
        return self.entries[entry - 1]

    def last_of_kind(self, kind):
        return next((entry for entry in self.entries[::-1] if entry.event.kind == kind), None)

    def about(self, entry):
        return [later for later in self.entries if entry in (later.corrects, later.refers)]

    def between(self, start, end):
        own = {entry.id for entry in self.entries if start <= entry.at < end}
        return [entry for entry in self.entries if own & {entry.id, entry.corrects, entry.refers}]

    def corrections_of(self, entries):
        return {later.corrects: later.id for later in self.entries if later.corrects in entries}

    def next_number(self, series):
        return 1 + sum(entry.series == series for entry in self.entries)


class MemoryPost(Post):
    def __init__(self, book, minutes=0, journal=None, lettered=False):
        self.home, self.book = NOWHERE, book
        self.lettered = lettered  # how its officer types: see `Line`
        self.journal = self._states = journal or MemoryJournal()
        now = moment(minutes)
        self.clock = lambda: now
        self._pending = []

    def fork(self, minutes):
        journal = MemoryJournal(self.journal.entries, self.state)
        return MemoryPost(self.book, minutes, journal, self.lettered)

    def writing(self):
        return nullcontext()

    def next_number(self, series):
        return self.journal.next_number(series)

    def _follow_book(self):
        """There is no file."""
