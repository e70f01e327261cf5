"""Commands that issue, cancel and print authorities."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.cli.options import (
    At,
    EntryId,
    Facts,
    GaugeOption,
    Note,
    Reason,
    TrackName,
    Train,
    Why,
    entered,
    pairs,
    remarks,
    reminded,
)
from budetojas.cli.printer import (
    Pdf,
    job_data,
    job_text,
    on_paper,
    printed,
    see_off,
    sent_off,
    warning,
)
from budetojas.cli.runner import Output, command, find_home, open_post
from budetojas.traffic.names import Delivery, move_of

if TYPE_CHECKING:
    from budetojas.post.authorities.drafts import Issued
    from budetojas.post.post import Post

By = Annotated[
    Delivery | None,
    Option(help="How it reaches the driver. Paper by default, where there is a blank."),
]
VariantOption = Annotated[
    Literal["lithuanian", "russian", "polish"] | None,
    Option(help="The blank's languages. By default they follow the station book's border."),
]
HandedBy = Annotated[str, Option(help="Who hands it over. The officer by default.")]


@command("issue")
def issue(
    train: Train,
    track: TrackName,
    facts: Facts = None,
    to: Annotated[str, Option("--to", help="The neighbour that the train goes to.")] = "",
    came: Annotated[str, Option("--from", help="For a reception: where it comes from.")] = "",
    ground: Annotated[list[str] | None, Option(metavar="ID=REFERENCE", help="A ground.")] = None,
    field: Annotated[list[str] | None, Option(metavar="NAME=VALUE", help="A value.")] = None,
    by: By = None,
    variant: VariantOption = None,
    handed_by: HandedBy = "",
    gauge: GaugeOption = None,
    note: Note = "",
    written_at: Annotated[
        str | None, Option(help="Enter a blank that was written by hand at this time.")
    ] = None,
    number: Annotated[
        int | None, Option(min=1, max=999_999_999, help="That blank's own number.")
    ] = None,
    reason: Annotated[str, Option(help="Enters a handwritten blank against a guard.")] = "",
) -> Output:
    """Issue the authority that the rules prescribe, enter it and print it."""
    from budetojas.post.authorities import issuing

    answers = pairs(facts)
    if came and not to:
        answers.setdefault("move", "receive")
    inward = move_of(answers) == "receive"
    if bool(to) == bool(came) or (inward != bool(came) and move_of(answers) != "push-back"):
        raise BadInput(_("Give --to for a departure, or --from for a reception."))
    if (written_at is None) != (number is None):
        raise BadInput(_("A handwritten blank takes both --written-at and --number."))
    with open_post() as post:
        handwritten = None
        if written_at is not None and number:
            handwritten = issuing.Handwritten(post.read_time(written_at), number, reason)
        request = issuing.Request(
            train,
            *post.book.route(to or came, track, gauge),
            facts=answers,
            grounds=pairs(ground),
            fields=pairs(field),
            by=by,
            handed_by=handed_by,
            variant=variant,
            note=note,
            handwritten=handwritten,
        )
        return issued_output(post, issuing.issue(post, request))


def issued_output(post: "Post", issued: "Issued") -> Output:
    """Prints what was entered. If that fails, the entries stand and the output says so."""
    from budetojas.blanks.dictation import dictation
    from budetojas.post.output.print_entries import is_for_printer, print_issued
    from budetojas.traffic.events import Authority
    from budetojas.traffic.words import entry_words

    blanks: list[dict[str, Any]] = []
    reminders, lines = reminded(issued.reminders)
    data = {"id": issued.entries[0].id, "blanks": blanks, "reminders": reminders}
    paths, errors = {}, {}
    for entry in issued.entries:
        try:
            paths[entry.id] = print_issued(post, entry)
        except Fault as fault:
            data["error"] = errors[entry.id] = _(
                "Entered, but not printed. {fault} Then run `budetojas print {entry}`.",
                fault=fault,
                entry=entry.id,
            )
    jobs = sent_off(post.home, list(filter(None, paths.values())))
    data |= warning(list(jobs.values()))
    for entry in issued.entries:
        lines.append(f"{entry.id}  {entry_words(entry)}")
        if isinstance(entry.event, Authority) and (blank := entry.event.blank):
            pdf = paths.get(entry.id)
            job = jobs.get(pdf) if pdf else None
            blanks.append(
                {"id": entry.id, "form": blank.form, "number": blank.number}
                | {"text": blank.text, "pdf": str(pdf) if pdf else None}
                | {"print": job_data(job) if pdf and is_for_printer(entry) else None}
            )
            spoken = entry.event.delivery in ("dictation", "radio-order")
            blanks[-1] |= {"dictation": dictation(blank)} if spoken else {}
            lines += [
                "",
                dictation(blank) if spoken else blank.text,
                "",
                f"PDF: {pdf}" if pdf else errors[entry.id],
                *([job_text(job)] if job else []),
            ]
    if issued.entries[0].id in post.state.undelivered:
        lines.append(
            _("Once the driver confirms it, run `budetojas receipt {entry}`.", entry=data["id"])
        )
    return Output(data, "\n".join(lines), status=int("error" in data))


@command("cancel")
def cancel(
    entry: EntryId,
    reason: Why,
    given_up: Annotated[bool, Option("--given-up", help="The driver has given it up.")] = False,
) -> Output:
    """Withdraw an authority. It holds its section until the driver has given it up."""
    from budetojas.post.authorities.revocation import forgotten_train, revocation
    from budetojas.post.output.print_jobs import queue_of
    from budetojas.post.recording import amendments

    with open_post() as post:
        try:
            done = entered(amendments.cancel(post, entry, reason, given_up=given_up))
        except amendments.Unfinished as trouble:  # the driver must be told all the more
            done = entered(trouble.entry)
            done = Output(done.data | {"error": str(trouble)}, f"{done.text}\n{trouble}")
        papers = [paper.id for paper in amendments.papers_of_set(post, entry)]
        words, done = revocation(post, entry), _cautioned(done, forgotten_train(post, entry))
    jobs = see_off(post.home, [job for job in queue_of(post.home).jobs() if job.entry in papers])
    lines = [done.text, *map(job_text, jobs)]
    if words:
        lines += ["", _("Say to the driver:"), words, ""]
    if not given_up:
        lines.append(
            _("Once the driver has given it up, run `budetojas given-up {entry}`.", entry=entry)
        )
    data = done.data | {"print": [job_data(job) for job in jobs]} | warning(jobs)
    data |= {"dictation": words} if words else {}
    return Output(data, "\n".join(lines), status=int("error" in data))


@command("given-up")
def given_up(entry: EntryId, at: At = None, note: Note = "", reason: Reason = "") -> Output:
    """Confirm that the driver has given up a cancelled authority."""
    from budetojas.post.authorities.revocation import forgotten_train
    from budetojas.post.recording.amendments import give_up

    with open_post() as post:
        done = entered(give_up(post, entry, remarks(post, at, note, reason)))
        return _cautioned(done, forgotten_train(post, entry))


def _cautioned(done: Output, caution: str) -> Output:
    if not caution:
        return done
    reminders = [*done.data["reminders"], {"clause": "TNN 18.3.2", "message": caution}]
    line = _("Check: {reminder}", reminder=caution)
    return Output(done.data | {"reminders": reminders}, f"{done.text}\n{line}")


@command("receipt")
def receipt(entry: EntryId, at: At = None, note: Note = "", reason: Reason = "") -> Output:
    """Record the driver's read-back or receipt of a paper that was not handed over."""
    from budetojas.post.recording.amendments import confirm_receipt

    with open_post() as post:
        return entered(confirm_receipt(post, entry, remarks(post, at, note, reason)))


@command("print")
def print_again(entry: EntryId, pdf: Pdf = None) -> Output:
    """Print an issued blank again, marked as a copy; or print a handover."""
    from budetojas.post.output.print_entries import reprint

    with open_post() as post:
        path = reprint(post, entry, pdf)
    return printed(path) if pdf else on_paper(post.home, path)


@command("blank")
def blank(
    form: Annotated[str, Argument(help="A form, such as E-15, or `all` for a reserve stock.")],
    pdf: Pdf = None,
    copies: Annotated[int, Option(help="How many of each.")] = 1,
    paper: Annotated[Literal["A5", "A4"] | None, Option(help="The post's own by default.")] = None,
    gauge: Annotated[int, Option(help="1435 adds that gauge's stamp.")] = 1520,
) -> Output:
    """Print an empty blank."""
    from budetojas.post.output.empty_blanks import print_empty

    path = print_empty(find_home(), form, copies=copies, gauge=gauge, size=paper, to=pdf)
    return printed(path) if pdf else on_paper(find_home(), path)
