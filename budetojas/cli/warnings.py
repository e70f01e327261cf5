"""Commands for warnings, their slips, and the written notices."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.authorities import HandedBy, VariantOption, issued_output
from budetojas.cli.options import (
    At,
    DryRun,
    EntryId,
    GaugeOption,
    Note,
    Reason,
    Report,
    SectionName,
    Train,
    Why,
    WrongTrack,
    entered,
    record,
    recorded,
    remarks,
)
from budetojas.cli.runner import Output, command, open_post
from budetojas.traffic.names import NoticeLetter

if TYPE_CHECKING:
    from budetojas.post.recording.warning_lists import Difference
    from budetojas.traffic.state import Registered


By = Annotated[Literal["paper", "dictation", "electronic"], Option(help="How it is delivered.")]
Ends = Annotated[str, Option(help="A date and time. Left out, it holds until cancelled.")]


@command("warnings import")
def import_file(
    file: Annotated[Path, Argument(help="A CSV, XLSX, XLS or ODS file.")],
    dry_run: DryRun = False,
    replace: Annotated[
        bool, Option("--replace", help="Cancels the warnings that changed rows take the place of.")
    ] = False,
    report: Report = False,
) -> Output:
    """Add the warnings of a file: all or nothing, and none twice."""
    from budetojas.exchange.imports.warnings_file import read_list
    from budetojas.post.recording import warning_lists
    from budetojas.post.recording.list_words import difference_lines
    from budetojas.traffic.state import Registered

    with open_post() as post:
        listed = read_list(file, post.book)
        found, entries = warning_lists.take(post, listed, replace=replace, dry_run=dry_run)
    added = [_data(Registered.of(entry)) for entry in entries]
    lines = difference_lines(found, whole=report)
    if found.awaiting:
        lines.append(_("To end one, use `warnings cancel ENTRY`; --replace ends the overlapped."))
    said = _(
        "Added: {added}. Registered before: {old}.",
        added=len(added),
        old=len(listed.warnings) - len(added),
    )
    if dry_run:
        added = [each | {"id": None, "number": None} for each in added]
        said = _("Would be added: {added}. Nothing was changed.", added=len(added))
    data = _difference_data(found) | {"added": added} if report else added
    return Output(data, "\n".join([*lines, said]), aside="" if report else "\n".join(lines))


def _difference_data(found: "Difference") -> dict[str, Any]:
    lists = {
        "overlapped": found.overlapped,
        "gone": found.gone,
        "cancelled_in_list": found.cancelled_there,
        "cancelled_here": found.cancelled_here,
    }
    data: dict[str, Any] = {key: [*map(_data, own)] for key, own in lists.items()}
    notes = [vars(note) for note in found.notes]
    return data | {"unchanged": found.same, "lifted": found.lifted, "notes": notes}


@command("warnings list")
def list_warnings(
    everything: Annotated[bool, Option("--all", help="Ended and cancelled ones too.")] = False,
) -> Output:
    """List the warnings in force, and those yet to start."""
    from budetojas.post.recording.warnings import every
    from budetojas.traffic.state import Registered
    from budetojas.traffic.warnings import in_force
    from budetojas.traffic.words import event_words

    with open_post() as post:
        current = in_force(post.state, post.clock())
        listed = [Registered.of(entry) for entry in every(post)] if everything else current
    ids = {registered.entry for registered in current}
    lines = (f"{r.entry:>5}  Nr. {r.number}  {event_words(r.warning)}" for r in listed)
    return Output(
        [_data(r) | {"in_force": r.entry in ids} for r in listed],
        "\n".join(lines) or _("No entries."),
    )


def _data(registered: "Registered") -> dict[str, Any]:
    from budetojas.basics.clock import local
    from budetojas.traffic.warning_words import place_name

    warning, way = registered.warning, registered.warning.way
    return {
        "id": registered.entry,
        "number": registered.number,
        "section": place_name(warning) or None,
        "gauge": way.gauge if way else warning.gauge,
        "track": warning.track or (way and way.road) or None,
        **warning.model_dump(exclude={"kind", "way", "gauge", "track", "station", "beyond"}),
        "starts": local(warning.starts).isoformat(),
        "ends": local(warning.ends).isoformat() if warning.ends else None,
        "train": warning.train or None,
        "towards": way.neighbour if way else None,
    }


@command("warnings add")
def add(
    section: Annotated[
        str, Option(help="A neighbour for its section, this station, or a place further on.")
    ] = "",
    from_km: Annotated[str, Option(help="Such as 105,4 or 105+400.")] = "",
    to_km: Annotated[str, Option(help="Its other end.")] = "",
    track: Annotated[str, Option(help="A main or station track. Left out, every one.")] = "",
    speed_freight: Annotated[str, Option(help="For freight trains, in km/h.")] = "",
    speed_passenger: Annotated[str, Option(help="For passenger trains, in km/h.")] = "",
    red_sign: Annotated[bool, Option("--red-sign", help="Stop at the red sign.")] = False,
    starts: Annotated[str, Option(help="A date and time. Left out, now.")] = "",
    ends: Ends = "",
    conditions: Annotated[str, Option(help="Other conditions.")] = "",
    cause: Annotated[str, Option(help="A clause of 323/EV 14, such as 14.1.")] = "",
    requester: Annotated[str, Option(help="Who asked for it.")] = "",
    gauge: GaugeOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    points: Annotated[str, Option(help="The points that it is on, in a station.")] = "",
    train: Annotated[str, Option(help="The one train that it is for; it needs no place.")] = "",
    watchful: Annotated[
        bool, Option("--watchful", help="It sets no speed but those that are given.")
    ] = False,
) -> Output:
    """Register one warning."""
    from budetojas.basics.user_input import read_km, read_train, read_words
    from budetojas.exchange.tables.cells import read_end, read_speed, read_start
    from budetojas.post.recording import warnings
    from budetojas.traffic.events import LineWarning

    with open_post() as post:
        warning = LineWarning(
            **warnings.place_of(post.book, section, track, points, gauge),
            train=train and read_train(train),
            from_km=read_km(from_km) if from_km else None,
            to_km=read_km(to_km) if to_km else None,
            speed_freight=read_speed(speed_freight),
            speed_passenger=read_speed(speed_passenger),
            watchful=watchful,
            red_sign=red_sign,
            starts=read_start(starts) if starts else post.clock(),
            ends=read_end(ends),
            conditions=conditions,
            cause=cause,
            requester=requester and read_words(requester),
        )
        return entered(warnings.add(post, warning, remarks(post, at, note, reason)))


@command("warnings extend")
def extend(
    entry: EntryId, ends: Ends = "", at: At = None, note: Note = "", reason: Reason = ""
) -> Output:
    """Let a warning last longer. The extension is a new row."""
    from budetojas.exchange.tables.cells import read_end
    from budetojas.post.recording import warnings

    with open_post() as post:
        return entered(
            warnings.extend(post, entry, read_end(ends), remarks(post, at, note, reason))
        )


@command("warnings cancel")
def cancel(entry: EntryId, reason: Why) -> Output:
    """Lift a warning."""
    from budetojas.post.recording.warnings import lift

    with open_post() as post:
        return entered(lift(post, entry, reason))


@command("warnings spoken")
def spoken(
    train: Train,
    text: Annotated[str, Argument(help="What the driver was told.")],
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    warning: Annotated[
        list[int] | None, Option(metavar="ENTRY", help="The warning that it ticks off.")
    ] = None,
) -> Output:
    """Log an urgent warning that was given to a driver by voice."""
    from budetojas.post.recording import warnings

    with open_post() as post:
        told = warnings.spoken_of(post, train, text, warning or ())
        return recorded(warnings.tell(post, told, remarks(post, at, note, reason)))


@command("warn")
def warn(
    train: Train,
    to: Annotated[str, Option("--to", help="The neighbour that the train goes to.")],
    wrong_track: WrongTrack = False,
    by: By = "paper",
    variant: VariantOption = None,
    handed_by: HandedBy = "",
    gauge: GaugeOption = None,
    note: Note = "",
    track: Annotated[
        str, Option(help="The track that it leaves from, if it is not here yet.")
    ] = "",
    km: Annotated[str, Option(help="Where a works train is to stop.")] = "",
    until: Annotated[str, Option(help="When a works train is to be back, as HH:MM.")] = "",
) -> Output:
    """Issue the E-20 slip for a train's run."""
    from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send

    with open_post() as post:
        section = post.book.route(to, track, gauge)[0] if track else post.book.section(to, gauge)
        dispatch = SlipOrNotice(
            section, train, wrong_track, by, variant, handed_by, note, track, km, until
        )
        return issued_output(post, send(post, dispatch))


@command("notice")
def notice(
    letter: Annotated[NoticeLetter, Argument(case_sensitive=False)],
    section: SectionName,
    received: Annotated[bool, Option("--received", help="It came from the neighbour.")] = False,
    train: Annotated[str, Option(help="The train that brought notice A or B.")] = "",
    next_train: Annotated[str, Option(help="The train that notice B announces.")] = "",
    by: By = "paper",
    variant: VariantOption = None,
    at: At = None,
    note: Note = "",
    reason: Reason = "",
    gauge: GaugeOption = None,
) -> Output:
    """Send notice C alone, or record an E-16 notice that was received."""
    from budetojas.post.authorities.slips_and_notices import SlipOrNotice, received_notice, send

    if not received and letter != "C":
        raise BadInput(
            _("Notices A and B go with a train: use `issue` with --field notice=A or B.")
        )
    with open_post() as post:
        found = post.book.section(section, gauge or 1520)
        if received:
            event = received_notice(found, letter, train, next_train)
            return record(post, event, remarks(post, at, note, reason))
        return issued_output(
            post, send(post, SlipOrNotice(found, by=by, variant=variant, note=note))
        )
