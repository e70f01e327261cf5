"""Commands that record the shift, the trains and the station tracks."""

from typing import Annotated, Literal

from typer import Argument, Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.options import (
    At,
    Corrects,
    EntryId,
    GaugeOption,
    Length,
    Note,
    Reason,
    SectionName,
    TrackName,
    Train,
    Why,
    WrongTrack,
    entered,
    record,
    remarks,
)
from budetojas.cli.pins import Pin, pin_from
from budetojas.cli.runner import Output, command, invocation, open_post
from budetojas.traffic.names import TrainKind

Wagons = Annotated[int | None, Option(min=0, max=999, help="How many wagons.")]
Mass = Annotated[int | None, Option(min=0, max=99999, help="The mass in tonnes.")]
Kind = Annotated[TrainKind | None, Option(help="If its number would mislead.")]


@command("shift")
def shift(
    officer: Annotated[str, Argument(help="Name and surname, as on the blanks.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    pin: Pin = None,
) -> Output:
    """Take over duty, and accept what is open."""
    from budetojas.post.recording import shifts

    with open_post() as post:
        said, given = remarks(post, at, note, reason), ""
        if shifts.asks_pin(post, officer):
            given = pin_from(pin, _("PIN (just Enter goes on without it, as irregular)"))
        if fault := shifts.roster_at_hand(post)[1]:
            invocation.warnings.append(fault)
        accepted = shifts.to_accept(post)
        done = entered(shifts.take_over(post, officer, said, given))
        return Output(done.data, "\n  ".join([done.text, *accepted]))


def _movement_command(name: str, summary: str) -> None:
    """The three movements differ only in which of --from and --to they need."""
    needed = {"arrive": (True, False), "depart": (False, True), "pass": (True, True)}[name]

    def move(
        train: Train,
        track: TrackName,
        came: Annotated[str, Option("--from", hidden=not needed[0], help="Where from.")] = "",
        went: Annotated[str, Option("--to", hidden=not needed[1], help="Where to.")] = "",
        gauge: GaugeOption = None,
        wrong_track: WrongTrack = False,
        wagons: Wagons = None,
        mass: Mass = None,
        kind: Kind = None,
        at: At = None,
        note: Note = "",
        reason: Reason = "",
        corrects: Corrects = None,
        length: Length = None,
    ) -> Output:
        from budetojas.post.recording.movements import movement

        if (bool(came), bool(went)) != needed:
            flags = (
                flag for flag, wanted in zip(("--from", "--to"), needed, strict=True) if wanted
            )
            raise BadInput(_("{name} takes exactly: {flags}.", name=name, flags=", ".join(flags)))
        with open_post() as post, post.writing():
            said = remarks(post, at, note, reason, corrects)
            event = movement(
                post,
                train,
                post.book.track(track),
                came=post.book.route(came, track, gauge)[0] if came else None,
                went=post.book.route(went, track, gauge)[0] if went else None,
                wrong_track=wrong_track,
                train_kind=kind,
                wagons=wagons,
                mass=mass,
                length=length,
                corrects=corrects,
            )
            return record(post, event, said, corrects)

    move.__doc__ = summary
    command(name)(move)


_movement_command("arrive", "Record an arrival, or the return of a train or its banker.")
_movement_command("depart", "Record a departure.")
_movement_command("pass", "Record a train that passed without stopping.")


@command("neighbour")
def neighbour(
    word: Annotated[Literal["left", "reached", "heard"], Argument(metavar="MESSAGE")],
    train: Train,
    section: Annotated[
        str | None, Option(help="The neighbour, if the journal cannot tell, or a block post.")
    ] = None,
    gauge: GaugeOption = None,
    wrong_track: WrongTrack = False,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    errand: Annotated[
        bool, Option("--errand", help="It is sent into the closed section to work or assist.")
    ] = False,
    corrects: Corrects = None,
) -> Output:
    """Record that a train left or reached a neighbour, or a consent heard for one from there."""
    from budetojas.post.recording.movements import word_from

    with open_post() as post, post.writing():
        said = remarks(post, at, note, reason, corrects)
        event = word_from(
            post,
            word,
            train,
            section or "",
            gauge,
            wrong_track=wrong_track,
            errand=errand,
            corrects=corrects,
        )
        return record(post, event, said, corrects)


@command("renumber")
def renumber(
    old: Annotated[str, Argument(help="The train's number so far.")],
    new: Annotated[str, Argument(help="Its number from now on.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record that the same run goes on under another number."""
    from budetojas.post.recording.movements import renumbering

    with open_post() as post:
        return record(post, renumbering(old, new), remarks(post, at, note, reason))


@command("off-line")
def off_line(
    vehicle: Annotated[str, Argument(help="The number on its E-21.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
) -> Output:
    """Record word that a light vehicle or a trolley is off the line."""
    from budetojas.post.recording import movements

    with open_post() as post:
        return entered(movements.off_line(post, vehicle, remarks(post, at, note, reason))[-1])


@command("track")
def track(
    name: Annotated[str, Argument(metavar="TRACK", help="The station track.")],
    holds: Annotated[str, Option(help="What stands on it. Left out, the track is clear.")] = "",
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    leave: Annotated[
        str, Option(help="The dispatcher's leave for wagons: who, or its number.")
    ] = "",
) -> Output:
    """Record what shunting has left on a station track."""
    from budetojas.post.recording.movements import track_change

    with open_post() as post:
        change = track_change(post.book.track(name), holds, leave)
        return record(post, change, remarks(post, at, note, reason))


@command("route")
def route(
    train: Train,
    section: SectionName,
    track: TrackName,
    released: Annotated[bool, Option("--released", help="It was released unused.")] = False,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    gauge: GaugeOption = None,
) -> Output:
    """Record a route that is set over a gauge crossing."""
    from budetojas.post.recording import movements

    with open_post() as post:
        event = movements.route(train, *post.book.route(section, track, gauge), released=released)
        return record(post, event, remarks(post, at, note, reason))


@command("strike")
def strike(
    entry: EntryId,
    reason: Why,
    agreed: Annotated[
        bool, Option("--agreed", help="The neighbour agrees that nothing stands on this consent.")
    ] = False,
) -> Output:
    """Strike out a wrong entry, or void a telephonogram."""
    from budetojas.post.recording import amendments

    with open_post() as post:
        return entered(amendments.strike(post, entry, reason, agreed=agreed))
