"""What is known of a coming train's length and load, and which tracks are kept for it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from budetojas.basics.user_input import letters_of
from budetojas.station.book import Book
from budetojas.station.parts import Load, TrainClass
from budetojas.traffic.events import (
    Authority,
    Entry,
    Movement,
    NeighbourReport,
    Renumbering,
    Telephonogram,
)
from budetojas.traffic.names import TrainKind, same_train
from budetojas.traffic.state import State
from budetojas.traffic.station_events import Particulars
from budetojas.traffic.station_state import Described

AWAITED_FOR = timedelta(hours=20)
"""After this, what was said of a train that has not set out may be said of another day's."""


def take_note(state: State, entry: Entry) -> None:
    """Letters count even if they were typed only once. All is kept until its run is over."""
    event, train = entry.event, entry.train
    letters = letters_of(train) if train and _tells_of_its_run(entry) else ""
    if letters or isinstance(event, Particulars):
        known = of_train(state, train, entry.at)
        if isinstance(event, Particulars):
            known = replace(known, particulars=event, entry=entry.id, has_left=False)
        every = tuple(filter(None, dict.fromkeys((*known.letters, letters))))
        is_ordinary = isinstance(event, Particulars) and event.ordinary
        mistaken = every if is_ordinary else known.mistaken
        noted = replace(known, at=entry.at, letters=every, mistaken=mistaken)
        state.described = [*_of_others(state, train, entry.at), noted]
    if state.described and isinstance(event, Movement) and not event.banker:
        for index, each in enumerate(state.described):
            if same_train(each.particulars.train, train):
                state.described[index] = replace(each, has_left=bool(event.went))
    if any(each.has_left for each in state.described):
        state.described = list(awaited(state, entry.at))


def _tells_of_its_run(entry: Entry) -> bool:
    """Word of a run that is over says nothing of the next one under its number."""
    event = entry.event
    if isinstance(event, Telephonogram):
        return event.step in ("ask", "consent") or (event.step, event.outward) == (
            "departed",
            False,
        )
    if isinstance(event, NeighbourReport):
        return event.kind != "reached"
    return isinstance(event, Authority | Movement | Particulars | Renumbering)


def _of_others(state: State, train: str, now: datetime) -> list[Described]:
    return [each for each in awaited(state, now) if not same_train(each.particulars.train, train)]


def awaited(state: State, now: datetime) -> Iterator[Described]:
    """One that has left may yet come back."""
    for each in state.described:
        train = each.particulars.train
        own = (claim for _road, claim in state.claims() if same_train(claim.train, train))
        if each.has_left:
            is_awaited = any(claim.outward and claim.stage == "moving" for claim in own)
        else:
            is_awaited = any(own) or bool(state.track_of(train)) or now - each.at < AWAITED_FOR
        if is_awaited:
            yield each


def of_train(state: State, train: str, now: datetime) -> Described:
    own = (each for each in awaited(state, now) if same_train(each.particulars.train, train))
    return next(own, Described(Particulars(train=train), now))


def carried(book: Book, known: Described, train: str = "") -> tuple[Load, ...]:
    """What was recorded of it, and what its letters stand for."""
    typed = {*known.letters, letters_of(train)} - {*known.mistaken}
    lettered = (each for each in book.letters if any(each.letters in said for said in typed))
    by_letters = (each.carries for each in lettered if each.carries)
    return tuple(dict.fromkeys((*known.particulars.carries, *by_letters)))


def misplaced(
    book: Book, known: Described, train: str, track: str, kind: TrainKind | None = None
) -> Iterator[tuple[TrainClass, list[str]]]:
    """Each thing about the train for which other tracks are kept, with those tracks.

    Where no track is kept for all of them, one that is kept for any will do.
    """
    classes: list[TrainClass] = [*carried(book, known, train)]
    if (kind or book.kind_of(train)) == "passenger":
        classes.append("passenger")
    gauge = next((each.gauge for each in book.tracks if each.name == track), None)
    tracks = [each for each in book.tracks if each.gauge == gauge]
    kept = {each: [t.name for t in tracks if each in t.kept_for] for each in classes}
    kept = {each: names for each, names in kept.items() if names}
    has_one_for_all = any(all(t.name in names for names in kept.values()) for t in tracks)
    if has_one_for_all or all(track not in names for names in kept.values()):
        yield from ((each, names) for each, names in kept.items() if track not in names)
