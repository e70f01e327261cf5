"""Commands for the station's inside: faults, works, shoes and shunting."""

from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.options import At, EntryId, GaugeOption, Note, Reason, record, recorded, remarks
from budetojas.cli.runner import Output, command, open_post

if TYPE_CHECKING:
    from budetojas.post.station.faults import Step

End = Annotated[
    Literal["odd", "even"] | None,
    Option(help="The station's end, named after the trains that come in there. Both by default."),
]
MainTrackName = Annotated[str | None, Option(help="One track of a double line: I or II.")]
StationTrack = Annotated[str, Argument(help="The station track.")]
Until = Annotated[str, Option(help="When they are to end: HH:MM, or an ISO date and time.")]


@command("fault open")
def open_fault(
    text: Annotated[str, Option(help="What is wrong.")],
    exit_signal: Annotated[str | None, Option(metavar="TRACK", help="That track's.")] = None,
    entry_signal: Annotated[str | None, Option(metavar="NAME", help="From that neighbour.")] = None,
    points: Annotated[str | None, Option(metavar="N", help="Those points.")] = None,
    block: Annotated[str | None, Option(metavar="NAME", help="Towards that neighbour.")] = None,
    other: Annotated[str | None, Option(metavar="NAME", help="Any other device.")] = None,
    tracks: Annotated[str, Option(help="The tracks that the points lead to, as 2,3.")] = "",
    end: End = None,
    main_track: MainTrackName = None,
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Open a fault in the inspection journal."""
    from budetojas.post.station import faults
    from budetojas.post.station.shunting import read_tracks

    if sum(each is not None for each in (exit_signal, entry_signal, points, block, other)) != 1:
        raise BadInput(
            _("Give one of --exit-signal, --entry-signal, --points, --block and --other.")
        )
    _only_with("--tracks", tracks, points)
    _only_with("--end", end, exit_signal or points)
    _only_with("--main-track", main_track, entry_signal or block)
    with open_post() as post:
        book = post.book
        if exit_signal is not None:
            fault = faults.of_exit_signal(book.track(exit_signal), text, end)
        elif entry_signal is not None:
            fault = faults.of_entry_signal(book.section(entry_signal, gauge), text, main_track)
        elif block is not None:
            fault = faults.of_block(book.section(block, gauge), text, main_track)
        elif points is not None:
            fault = faults.of_points(points, text, read_tracks(book, tracks), end)
        else:
            fault = faults.of_other(other or "", text)
        return record(post, fault, remarks(post, at, note, reason))


def _only_with(flag: str, value: object, device: object) -> None:
    if value and not device:
        raise BadInput(_("{flag} does not go with this device. Leave it out.", flag=flag))


def _follow_fault(
    step: "Step", entry: int, who: str, at: str | None, note: str, reason: str
) -> Output:
    from budetojas.post.station.faults import follow_up

    with open_post() as post:
        return recorded(follow_up(post, step, entry, who, remarks(post, at, note, reason)))


@command("fault told")
def fault_told(
    entry: EntryId,
    to: Annotated[str, Option("--to", help="The maintainer.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record that the maintainer was told."""
    return _follow_fault("fault-told", entry, to, at, note, reason)


@command("fault work")
def fault_work(
    entry: EntryId,
    by: Annotated[str, Option(help="Who is to work on it.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record the officer's consent to work on it."""
    return _follow_fault("fault-work", entry, by, at, note, reason)


@command("fault mended")
def fault_mended(
    entry: EntryId,
    by: Annotated[str, Option(help="The maintainer who says so.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record that it is back in use."""
    return _follow_fault("fault-mended", entry, by, at, note, reason)


@command("works start")
def start_works(
    manager: Annotated[str, Option(help="Who manages them.")],
    until: Until,
    section: Annotated[str | None, Option(help="In the section to that neighbour.")] = None,
    track: Annotated[str | None, Option(help="On that station track.")] = None,
    limits: Annotated[str, Option(help="Their limits, and what is done.")] = "",
    order: Annotated[str, Option(help="The dispatcher's order, to close the section too.")] = "",
    main_track: MainTrackName = None,
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Allow works that take a track out of traffic."""
    from budetojas.post.station import works

    if (section is None) == (track is None):
        raise BadInput(_("Give either --section or --track."))
    with open_post() as post:
        said = remarks(post, at, note, reason)
        place = (
            post.book.section(section, gauge)
            if section is not None
            else post.book.track(track or "")
        )
        end = works.read_until(until, said.at or post.clock())
        asked = works.Possession(place, manager, end, limits, main_track, order)
        return recorded(works.start(post, asked, said))


@command("works extend")
def extend_works(
    entry: EntryId,
    until: Until,
    by: Annotated[str, Option(help="Who gives the notice.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record that they will last longer."""
    from budetojas.post.station import works

    with open_post() as post:
        return recorded(works.extend(post, entry, until, by, remarks(post, at, note, reason)))


@command("works finished")
def finish_works(
    entry: EntryId,
    by: Annotated[str, Option(help="Who gives the notice.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record the notice that they are finished and the track is clear."""
    from budetojas.post.station import works

    with open_post() as post:
        return recorded(works.finish(post, entry, by, remarks(post, at, note, reason)))


@command("secure")
def secure(
    track: StationTrack,
    shoes: Annotated[str, Option(help="Their numbers, as 11,12.")],
    by: Annotated[str, Option(help="Who laid them.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record brake shoes that were laid on a track."""
    from budetojas.post.station.securing import laying

    with open_post() as post:
        event = laying(post, post.book.track(track), shoes, by)
        return record(post, event, remarks(post, at, note, reason))


@command("unsecure")
def unsecure(
    track: StationTrack,
    by: Annotated[str, Option(help="Who took them off.")],
    shoes: Annotated[str, Option(help="Their numbers. All by default.")] = "",
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record brake shoes that were taken off a track."""
    from budetojas.post.station.securing import take_off

    with open_post() as post:
        said = remarks(post, at, note, reason)
        return recorded(take_off(post, post.book.track(track), by, shoes, said))


@command("shunting start")
def start_shunting(
    tracks: Annotated[str, Argument(help="The station tracks that it uses, as 2,3.")],
    by: Annotated[str, Option(help="Who leads it.")],
    end: End = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Allow shunting inside the station."""
    from budetojas.post.station.shunting import read_tracks, shunting

    with open_post() as post:
        event = shunting(read_tracks(post.book, tracks), by, end)
        return recorded(post.record(event, remarks(post, at, note, reason)))


@command("shunting end")
def end_shunting(
    entry: Annotated[int | None, Argument(metavar="ID", help="If several are under way.")] = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record that it has ended."""
    from budetojas.post.station import shunting

    with open_post() as post:
        return recorded(shunting.end(post, entry, remarks(post, at, note, reason)))
