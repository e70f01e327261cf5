"""Commands for the timetable."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from budetojas.basics.language import _
from budetojas.cli.options import Day, DryRun, Report
from budetojas.cli.runner import Output, command, find_home

if TYPE_CHECKING:
    from datetime import date

    from budetojas.station.timetable import Planned, Timetable


StopName = Annotated[
    str | None, Option(metavar="NAME", help="The feed's name for this station, or its ids.")
]


@command("timetable import")
def import_file(
    file: Annotated[Path, Argument(help="A CSV, XLSX, XLS or ODS file, or a GTFS feed.")],
    stop: StopName = None,
    dry_run: DryRun = False,
    report: Report = False,
) -> Output:
    """Replace the timetable with that of a file. A fault leaves the old one in place."""
    from budetojas.post.station.timetable import import_timetable, preview_timetable

    home = find_home()
    with _progress() as progress:
        arguments = home, home.book(), file, stop, progress
        done = preview_timetable(*arguments)[1] if dry_run else import_timetable(*arguments)
    days = {
        key: day and day.isoformat() for key, day in (("first", done.first), ("last", done.last))
    }
    notes = [vars(note) for note in done.notes]
    text = done.words(whole=report) + ("\n" + _("Nothing was changed.") if dry_run else "")
    return Output(vars(done) | days | {"notes": notes}, text)


@command("timetable show")
def show(date: Day = None) -> Output:
    """List the trains of a calendar day, in time order."""
    from budetojas.basics.clock import day_of, read_day, system_clock
    from budetojas.post.station.timetable import planned, stored_timetable

    home = find_home()
    day = day_of(system_clock()) if date is None else read_day(date)
    calls = planned(home, home.book(), day)
    text = _table(calls) if calls else _no_trains(stored_timetable(home), day)
    return Output([_data(call) for call in calls], text)


@contextmanager
def _progress() -> Iterator[Callable[[float], None] | None]:
    """One line on a terminal, wiped at the end."""
    if not sys.stderr.isatty():
        yield None
        return

    def line(share: float) -> str:
        return _("Reading the timetable: {percent}%", percent=int(100 * share))

    try:
        yield lambda share: print("\r" + line(share), end="", file=sys.stderr, flush=True)
    finally:
        print("\r" + " " * len(line(1)), end="\r", file=sys.stderr, flush=True)


def _data(call: "Planned") -> dict[str, Any]:
    from budetojas.basics.clock import hhmm, local

    return {
        "train": call.train,
        "arrives": hhmm(call.arrives) if call.arrives else None,
        "departs": hhmm(call.departs) if call.departs else None,
        "arrives_at": local(call.arrives).isoformat() if call.arrives else None,
        "departs_at": local(call.departs).isoformat() if call.departs else None,
        "from": call.came,
        "to": call.went,
        "track": call.track,
        "passes": call.passes,
    }


def _table(calls: "list[Planned]") -> str:
    from budetojas.basics.clock import hhmm

    rows = [[_("Train"), _("Arrives"), _("Departs"), _("Comes from"), _("Goes to"), _("Track")]]
    for call in calls:
        arrives, departs = (hhmm(at) if at else "" for at in (call.arrives, call.departs))
        came, went = arrives and (call.came or "?"), departs and (call.went or "?")
        arrives = _("passes") if call.passes else arrives
        rows.append([call.train, arrives, departs, came, went, call.track or ""])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _no_trains(timetable: "Timetable | None", day: "date") -> str:
    from budetojas.post.station.timetable import span_words

    if timetable is None:
        return _("There is no timetable. Add one with `budetojas timetable import FILE`.")
    return f"{_('No train is planned on {day}.', day=day)} {span_words(*timetable.span)}".strip()
