"""What one journal has on one section: words on trains, rulings on its tracks, and papers."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple, cast

from budetojas.basics.user_input import without_letters
from budetojas.traffic.events import (
    Authority,
    Entry,
    MainTrack,
    Renumbering,
    Telephonogram,
)
from budetojas.traffic.names import Restriction

Step = Literal["ask", "consent", "departed", "arrived", "returned"]
ENDINGS: frozenset[Step] = frozenset({"arrived", "returned"})


class Copy(NamedTuple):
    """An entry with its hash and, if it is a neighbour's, its number in the inbox."""

    entry: Entry
    hash: str
    number: int = 0
    given_up: bool = False  # its journal was restored without it


@dataclass(eq=False)
class Word:
    """One step of one train. A movement and the telephonogram that tells of it are one word."""

    step: Step
    copy: Copy
    way: MainTrack
    first_hand: bool  # this post did or said it. Otherwise it was told.
    names: frozenset[str]
    at: datetime
    gram: Copy | None = None
    undone: Copy | None = None  # by a strike or a correction
    incomplete: Copy | None = None  # the finding that not all of the train came in
    authority: Authority | None = None  # that it left on
    renumbered: frozenset[str] = frozenset()  # the latest of its names, if it has had others
    is_under_a_former_number: bool = False

    @property
    def current(self) -> frozenset[str]:
        return self.renumbered or self.names

    @property
    def telephonogram(self) -> Telephonogram | None:
        return cast("Telephonogram", self.gram.entry.event) if self.gram else None

    @property
    def latest(self) -> Copy:
        return self.gram or self.copy

    @property
    def leaves_a_banker(self) -> bool:
        """Its banker will go back, and holds the section by itself."""
        told = (self.authority, self.copy.entry.event, self.telephonogram)
        is_said = any(getattr(each, "banker", None) == "returning" for each in told)
        return self.step == "departed" and is_said

    @property
    def is_bankers(self) -> bool:
        return any(name.endswith("*") for name in self.names)


@dataclass(eq=False)
class Ruling:
    """One restriction of one main track, imposed or lifted."""

    restriction: Restriction
    road: str
    in_force: bool
    order: str
    copy: Copy
    undone: Copy | None = None

    @property
    def at(self) -> datetime:
        return self.copy.entry.at


@dataclass(eq=False)
class Paper:
    """An authority into the section."""

    copy: Copy
    authority: Authority
    names: frozenset[str]
    cancelled: Copy | None = None
    given_up: Copy | None = None
    is_used: bool = False


@dataclass(eq=False)
class NewNumber:
    copy: Copy
    event: Renumbering
    undone: Copy | None


@dataclass
class Side:
    """All that one journal has on one section, in the order of its entries."""

    words: list[Word] = field(default_factory=list)
    rulings: list[Ruling] = field(default_factory=list)
    papers: list[Paper] = field(default_factory=list)
    renumberings: list[NewNumber] = field(default_factory=list)
    reused: list[Word] = field(default_factory=list)  # sent under a running train's former number
    last_asked: dict[str, int] = field(default_factory=dict)  # its own entry, by main track
    changes: Counter[str] = field(default_factory=Counter)  # how often, on each train's words
    _by_name: dict[str, list[Word]] = field(default_factory=dict)

    def add(self, word: Word) -> None:
        before = self.last(word.names)
        if before and before.renumbered and before.step not in ENDINGS:
            if before.renumbered & word.names:
                word.renumbered, word.names = word.names, word.names | before.names
            else:
                word.is_under_a_former_number = True
                is_sent = word.step == "departed" and word.first_hand and word.copy is not word.gram
                self.reused += [word] if is_sent and before.step == "departed" else []
        self.words.append(word)
        self.name(word, word.names)
        if word.step == "ask" and word.first_hand and not word.undone:
            self.last_asked[word.way.road] = word.copy.entry.id

    def name(self, word: Word, names: frozenset[str]) -> None:
        word.names |= names
        self.changes.update(word.names)
        for name in names:
            self._by_name.setdefault(name, []).append(word)

    def of(self, names: frozenset[str]) -> list[Word]:
        """The words on a train, undone ones too."""
        if len(names) == 1:
            return self._by_name.get(next(iter(names)), [])
        found = {word for name in names for word in self._by_name.get(name, ())}
        return sorted(found, key=lambda word: word.copy.entry.id)

    def last(self, names: frozenset[str]) -> Word | None:
        return next((word for word in reversed(self.of(names)) if not word.undone), None)

    def under_way(self, names: frozenset[str]) -> list[Word]:
        """The words on a run that has not ended."""
        run: list[Word] = []
        for word in self.of(names):
            run = [] if word.step in ENDINGS and not word.undone else [*run, word]
        return run


def names_of(train: str, *, banker: bool = False) -> frozenset[str]:
    return frozenset(half + "*" * banker for half in without_letters(train).split("/"))
