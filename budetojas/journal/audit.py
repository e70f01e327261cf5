"""Checks a journal from end to end, in one pass and flat memory."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from pydantic import ValidationError

from budetojas.basics.errors import Damaged
from budetojas.basics.language import _
from budetojas.journal.store import Journal
from budetojas.journal.table import GENESIS, columns_of
from budetojas.traffic.events import Entry, NumbersSpent, Restoration

Progress = Callable[[int, int], None]
"""Told how many entries are done, and of how many."""

_TRIGGERS = {"entry_is_never_changed", "entry_is_never_removed", "entry_comes_last"}


@dataclass(frozen=True)
class Witness:
    """The chain's head as something outside the journal once saw it."""

    name: str
    at: datetime
    entry: int
    hash: str


@dataclass(frozen=True)
class Verdict:
    entries: int
    head: str
    fault: str = ""
    first_bad: int | None = None


class _Found(Exception):
    def __init__(self, entry: int | None, fault: str) -> None:
        self.entry, self.fault = entry, fault


def audit(
    journal: Journal, witnesses: Iterable[Witness] = (), progress: Progress | None = None
) -> Verdict:
    walk = _Walk(journal)
    try:
        with journal.reading():
            walk.chain(progress)
            for witness in sorted(witnesses, key=lambda each: each.entry):
                walk.confront(witness)
            walk.database()
    except _Found as found:
        return Verdict(walk.count, walk.head, found.fault, found.entry)
    except Damaged as damage:
        return Verdict(walk.count, walk.head, str(damage), walk.count + 1)
    return Verdict(walk.count, walk.head)


class _Walk:
    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self.count, self.head = 0, GENESIS
        self._numbers: dict[str, int] = {}
        self._restorations: list[Entry] = []
        self._witnessed = 0

    def chain(self, progress: Progress | None) -> None:
        total = self.journal.head()[0]
        for row in self.journal.rows():
            due = self.count + 1
            if row["id"] != due:
                raise _Found(due, _("Entry {entry} is missing.", entry=due))
            try:
                entry = Entry.model_validate_json(row["body"])
            except ValidationError:
                entry = None
            if entry is None or row != columns_of(entry, row["body"], self.head):
                raise _Found(due, _("Entry {entry} has been altered.", entry=due))
            self._check_number(entry)
            if isinstance(entry.event, Restoration):
                self._restorations.append(entry)
            self.count, self.head = due, row["hash"]
            if progress and (due % 5000 == 0 or due == total):
                progress(due, total)

    def _check_number(self, entry: Entry) -> None:
        if entry.series is None or entry.number is None:
            return
        due = self._numbers.get(entry.series, 0) + 1
        if entry.number < due or (entry.number > due and not isinstance(entry.event, NumbersSpent)):
            fault = _(
                "Entry {entry} has number {number} of {series}, where {due} was due.",
                entry=entry.id,
                number=entry.number,
                series=entry.series,
                due=due,
            )
            raise _Found(entry.id, fault)
        self._numbers[entry.series] = entry.number

    def confront(self, witness: Witness) -> None:
        """What a restoration has already declared lost is not a new fault."""
        if any(r.id <= witness.entry and witness.at <= r.entered for r in self._restorations):
            return
        if witness.entry > self.count:
            fault = _(
                "Entry {entry} and all after it are gone: export {name} saw {seen} entries.",
                entry=self.count + 1,
                name=witness.name,
                seen=witness.entry,
            )
            raise _Found(self.count + 1, fault)
        if self.journal.hash_of(witness.entry) != witness.hash:
            fault = _(
                "Entries {entry} to {seen} are not those that export {name} saw.",
                entry=self._witnessed + 1,
                seen=witness.entry,
                name=witness.name,
            )
            raise _Found(self._witnessed + 1, fault)
        self._witnessed = witness.entry

    def database(self) -> None:
        if (said := self.journal.integrity()) != "ok":
            raise _Found(None, _("SQLite finds the file damaged: {cause}", cause=said))
        if lacking := _TRIGGERS - self.journal.triggers():
            names = ", ".join(sorted(lacking))
            raise _Found(None, _("The journal's protection was removed: {names}.", names=names))
