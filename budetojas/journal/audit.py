"""Checks a journal from end to end, in flat memory."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Literal

from pydantic import ValidationError

from budetojas.basics.errors import Damaged, Newer
from budetojas.basics.language import N_, _
from budetojas.basics.spans import entry_span
from budetojas.journal.audit_partner import partner_for
from budetojas.journal.store import Journal
from budetojas.journal.table import GENESIS, is_from_newer, newer_entry, row_of, seal
from budetojas.traffic.events import Entry, NumbersSpent, Restoration

Progress = Callable[[int, int], None]
"""Told how many entries are done, and of how many."""

NEWER_STEP = N_("Keep the file as it is.")

_LONG_AGO = datetime.min.replace(tzinfo=UTC)
_TRIGGERS = {"entry_is_never_changed", "entry_is_never_removed", "entry_comes_last"}


@dataclass(frozen=True)
class Witness:
    """The chain's head as something outside the journal once saw it."""

    name: str
    at: datetime
    entry: int
    hash: str


@dataclass(frozen=True)
class Testimony:
    """What a hub's copy says of the journal."""

    hub: str
    state: Literal["agrees", "differs", "empty", "unread"]
    entries: int = 0  # how many, from the first, are the same in both
    words: tuple[str, ...] = ()
    fault: str = ""
    first_bad: int | None = None
    step: str = ""


@dataclass(frozen=True)
class Verdict:
    entries: int
    head: str
    fault: str = ""
    first_bad: int | None = None
    step: str = ""  # what to do about the fault, if that is not a restore
    sources: tuple[str, ...] = ()  # a sentence on each, read or not
    testimony: Testimony | None = None


class _Found(Exception):
    def __init__(self, entry: int | None, fault: str, step: str = "") -> None:
        self.entry, self.fault, self.step = entry, fault, step


def audit(
    journal: Journal, witnesses: Iterable[Witness] = (), progress: Progress | None = None
) -> Verdict:
    walk = _Walk(journal, progress)
    try:
        with journal.reading():
            is_file_sound = walk.chain_with_partner()
            for witness in sorted(witnesses, key=lambda each: each.entry):
                walk.confront(witness)
            if not is_file_sound:
                walk.file()
            walk.protection()
    except _Found as found:
        return Verdict(walk.count, walk.head, found.fault, found.entry, found.step)
    except Newer as error:
        return Verdict(walk.count, walk.head, str(error), step=_(NEWER_STEP))
    except Damaged as damage:
        return Verdict(walk.count, walk.head, str(damage), walk.count + 1)
    return Verdict(walk.count, walk.head)


def is_sound_after(journal: Journal, entry: int, *, with_file: bool) -> bool:
    """Audits what follows an entry. The caller answers for all up to it."""
    walk = _Walk(journal)
    try:
        with journal.reading():
            walk.pass_over(entry)
            walk.chain()
            if with_file:
                walk.file()
            walk.protection()
    except (_Found, Damaged):
        return False
    return True


class _Walk:
    def __init__(self, journal: Journal, progress: Progress | None = None) -> None:
        self.journal = journal
        self.count, self.head = 0, GENESIS
        self._progress = progress
        self._numbers: dict[str, int] = {}
        self._witnessed = 0

    @cached_property
    def _restorations(self) -> list[Entry]:
        return self.journal.of_kinds(("restoration",))

    def chain_with_partner(self) -> bool:
        """Whether a partner has found the later entries and the file sound. If it has not, for
        whatever reason, they are gone through here, so a fault is always named the same way."""
        total, head = self.journal.head()
        with partner_for(self.journal.path, total) as partner:
            if partner:
                self.chain(until=partner.after)
            is_sound = partner is not None and partner.vouches_for(head)
        if is_sound:
            self.pass_over(total)
        else:
            self.chain()
        return is_sound

    def pass_over(self, entry: int) -> None:
        """To the end of entries that have been checked elsewhere."""
        self.count, self.head = entry, self.journal.hash_of(entry)
        self._numbers = self.journal.last_numbers(entry)
        if self._progress:
            self._progress(entry, entry)

    def chain(self, until: int | None = None) -> None:
        total, progress = self.journal.head()[0], self._progress
        Entry.model_rebuild()
        read = Entry.__pydantic_validator__.validate_json  # `model_validate_json`, less its wrapper
        for row in self.journal.bare_rows(after=self.count or None):
            due = self.count + 1
            due = self.count + 1
            found, body, hashed = row[0], row[-2], row[-1]
            if found != due:
                raise _Found(due, _("Entry {entry} is missing.", entry=due))
            try:
                entry = read(body)
            except ValidationError as error:
                if is_from_newer(error) and seal(self.head, body) == hashed:
                    raise newer_entry(due) from None
                entry = None
            if entry is None or row != row_of(entry, body, self.head):
                raise _Found(due, _("Entry {entry} has been altered.", entry=due))
            self._check_number(entry)
            self.count, self.head = due, hashed
            if progress and (due % 5000 == 0 or due == total):
                progress(due, total)
            if due == until:
                return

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
        if was_given_up(self._restorations, witness):
            return
        if self._restorations and self.journal.hash_of(witness.entry) != witness.hash:
            self._refuse_unseen(witness)
        if witness.entry > self.count:
            fault = _(
                "Entry {entry} and all after it are gone: export {name} saw up to entry {seen}.",
                entry=self.count + 1,
                name=witness.name,
                seen=witness.entry,
            )
            raise _Found(self.count + 1, fault)
        if self.journal.hash_of(witness.entry) != witness.hash:
            fault = _(
                "The journal differs from what export {name} saw, at {entries}.",
                entries=entry_span(self._witnessed + 1, witness.entry),
                name=witness.name,
            )
            step = _("If that export is this post's, close the desk and restore with --set-aside.")
            raise _Found(self._witnessed + 1, fault, step)
        self._witnessed = witness.entry

    def _refuse_unseen(self, witness: Witness) -> None:
        restored = self._restorations[-1]
        if self._witnessed < restored.id <= witness.entry and witness.at <= restored.entered:
            fault = _(
                "Export {name} saw up to entry {seen}, but the restoration at entry {entry} never "
                "read it. Entries are missing, and their blank numbers may have been used again.",
                name=witness.name,
                seen=witness.entry,
                entry=restored.id,
            )
            step = _("Restore again with --set-aside, now that it can be read.")
            raise _Found(restored.id, fault, step)

    def file(self) -> None:
        if (said := self.journal.integrity()) != "ok":
            raise _Found(None, _("SQLite finds the file damaged: {cause}", cause=said))

    def protection(self) -> None:
        if lacking := _TRIGGERS - self.journal.triggers():
            names = ", ".join(sorted(lacking))
            raise _Found(None, _("The journal's protection was removed: {names}.", names=names))


def is_lost(journal: Journal, head: tuple[int, str], seen_at: datetime = _LONG_AGO) -> bool:
    """Whether the journal lacks that head, and no restoration has said so."""
    if journal.hash_of(head[0]) == head[1]:
        return False
    return not was_given_up(journal.of_kinds(("restoration",)), Witness("", seen_at, *head))


def was_given_up(restorations: Iterable[Entry], witness: Witness) -> bool:
    return any(_gave_up(entry, witness) for entry in restorations)


def _gave_up(entry: Entry, witness: Witness) -> bool:
    """Before format 3 a restoration named no heads, and only counted what it had lost."""
    assert isinstance(entry.event, Restoration)
    if entry.event.abandoned is not None:
        return witness.hash in entry.event.abandoned
    return entry.id <= witness.entry < entry.id + entry.event.lost and witness.at <= entry.entered
