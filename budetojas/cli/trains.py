"""Commands about the train itself."""

from typing import Annotated

from typer import Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.options import (
    At,
    Length,
    Note,
    Reason,
    Train,
    recorded,
    remarks,
    telling_of_reasons,
)
from budetojas.cli.runner import Output, command, open_post


@command("train")
def describe_train(
    train: Train,
    length: Length = None,
    explosive: Annotated[bool, Option("--explosive", help="It carries explosives.")] = False,
    out_of_gauge: Annotated[
        bool, Option("--out-of-gauge", help="Its load is out of gauge.")
    ] = False,
    ordinary: Annotated[bool, Option("--ordinary", help="It has neither after all.")] = False,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record a train's length and load, before it is received."""
    from budetojas.post.recording.trains import describe
    from budetojas.station.parts import Load

    loads: dict[Load, bool] = {"explosive": explosive, "out-of-gauge": out_of_gauge}
    carries = [load for load, is_so in loads.items() if is_so]
    if bool(carries) == ordinary and (ordinary or not length):
        raise BadInput(_("Give its --length, its load, or --ordinary for no special load."))
    with open_post() as post, telling_of_reasons():
        said = remarks(post, at, note, reason)
        load = carries if carries or ordinary else None
        return recorded(describe(post, train, length, load, said))


@command("start")
def start(train: Train, at: At = None, note: Note = "", reason: Reason = "") -> Output:
    """Record the instruction to start, for a driver who has no proceed signal."""
    from budetojas.post.recording.trains import tell_to_start

    with open_post() as post:
        return recorded(tell_to_start(post, train, remarks(post, at, note, reason)))


@command("complete")
def complete(
    train: Train,
    is_parted: Annotated[bool, Option("--no", help="It is not: the section stays held.")] = False,
    leaving: Annotated[bool, Option("--leaving", help="Of a pass: as it went out.")] = False,
    entry: Annotated[int | None, Option(metavar="ID", help="Its movement, of several.")] = None,
    by: Annotated[str, Option(help="Who saw it, if not the officer.")] = "",
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record whether the whole train has arrived or left."""
    from budetojas.post.recording.trains import check

    with open_post() as post:
        said = remarks(post, at, note, reason)
        return recorded(
            check(
                post,
                train,
                is_complete=not is_parted,
                movement=entry,
                by=by,
                leaving=leaving,
                remarks=said,
            )
        )
