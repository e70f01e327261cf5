"""Holds a journal against the hub's copy of it."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from pydantic import ValidationError

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.errors import Damaged, Fault, Newer
from budetojas.basics.language import N_, _
from budetojas.basics.spans import entry_span
from budetojas.journal.audit import Testimony
from budetojas.journal.high_water import Head
from budetojas.journal.rebuild import BOOKKEEPING, Sealed
from budetojas.journal.store import Journal
from budetojas.post.archive.hub_copy import HubCopy, Run, entry_at, follows, runs_in
from budetojas.traffic.events import Entry, Restoration

_STEP = N_("Close the desk, and run `budetojas restore --set-aside`, which reads the hub.")
_LOOK_BACK = 200  # entries, to get past the bookkeeping of restorations


@dataclass(frozen=True)
class _Branch:
    """Entries of one run that the hub has and the journal lacks."""

    places: Run
    first: Sealed
    last: Sealed


def testify(journal: Journal, copy: HubCopy) -> Testimony:
    """The journal must be whole in itself: then one hash that agrees vouches for all before it."""
    try:
        return _Hearing(journal, copy).testimony()
    except Fault as fault:
        if isinstance(fault, Damaged) and not isinstance(fault, Newer):
            raise
        said = _("Not read: {path}.", path=f"{copy.name} ({str(fault).rstrip('.')})")
        return Testimony(copy.name, "unread", words=(said,))


class _Hearing:
    def __init__(self, journal: Journal, copy: HubCopy) -> None:
        self.journal, self.copy = journal, copy
        self.agreed = 0  # the furthest entry that is the same in both, among the runs heard so far
        self.faults: list[tuple[int, str]] = []
        self.notes: list[str] = []

    def testimony(self) -> Testimony:
        pulse = self.copy.last_pulse()
        for run in runs_in(self.copy):
            self._hear(run)
        if pulse and not self.faults:
            self._hear_pulse(pulse[0])
        name, agreed = self.copy.name, self.agreed
        if self.faults:
            first_bad, fault = min(self.faults)
            return Testimony(name, "differs", agreed, tuple(self.notes), fault, first_bad, _(_STEP))
        said = _(
            "Read: {path}. Entries that agree: {count}. Not sent to it yet: {unsent}.",
            path=name,
            count=agreed,
            unsent=self.journal.head()[0] - agreed,
        )
        return Testimony(name, "agrees" if agreed else "empty", agreed, (said, *self.notes))

    def _has(self, entry: Sealed) -> bool:
        return self.journal.hash_of(entry[0]) == entry[2]

    def _hear(self, run: Run) -> None:
        last = entry_at(self.copy, run.last)
        if self._has(last):
            self.agreed = max(self.agreed, last[0])
            return
        places = range(run.first, run.last + 1)
        shared = bisect_left(places, True, key=lambda at: not self._has(entry_at(self.copy, at)))
        first = entry_at(self.copy, places[shared])
        if shared:
            self.agreed = max(self.agreed, first[0] - 1)
        self._judge(_Branch(Run(places[shared], run.last), first, last))

    def _judge(self, branch: _Branch) -> None:
        first, last = branch.first[0], branch.last[0]
        restoration = self._that_gave_up(branch.last[2])
        if not restoration:
            self.faults.append((min(first, self.journal.head()[0] + 1), self._lack(first, last)))
        elif self._was_rewritten(branch, restoration):
            fault = _(
                "Entry {entry} is not the one that the hub saw. It was rewritten before the "
                "restoration at entry {restoration}.",
                entry=first,
                restoration=restoration.id,
            )
            self.faults.append((first, fault))
        else:
            note = _(
                "The hub also holds what the restoration at entry {restoration} gave up: "
                "former {entries}.",
                entries=entry_span(first, last),
                restoration=restoration.id,
            )
            self.notes.append(note)

    def _hear_pulse(self, head: Head) -> None:
        """It may tell of entries that never reached the hub."""
        entry, hashed = head
        if self.journal.hash_of(entry) != hashed and not self._that_gave_up(hashed):
            first = min(self.agreed + 1, entry)
            self.faults.append((first, self._lack(first, entry)))

    def _lack(self, first: int, last: int) -> str:
        ours = self.journal.get(first)
        if ours is None:
            return _(
                "Entry {entry} and all after it are gone: the hub saw up to entry {seen}.",
                entry=self.journal.head()[0] + 1,
                seen=last,
            )
        if isinstance(ours.event, Restoration):
            return _(
                "The hub saw {entries}, which the restoration at entry {entry} never read. "
                "That much is missing, and blank numbers may have been used again.",
                entry=first,
                entries=entry_span(first, last),
            )
        return _(
            "The journal differs from what the hub saw, at {entries}.",
            entries=entry_span(first, last),
        )

    def _that_gave_up(self, hashed: str) -> Entry | None:
        for entry in self.journal.of_kinds(("restoration",)):
            if isinstance(entry.event, Restoration) and hashed in (entry.event.abandoned or ()):
                return entry
        return None

    def _was_rewritten(self, branch: _Branch, restoration: Entry) -> bool:
        """Histories part honestly at a restoration, or where work went on in an older copy.

        Such work starts after the other history's end. A restore chooses by the same signs.
        """
        fork = branch.first[0]
        if fork <= self.agreed or not follows(self.journal.hash_of(fork - 1), branch.first):
            return False  # the hub saw ours first, or they parted in another run
        ours, theirs = self.journal.get(fork), _parsed(branch.first)
        if not (ours and theirs) or "restoration" in (ours.event.kind, theirs.event.kind):
            return False
        ended = self._last_worked(branch.places, restoration.entered + CLOCK_SLACK)
        return ended is not None and ours.entered <= ended

    def _last_worked(self, places: Run, now: datetime) -> datetime | None:
        latest = self.copy.read(max(places.first, places.last - _LOOK_BACK), places.last)
        made = (e for e in map(_parsed, latest) if e and e.event.kind not in BOOKKEEPING)
        return max((entry.entered for entry in made if entry.entered <= now), default=None)


def _parsed(entry: Sealed) -> Entry | None:
    with suppress(ValidationError):
        return Entry.model_validate_json(entry[1])
    return None
