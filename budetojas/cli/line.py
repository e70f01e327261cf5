"""Commands for working the line: orders, telephonograms and the duties that follow."""

from contextlib import nullcontext
from typing import Annotated

from typer import Argument, Option

from budetojas.cli.options import (
    At,
    Corrects,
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
    telling_of_reasons,
)
from budetojas.cli.runner import Output, command, open_post
from budetojas.traffic.names import Banker, CrossingStep, Message, Restriction, Working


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
    lift: Annotated[
        Restriction | None, Option(help="With `normal`: which restriction ends, if not the latest.")
    ] = None,
    corrects: Corrects = None,
) -> Output:
    """Record how a section is worked."""
    from budetojas.post.recording.working import working_change

    with open_post() as post:
        change = working_change(post.book.section(section, gauge), how, order, main_track, lift)
        return record(post, change, remarks(post, at, note, reason, corrects), corrects)


@command("order")
def order(
    number: Annotated[str, Argument(metavar="ORDER", help="The order's number.")],
    text: Annotated[str, Argument(help="What it says.")],
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    corrects: Corrects = None,
) -> Output:
    """Register any other order of the dispatcher."""
    from budetojas.post.recording.working import dispatcher_order

    with open_post() as post:
        event = dispatcher_order(number, text, post.book.gauge(gauge))
        return record(post, event, remarks(post, at, note, reason, corrects), corrects)


@command("settle")
def settle(
    name: Annotated[str, Argument(help="The section or station track, as the alarm names it.")],
    now: Annotated[str, Option(help="Its name in the book now, if that has changed.")] = "",
    gone: Annotated[
        bool, Option("--gone", help="It no longer exists, and what it held is forgotten.")
    ] = False,
    main_track: Annotated[str | None, Option(help="Which main track it has become.")] = None,
    note: Note = "",
    reason: Annotated[str, Option(help="Why; needed with --gone.")] = "",
    at: At = None,
    gauge: GaugeOption = None,
) -> Output:
    """Say what became of a section or track that the station book changed while in use."""
    from budetojas.post.station import book_changes

    with open_post() as post:
        said = remarks(post, at, note, reason)
        name = book_changes.label(name, gauge)
        return entered(
            book_changes.settle(post, name, now, gone=gone, road=main_track, remarks=said)
        )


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
    from budetojas.post.recording.telephonograms import PhoneCall, register

    with open_post() as post:
        found = post.book.section(section, gauge)
        call = PhoneCall(message, train, found, received, sender, wrong_track, banker, km)
        with nullcontext() if received is None else telling_of_reasons():
            done = recorded(register(post, call, remarks(post, at, note, reason)))
    return Output(done.data | {"number": done.data["details"]["number"]}, done.text)


@command("read-back")
def read_back(
    entry: EntryId,
    by: Annotated[str, Option(help="Who read it back.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record that a telephonogram was read back correctly."""
    from budetojas.post.recording import amendments

    with open_post() as post:
        return entered(amendments.read_back(post, entry, by, remarks(post, at, note, reason)))


@command("reported")
def reported(train: Train, at: At = None, note: Note = "", reason: Reason = "") -> Output:
    """Record that a train's movement was reported to the neighbour and the dispatcher."""
    from budetojas.post.recording.movements import report_made

    with open_post() as post:
        return recorded(report_made(post, train, remarks(post, at, note, reason)))


@command("crossing")
def crossing(
    step: Annotated[CrossingStep, Argument()],
    km: Annotated[str, Argument(help="The crossing, as 22+840, or the station that is told.")],
    train: Train,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Tick a step of a level crossing's checklist."""
    from budetojas.post.recording.movements import work_crossing

    with open_post() as post:
        return recorded(work_crossing(post, step, km, train, remarks(post, at, note, reason)))
