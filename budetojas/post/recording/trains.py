"""The train itself: its particulars, the instruction to start, and whether it is complete."""

from collections.abc import Callable, Sequence

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train, read_words
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.post.station.records import check_is_after
from budetojas.rules.figures import SAME_RUN
from budetojas.station.parts import Load
from budetojas.traffic import loads
from budetojas.traffic.events import Entry
from budetojas.traffic.names import same_train
from budetojas.traffic.parting import Passage, passages
from budetojas.traffic.state import OwedReport
from budetojas.traffic.station_events import Particulars, StartGiven, TrainCheck


def particulars(train: str, length: int | None = None, carries: Sequence[Load] = ()) -> Particulars:
    """They take the place of any earlier ones."""
    return Particulars(
        train=read_train(train), length=length, carries=tuple(dict.fromkeys(carries))
    )


def amended(
    post: Post, train: str, length: int | None, carries: Sequence[Load] | None
) -> Particulars:
    """What is not said again stays. A load adds to those known, and an empty one withdraws them."""
    known = loads.of_train(post.state, read_train(train), post.clock()).particulars
    if carries is None or carries:
        return particulars(train, length or known.length, (*known.carries, *(carries or ())))
    return Particulars(train=read_train(train), length=length or known.length, ordinary=True)


def describe(
    post: Post,
    train: str,
    length: int | None,
    carries: Sequence[Load] | None,
    remarks: Remarks = NO_REMARKS,
) -> Recorded:
    """An older word never takes a newer one's place."""
    with post.writing():
        if last := loads.of_train(post.state, read_train(train), post.clock()).entry:
            check_is_after(last, post.entry(last).at, remarks)
        return post.record(amended(post, train, length, carries), remarks)


def follow_correction(post: Post, wrong: Entry, right: Entry) -> None:
    """What was recorded of a train since its number was misheard is recorded of the right one.

    The old number keeps it too, since another train of that number may have been meant.
    """
    if not (wrong.train and right.train) or same_train(right.train, wrong.train):
        return
    known = loads.of_train(post.state, wrong.train, post.clock())
    said = known.particulars
    if known.entry > post.first_version(wrong.id).id and (said.length or said.carries):
        carried_over = amended(post, right.train, said.length, said.carries or None)
        post.enter(carried_over, Remarks(reason=right.reason))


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


def check_of(owed: OwedReport, *, is_complete: bool) -> TrainCheck:
    """Of the movement that a neighbour is yet to be told of."""
    assert owed.way
    moved = Passage(owed.entry, owed.train, owed.way, owed.is_leaving, owed.at)
    return check_of_passage(moved, is_complete=is_complete)


def record_checked(
    post: Post, check: TrainCheck | None, report: Callable[[], Recorded]
) -> Recorded:
    """Enters that a train is complete and the report of it, or neither."""
    with post.writing():
        if check:
            post.record(check)
        return report()


def check(
    post: Post,
    train: str,
    *,
    is_complete: bool,
    movement: int | None = None,
    by: str = "",
    leaving: bool = False,
    remarks: Remarks = NO_REMARKS,
) -> Recorded:
    """`movement` is its entry, which must be given where the train has several in question."""
    with post.writing():
        moved = _meant(post, read_train(train), movement)
        if leaving:
            moved = _as_it_left(post, moved)
        held = next((each for each in post.state.parted if each.movement == moved.entry), None)
        check_is_after(held.entry if held else moved.entry, moved.at, remarks)
        said = check_of_passage(moved, is_complete=is_complete, by=by)
        if held and is_complete:
            said = said.model_copy(update={"kind": "accounted-for"})
        return post.record(said, remarks)


def _as_it_left(post: Post, moved: Passage) -> Passage:
    for each in passages(post.state):
        if each.entry == moved.entry and each.leaving().outward:
            return each.leaving()
    raise BadInput(_("Entry {entry} is no departure or pass. Check the number.", entry=moved.entry))


def check_of_passage(moved: Passage, *, is_complete: bool, by: str = "") -> TrainCheck:
    return TrainCheck(
        kind="complete" if is_complete else "incomplete",
        entry=moved.entry,
        train=moved.train,
        way=moved.way,
        outward=moved.outward,
        by=by.strip() and read_words(by),
    )


def _meant(post: Post, train: str, movement: int | None) -> Passage:
    """One that was not complete, one that is neither checked nor reported, or else the latest."""
    state, now = post.state, post.clock()
    held = [Passage(p.movement, p.train, p.way, p.outward, p.since) for p in state.parted]
    known = [each for each in passages(state) if same_train(each.train, train)]
    latest = max((each.entry for each in known), default=0)
    recent = [each for each in known if now - each.at < SAME_RUN or each.entry == latest]
    in_question = [each for each in held if same_train(each.train, train)]
    in_question += [each for each in recent if not each.is_checked]
    found: dict[int, Passage] = {}
    for each in [*in_question, *recent] if movement or not in_question else in_question:
        found.setdefault(each.entry, each)
    if not found:
        raise BadInput(_("No movement of {train} is recorded. Record that first.", train=train))
    if movement in found or (movement is None and len(found) == 1):
        return found[movement or next(iter(found))]
    listed = (
        f"{each.entry} ({'→' if each.outward else '←'} {each.way})" for each in found.values()
    )
    message = _(
        "Which movement of {train}? Give --entry: {entries}.",
        train=train,
        entries=", ".join(listed),
    )
    raise BadInput(message)
