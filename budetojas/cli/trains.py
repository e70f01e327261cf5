"""Commands about the train itself."""

from typing import Annotated

from typer import Option

from budetojas.cli.options import At, Length, Note, Reason, Train, record, recorded, remarks
from budetojas.cli.runner import Output, command, open_post


@command("train")
def describe(
    train: Train,
    length: Length = None,
    explosive: Annotated[bool, Option("--explosive", help="It carries explosives.")] = False,
    out_of_gauge: Annotated[bool, Option("--out-of-gauge", help="Its load is.")] = False,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record a train's length and load, before it is received."""
    from budetojas.post.recording.trains import particulars
    from budetojas.station.parts import Load

    loads: dict[Load, bool] = {"explosive": explosive, "out-of-gauge": out_of_gauge}
    with open_post() as post:
        event = particulars(train, length, [load for load, is_so in loads.items() if is_so])
        return record(post, event, remarks(post, at, note, reason))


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
    by: Annotated[str, Option(help="Who saw it, if not the officer.")] = "",
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record whether the whole train has arrived or left."""
    from budetojas.post.recording.trains import check

    with open_post() as post:
        said = remarks(post, at, note, reason)
        return recorded(check(post, train, is_complete=not is_parted, by=by, remarks=said))
