"""Commands for working the line: orders, telephonograms and the duties that follow."""

from typing import Annotated

from typer import Argument, Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.door import Output, command, open_post
from budetojas.cli.options import (
    At,
    EntryId,
    GaugeOption,
    Note,
    Reason,
    SectionName,
    Train,
    WrongTrack,
    entered,
    record,
    recorded,
    remarks,
)
from budetojas.traffic.names import Banker, CrossingStep, Message, Working


@command("working")
def working(
    how: Annotated[Working, Argument()],
    section: SectionName,
    order: Annotated[str, Option(help="The number of the dispatcher's order.")] = "",
    main_track: Annotated[str | None, Option(help="One track of a double line: I or II.")] = None,
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record how a section is worked."""
    from budetojas.post.working import working_change

    with open_post() as post:
        change = working_change(post.book.section(section, gauge), how, order, main_track)
        return record(post, change, remarks(post, at, note, reason))


@command("order")
def order(
    number: Annotated[str, Argument(help="The order's number.")],
    text: Annotated[str, Argument(help="What it says.")],
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Register any other order of the dispatcher."""
    from budetojas.post.working import dispatcher_order

    with open_post() as post:
        event = dispatcher_order(number, text, post.book.gauge(gauge))
        return record(post, event, remarks(post, at, note, reason))


@command("phonogram")
def phonogram(
    message: Annotated[Message, Argument()],
    train: Train,
    section: SectionName,
    received: Annotated[
        int | None, Option(metavar="NUMBER", help="It was received, under the sender's number.")
    ] = None,
    sender: Annotated[str, Option(help="Who sent a received one.")] = "",
    banker: Annotated[Banker | None, Option(help="Its banker.")] = None,
    km: Annotated[str, Option(help="How far a returning train goes.")] = "",
    wrong_track: WrongTrack = False,
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Register a telephonogram, sent or received."""
    from budetojas.basics.typed import read_words
    from budetojas.post.fields import read_place
    from budetojas.post.telephone import Call, register

    with open_post() as post:
        found = post.book.section(section, gauge)
        call = Call(
            message,
            train,
            found,
            received,
            sender and read_words(sender),
            wrong_track,
            banker,
            km and read_place(km, found),
        )
        done = recorded(register(post, call, remarks(post, at, note, reason)))
    return Output(done.data | {"number": done.data["details"]["number"]}, done.text)


@command("read-back")
def read_back(
    entry: EntryId,
    by: Annotated[str, Option(help="Who read it back.")],
    at: At = None,
    note: Note = "",
) -> Output:
    """Record that a telephonogram was read back correctly."""
    from budetojas.post import amendments

    with open_post() as post:
        return entered(amendments.read_back(post, entry, by, remarks(post, at, note)))


@command("reported")
def reported(train: Train, at: At = None, note: Note = "") -> Output:
    """Record that a train's movement was reported to the neighbour and the dispatcher."""
    from budetojas.basics.typed import read_train
    from budetojas.traffic.duties import duties
    from budetojas.traffic.events import Reported

    with open_post() as post, post.writing():
        for duty in duties(post.scene()):
            if isinstance(duty.step, Reported) and duty.step.train == read_train(train):
                return recorded(post.record(duty.step, remarks(post, at, note)))
    raise BadInput(_("No report of {train} is owed. `station` lists what is.", train=train))


@command("crossing")
def crossing(
    step: Annotated[CrossingStep, Argument()],
    km: Annotated[str, Argument(help="The crossing, as 22+840.")],
    train: Train,
    at: At = None,
    note: Note = "",
) -> Output:
    """Tick a step of a level crossing's checklist."""
    from budetojas.basics.typed import read_train
    from budetojas.traffic.duties import duties
    from budetojas.traffic.events import CrossingWork

    work = CrossingWork(crossing=km, train=read_train(train), step=step)
    with open_post() as post, post.writing():
        if all(duty.step != work for duty in duties(post.scene())):
            raise BadInput(_("That step is not due. `station` lists those that are."))
        return recorded(post.record(work, remarks(post, at, note)))
