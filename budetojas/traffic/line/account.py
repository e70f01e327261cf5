"""One journal's account of its sections: what its post has done, and what it was told."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import cast

from budetojas.basics.user_input import fold
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import (
    Authority,
    Event,
    Followup,
    LineAnswer,
    MainTrack,
    Movement,
    NeighbourReport,
    Renumbering,
    Telephonogram,
    WorkingChange,
)
from budetojas.traffic.line.side import (
    ENDINGS,
    Copy,
    NewNumber,
    Paper,
    Ruling,
    Side,
    Step,
    Word,
    names_of,
)
from budetojas.traffic.restrictions import DECIDING
from budetojas.traffic.station_events import TrainCheck

_REPORTED: dict[str, Step] = {"left": "departed", "reached": "arrived", "heard": "consent"}


class Account:
    def __init__(self, copies: Iterable[Copy] = ()) -> None:
        self._copies: list[Copy] = []
        self._clear()
        self.extend(copies)

    def _clear(self) -> None:
        self.sides: dict[tuple[str, int], Side] = defaultdict(Side)
        self.answers: dict[str, Copy] = {}  # by the neighbour's hash, or by the dispute's key
        self.renumberings: list[NewNumber] = []
        self.accepted: set[str] = set()  # the hashes of the neighbours' entries
        self.light_vehicles: set[str] = set()  # they have no departure, and hold no section
        self.begins: datetime | None = None  # if the journal's first entry is among these
        self._undoing: dict[str, Copy] = {}
        self._papers: dict[int, Paper] = {}

    def side(self, neighbour: str, gauge: int) -> Side:
        return self.sides[fold(neighbour), gauge]

    def bankers_names(self, train: str, at: datetime) -> frozenset[str]:
        """A banker goes by every number that its train has had, even after the train came in."""
        names = set(names_of(train))
        near = [each for each in self.renumberings if abs(each.copy.entry.at - at) < SAME_RUN]
        for change in (each for each in (*near, *reversed(near)) if not each.undone):
            both = names_of(change.event.was) | names_of(change.event.train)
            names |= both if both & names else set()
        return frozenset(f"{name}*" for name in names)

    def _names(self, copy: Copy, *, banker: bool) -> frozenset[str]:
        entry = copy.entry
        return self.bankers_names(entry.train, entry.at) if banker else names_of(entry.train)

    def extend(self, copies: Iterable[Copy]) -> None:
        new = list(copies)
        in_order = [_put_in_order(self._copies, copy) for copy in new]
        if not all(in_order) or any(copy.entry.corrects for copy in new):
            self._clear()
            new, self._undoing = _in_their_places(self._copies)
        for copy in new:
            self._take(copy, self._undoing.get(copy.hash))

    def _take(self, copy: Copy, undone: Copy | None) -> None:
        entry, event = copy.entry, copy.entry.event
        if copy.given_up and not _outlives_its_loss(event):
            return
        self.begins = entry.entered if entry.id == 1 else self.begins
        self.accepted.update([entry.source.hash] if entry.source else ())
        if isinstance(event, Movement):
            self._move(copy, event, undone)
        elif isinstance(event, NeighbourReport):
            self._report(copy, event, undone)
        elif isinstance(event, Telephonogram):
            self._telephone(copy, event, undone)
        elif isinstance(event, WorkingChange):
            for way in event.ways:
                self._at(way).rulings += _rulings(copy, event, way, undone)
        elif isinstance(event, Renumbering):
            self.renumberings.append(change := NewNumber(copy, event, undone))
            for side in self.sides.values():
                _renumber(side, change)
        elif not undone:
            self._note(copy)

    def _at(self, way: MainTrack) -> Side:
        return self.side(way.neighbour, way.gauge)

    def _move(self, copy: Copy, move: Movement, undone: Copy | None) -> None:
        at = copy.entry.at
        if move.came and not copy.given_up:
            side, names = self._at(move.came), self._names(copy, banker=move.banker)
            is_back = move.banker or _has_left(side, names, first_hand=True)
            step: Step = "returned" if is_back else "arrived"
            side.add(Word(step, copy, move.came, True, names, at, undone=undone))
        if move.went:
            side, names = self._at(move.went), names_of(move.train)
            word = Word("departed", copy, move.went, True, names, at, undone=undone)
            unused = (each for each in side.papers if not (each.is_used or each.cancelled))
            if papers := [each for each in unused if each.names & names]:
                word.authority, papers[-1].is_used = papers[-1].authority, not undone
            side.add(word)

    def _report(self, copy: Copy, report: NeighbourReport, undone: Copy | None) -> None:
        side, step = self._at(report.way), _REPORTED[report.kind]
        is_banker = step == "arrived" and bool(report.banker)
        names = self._names(copy, banker=is_banker)
        if step == "arrived" and (is_banker or _has_left(side, names, first_hand=False)):
            step = "returned"  # the neighbour's own train is home
        side.add(Word(step, copy, report.way, False, names, copy.entry.at, undone=undone))

    def _telephone(self, copy: Copy, gram: Telephonogram, undone: Copy | None) -> None:
        side, step = self._at(gram.way), cast("Step", gram.step)
        names = self._names(copy, banker=step == "returned" and gram.banker == "returning")
        untold = [
            word
            for word in side.of(names)
            if gram.sent and word.first_hand and word.step == step and not word.gram
        ]
        if undone or not untold:
            side.add(Word(step, copy, gram.way, gram.sent, names, copy.entry.at, copy, undone))
        else:
            max(reversed(untold), key=lambda word: not word.undone).gram = copy
            side.changes.update(names)

    def _note(self, copy: Copy) -> None:
        """What is no word by itself, but bears on one."""
        entry, event = copy.entry, copy.entry.event
        if isinstance(event, LineAnswer):
            self.answers[entry.source.hash if entry.source else event.dispute] = copy
        elif isinstance(event, Authority):
            self._hand_out(copy, event)
        elif isinstance(event, Followup) and (paper := self._papers.get(event.entry)):
            paper.cancelled = copy if event.kind == "cancellation" else paper.cancelled
            paper.given_up = copy if event.kind == "given-up" else paper.given_up
        elif isinstance(event, TrainCheck) and not event.outward:
            word = self._at(event.way).last(names_of(event.train))
            if word and word.first_hand and word.step in ENDINGS:
                word.incomplete = copy if event.kind == "incomplete" else None
                self._at(event.way).changes.update(word.names)

    def _hand_out(self, copy: Copy, authority: Authority) -> None:
        names = names_of(authority.train)
        is_sent = authority.means not in ("station", "push-back") and not authority.issued_with
        if authority.move == "light-vehicle":
            self.light_vehicles |= names
        elif is_sent and authority.move not in ("warn", "notice"):
            paper = self._papers[copy.entry.id] = Paper(copy, authority, names)
            self._at(authority.way).papers.append(paper)


def _outlives_its_loss(event: Event) -> bool:
    """A train is no less in the section because its entry was lost."""
    if isinstance(event, Telephonogram):
        return event.sent and event.step == "departed"
    if isinstance(event, Movement):
        return event.went is not None
    return isinstance(event, WorkingChange)  # with its lifting, or it would stand for ever


def _has_left(side: Side, names: frozenset[str], *, first_hand: bool) -> bool:
    last = side.last(names)
    return last is not None and (last.step, last.first_hand) == ("departed", first_hand)


def _renumber(side: Side, change: NewNumber) -> None:
    """The words of a run that is under way go by both numbers from here on."""
    old, new = names_of(change.event.was), names_of(change.event.train)
    under_way = side.under_way(old)
    side.renumberings += [change] if under_way else []
    if change.undone:
        return
    for word in under_way:
        side.name(word, new - word.names)
        word.renumbered = new
    for paper in side.papers:
        paper.names |= new if paper.names & old else frozenset()


def _rulings(
    copy: Copy, change: WorkingChange, way: MainTrack, undone: Copy | None
) -> Iterator[Ruling]:
    for restriction in DECIDING:
        is_imposed = restriction == change.working
        if is_imposed or change.lifts is None or restriction in change.lifts:
            yield Ruling(restriction, way.road, is_imposed, change.order, copy, undone)


def _put_in_order(copies: list[Copy], copy: Copy) -> bool:
    """False if it does not go last, since it was read late or again.

    An id alone does not tell, because of restorations, and neither does a time, because of clocks.
    """
    place, entry = len(copies), copy.entry
    while (
        place and (last := copies[place - 1].entry).id > entry.id and last.entered >= entry.entered
    ):
        place -= 1
    copies.insert(place, copy)
    return copies[-1] is copy


def _in_their_places(copies: list[Copy]) -> tuple[list[Copy], dict[str, Copy]]:
    """Each correction straight after what it corrects, and what undoes each entry, by its hash.

    A restored journal uses ids again, so a correction is of the latest entry with that id.
    """
    latest: dict[int, Copy] = {}
    places: dict[str, int] = {}
    undoing: dict[str, Copy] = {}
    for place, copy in enumerate(copies):
        wrong = latest.get(copy.entry.corrects or 0)
        places[copy.hash] = places[wrong.hash] if wrong else place
        if wrong:
            undoing[wrong.hash] = copy
        latest[copy.entry.id] = copy
    return sorted(copies, key=lambda copy: places[copy.hash]), undoing
