"""The train itself: its particulars, the instruction to start, and whether it is complete."""

from collections.abc import Callable, Sequence

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train, read_words
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.station.parts import Load
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.names import same_train
from budetojas.traffic.state import OwedReport, State
from budetojas.traffic.station_events import Particulars, StartGiven, TrainCheck


def particulars(train: str, length: int | None = None, carries: Sequence[Load] = ()) -> Particulars:
    """They take the place of any earlier ones."""
    return Particulars(
        train=read_train(train), length=length, carries=tuple(dict.fromkeys(carries))
    )


def tell_to_start(post: Post, train: str, remarks: Remarks = NO_REMARKS) -> Recorded:
    train = read_train(train)
    with post.writing():
        for held in post.state.unused_authorities():
            if held.awaits_start and not held.cancelled and same_train(held.train, train):
                return post.record(StartGiven(entry=held.entry, train=held.train), remarks)
    message = _(
        "{train} holds no authority that waits for the instruction to start. Check the number.",
        train=train,
    )
    raise BadInput(message)


def check_of(owed: OwedReport, *, is_complete: bool, by: str = "") -> TrainCheck:
    """Of the movement that a neighbour is yet to be told of."""
    assert owed.way
    return _check(owed.entry, owed.train, owed.way, owed.is_leaving, is_complete, by)


def record_checked(
    post: Post, check: TrainCheck | None, report: Callable[[], Recorded]
) -> Recorded:
    """Enters that a train is complete and the report of it, or neither."""
    with post.writing():
        if check:
            post.record(check)
        return report()


def check(
    post: Post, train: str, *, is_complete: bool, by: str = "", remarks: Remarks = NO_REMARKS
) -> Recorded:
    with post.writing():
        where = _to_check(post.state, read_train(train), is_complete)
        return post.record(_check(*where, is_complete, by), remarks)


def _check(
    movement: int, train: str, way: MainTrack, outward: bool, is_complete: bool, by: str
) -> TrainCheck:
    return TrainCheck(
        kind="complete" if is_complete else "incomplete",
        entry=movement,
        train=train,
        way=way,
        outward=outward,
        by=by.strip() and read_words(by),
    )


def _to_check(state: State, train: str, is_complete: bool) -> tuple[int, str, MainTrack, bool]:
    """One that was found parted, else the earliest that is not reported, else the latest."""
    for parted in state.parted if is_complete else ():
        if same_train(parted.train, train):
            return parted.movement, parted.train, parted.way, parted.outward
    for owed in state.owed:
        if owed.way and not owed.is_checked and same_train(owed.train, train):
            return owed.entry, owed.train, owed.way, owed.is_leaving
    last = state.last_move(train)
    outward = bool(last and last.kind == "departure")
    if last and (way := last.went if outward else last.came):
        return last.entry, train, way, outward
    raise BadInput(_("No movement of {train} is recorded. Record that first.", train=train))
