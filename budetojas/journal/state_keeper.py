"""Keeps the state level with the journal, whichever process wrote to it."""

from collections.abc import Callable

from budetojas.journal.checkpoints import Checkpoints
from budetojas.journal.store import Journal
from budetojas.traffic.replay import apply, effective_entries
from budetojas.traffic.state import State

STRIDE = 200
"""Entries between two checkpoints, and so the most that opening a post replays."""

LONG = 5000
"""Going through more entries than this is a wait, so its progress is told."""

_NEWEST = 2**62


class StateKeeper:
    def __init__(
        self,
        journal: Journal,
        checkpoints: Checkpoints,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self._progress = progress
        self._journal = journal
        self._checkpoints = checkpoints
        self._state: State | None = None
        self._applied = self._saved = 0

    def state(self) -> State:
        if self._state is None:
            self._applied, self._state = self._checkpoints.before(_NEWEST)
            self._saved = self._applied
        return self._reach(self._journal.head()[0])

    def state_after(self, entry: int) -> State:
        """A state of the past, as it was then."""
        past = StateKeeper(self._journal, self._checkpoints)
        past._applied, past._state = self._checkpoints.before(entry + 1)
        past._saved = _NEWEST
        return past._reach(entry)

    def forget_after(self, entry: int) -> None:
        """For when a transaction is rolled back."""
        if self._applied > entry:
            self._state = None

    def _reach(self, last: int) -> State:
        progress = self._progress if last - self._applied > LONG else None
        while self._applied < last:
            self._advance(min(last, self._applied + STRIDE))
            if progress:
                progress(self._applied, last)
        assert self._state is not None
        return self._state

    def _advance(self, last: int) -> None:
        """A correction sends the replay back to before the entry that it corrects."""
        applied, state = self._applied, self._state
        self._state = None  # until it is whole again
        entries = self._journal.after(applied, last)
        while (first := min((e.corrects or _NEWEST for e in entries), default=_NEWEST)) <= applied:
            applied, state = self._checkpoints.before(first)
            entries = self._journal.after(applied, last)
        assert state is not None
        for entry in effective_entries(entries):
            apply(state, entry)
        rewound = applied < self._applied
        self._applied, self._state = last, state
        if last - self._saved >= STRIDE or (rewound and 0 < self._saved < last):
            self._checkpoints.save(last, state)
            self._saved = last
