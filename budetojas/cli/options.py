"""Arguments and options that several commands take, and the output of recording a fact."""

from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.cli.entry_json import entry_data as entry_data
from budetojas.cli.runner import Output

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from datetime import date

    from budetojas.post.post import Post, Recorded, Remarks
    from budetojas.traffic.events import Entry, Event
    from budetojas.traffic.guards import Reminder

Train = Annotated[str, Argument(help="The train's number.")]
EntryId = Annotated[int, Argument(metavar="ID", help="The entry's id, as `journal` shows it.")]
Facts = Annotated[
    list[str] | None,
    Argument(metavar="FACT=VALUE", help="If a fact is lacking, the error names it."),
]
SectionName = Annotated[str, Option("--section", help="The neighbour at the section's far end.")]
TrackName = Annotated[str, Option("--track", help="The station track.")]
GaugeOption = Annotated[int | None, Option("--gauge", help="Picks between sections of one name.")]
WrongTrack = Annotated[bool, Option("--wrong-track", help="On the wrong track of a double line.")]
At = Annotated[str | None, Option("--at", help="When: ISO date and time, or the latest HH:MM.")]
Note = Annotated[str, Option("--note", help="A note for the journal.")]
Reason = Annotated[str, Option("--reason", help="Records it against a guard, as irregular.")]
Why = Annotated[str, Option("--reason", help="Why.")]
Corrects = Annotated[
    int | None, Option(metavar="ID", help="Strikes that entry and takes its place; needs --reason.")
]
Length = Annotated[int | None, Option(min=1, max=9999, help="The train's length in metres.")]
DryRun = Annotated[bool, Option("--dry-run", help="Tells what would change, and changes nothing.")]
Report = Annotated[
    bool, Option("--report", help="Gives the whole account, with nothing cut short.")
]
Day = Annotated[str | None, Option("--date", help="The day, as 2026-12-20. Today by default.")]


def pairs(texts: "Iterable[str] | None") -> dict[str, str]:
    """`NAME=VALUE` arguments."""
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise BadInput(_("“{text}” must have the form NAME=VALUE.", text=shown(text)))
        if found.setdefault(name, value) != value:
            raise BadInput(_("{name} is given twice. Keep one.", name=shown(name)))
    return found


def day_or_today(post: "Post", text: str | None) -> "date":
    from budetojas.basics.clock import day_of, read_day

    return read_day(text) if text is not None else day_of(post.clock())


def remarks(
    post: "Post", at: str | None, note: str, reason: str = "", corrects: int | None = None
) -> "Remarks":
    from budetojas.post.post import Remarks

    return Remarks(post.read_time(at, corrects) if at is not None else None, note, reason)


def record(post: "Post", event: "Event", said: "Remarks", corrects: int | None = None) -> Output:
    """Records a fact, or a correction. A refusal tells how to record it all the same."""
    if corrects is not None:
        from budetojas.post.recording.amendments import correct

        return entered(correct(post, corrects, event, said))
    with telling_of_reasons():
        return recorded(post.record(event, said))


@contextmanager
def telling_of_reasons() -> "Iterator[None]":
    try:
        yield
    except Refused as refusal:
        *others, last = refusal.objections
        hint = _("If it did happen, record it with --reason.")
        raise Refused([*others, Objection(last.clause, f"{last.message} {hint}")]) from None


def recorded(result: "Recorded") -> Output:
    from budetojas.basics.clock import hhmm
    from budetojas.traffic.words import entry_with_remarks

    entry = result.entry
    line = entry_with_remarks(entry)
    reminders, reminder_lines = reminded(result.reminders)
    return Output(
        entry_data(entry) | {"reminders": reminders},
        "\n".join([f"{entry.id}  {hhmm(entry.at)}  {line}", *reminder_lines]),
    )


def entered(entry: "Entry") -> Output:
    from budetojas.post.post import Recorded

    return recorded(Recorded(entry))


def reminded(reminders: "Iterable[Reminder]") -> tuple[list[dict[str, str]], list[str]]:
    """A script cannot stop to confirm, so it is told. A person is spared the routine ones."""
    reminders = list(reminders)
    return (
        [{"clause": reminder.clause, "message": reminder.message} for reminder in reminders],
        [_("Check: {reminder}", reminder=each) for each in reminders if not each.routine],
    )
