"""Exports a day, and works out which days are due."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from hashlib import sha256
from itertools import pairwise
from pathlib import Path

from budetojas.basics.clock import day_and_time, day_bounds, day_of
from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.files import read_file
from budetojas.basics.language import _, speaking
from budetojas.basics.locks import exclusive
from budetojas.exchange.export import day_folders
from budetojas.exchange.export.day_files import Sheet, csv_bytes
from budetojas.exchange.export.day_workbook import xlsx_bytes
from budetojas.paper.pdf.blank import CANCELLED, COPY, blank_pdf
from budetojas.paper.pdf.graph import graph_pages
from budetojas.paper.pdf.register import register_pdf
from budetojas.post.archive import export_state
from budetojas.post.archive.margins import last_numbers
from budetojas.post.archive.traces import heed_last_export
from budetojas.post.post import Post
from budetojas.post.queries.journal_pages import OVER_MIDNIGHT, day_registers, e2_page
from budetojas.post.queries.overview import day_summary, train_graph
from budetojas.traffic.events import Authority, Entry
from budetojas.traffic.registers import Register
from budetojas.traffic.words import entry_words

IDLE_DAYS = 31
"""A day with no entries is exported too, unless it lies in a longer gap than this."""


@dataclass(frozen=True)
class Exported:
    day: date
    folder: Path
    revision: int
    written: bool  # false if the folder said the same already


def export_folder(post: Post, chosen: Path | None = None) -> Path:
    return chosen or post.home.export_target()


def export_day(post: Post, day: date, to: Path | None = None) -> Exported:
    if day > day_of(post.clock()):
        raise BadInput(_("{day} has not begun. Choose an earlier day.", day=day))
    with exclusive(post.home.path / "export.lock"):
        folder = export_folder(post, to)
        _refuse_if_stale(post, folder)
        return _export(post, folder, day)


def export_due(post: Post, to: Path | None = None) -> list[Exported]:
    """Every finished day that has no export yet, or has changed or been damaged since."""
    folder, yesterday = export_folder(post, to), day_of(post.clock()) - timedelta(days=1)
    with exclusive(post.home.path / "export.lock"):
        _refuse_if_stale(post, folder)
        last, head = post.journal.head()
        days = {day for day in _candidates(post, folder, yesterday) if day <= yesterday}
        damaged = export_state.days_changed_for_worse(post.home, folder)
        done = [_export(post, folder, day) for day in sorted({*days, *damaged})]
        reached = export_state.Reached(day=yesterday, head=day_folders.Head(id=last, hash=head))
        export_state.note_reached(folder, reached)
        export_state.note_sound(post.home, folder)
    return [exported for exported in done if exported.written]


def _refuse_if_stale(post: Post, folder: Path) -> None:
    """An older journal would write a poorer revision over a fuller day."""
    post.look_again()
    heed_last_export(post.home, post.journal, folder)
    if stale := post.stale_fault() or post.unchecked_fault():
        raise Fault(_("Nothing was exported. {fault}", fault=stale))


def _candidates(post: Post, folder: Path, yesterday: date) -> Iterator[date]:
    came_to = export_state.reached(post.journal, folder)
    through = came_to and min(came_to.day, yesterday)
    start = day_bounds(through - timedelta(days=IDLE_DAYS + 1))[0] if through else None
    busy = sorted({day_of(hour) for hour in post.journal.hours(since=start)})
    days = _with_idle_days(busy, yesterday + timedelta(days=1))
    yield from (day for day in days if not through or day > through)
    if came_to:
        for hour in post.journal.hours(touched_after=came_to.head.id):
            yield day_of(hour)
            if day_folders.revisions(folder, before := day_of(hour - OVER_MIDNIGHT)):
                yield before
    yield from export_state.days_gone(post.home, post.journal, folder, yesterday)


def _with_idle_days(busy: list[date], today: date) -> Iterator[date]:
    """A longer gap is left out whole, since a clock that is far ahead makes one too."""
    for day, following in pairwise([*(day for day in busy if day < today), today]):
        idle = (following - day).days - 1
        yield from (day + timedelta(days=n) for n in range(1 + (idle if idle <= IDLE_DAYS else 0)))


def _export(post: Post, folder: Path, day: date) -> Exported:
    journal, now = post.journal, post.clock()
    with journal.reading(), speaking("lt"):
        entries = journal.between(*day_bounds(day))
        sealed = journal.sealed([entry.id for entry in entries])
        page = e2_page(post, day)
        registers = day_registers(post, day, entries, page)
        own = [entry for entry in entries if day_of(entry.at) == day]
        said = repr(
            (
                [sealed[e.id][1] for e in own],
                [(row.cells, row.struck) for r in registers for row in r.rows],
            )
        )
        digest, finished = sha256(said.encode()).hexdigest(), day < day_of(now)

        revision = day_folders.revisions(folder, day)
        latest = day_folders.folder_of(folder, day, revision)
        old = day_folders.read_manifest(latest) if revision else None
        if (
            old
            and (old.digest, old.finished) == (digest, finished)
            and day_folders.is_intact(latest, old)
        ):
            return Exported(day, latest, revision, written=False)

        sheets = [*map(_register_sheet, registers), _entries_sheet(own, entries)]
        graph = graph_pages(train_graph(post, *day_bounds(day)), day_summary(post, day, page))
        files = {
            "journal.pdf": register_pdf(
                post.book.name, day, [r for r in registers if r.rows or r.name == "e2"], graph
            ),
            "journal.xlsx": xlsx_bytes(sheets),
            **{f"{sheet.name}.csv": csv_bytes(sheet) for sheet in sheets},
            day_folders.ENTRIES: "".join(
                day_folders.entry_line(e, *sealed[e.id]) for e in entries
            ).encode(),
            **_later_entries(post, max(day + timedelta(days=1), day_of(now))),
            **_blanks(own, entries),
            "station.toml": read_file(post.home.station).encode(),
        }
        last, head = journal.head()
        numbers = last_numbers(journal, post.book.gauges)
    manifest = day_folders.Manifest(
        station=post.book.name,
        day=day,
        revision=revision + 1,
        finished=finished,
        exported_at=now,
        second_hand=not post.high_water.vouches_for(journal),
        digest=digest,
        head=day_folders.Head(id=last, hash=head),
        numbers={series: number for series, number in numbers.items() if number},
        files=day_folders.checksums(files),
    )
    return Exported(day, day_folders.write_day(folder, manifest, files), revision + 1, written=True)


def _later_entries(post: Post, first: date) -> dict[str, bytes]:
    """The head that a manifest names can be restored only if no entry before it is left out."""
    entries = post.journal.since(day_bounds(first)[0])
    sealed = post.journal.sealed([entry.id for entry in entries])
    lines = "".join(day_folders.entry_line(entry, *sealed[entry.id]) for entry in entries)
    return {day_folders.LATER: lines.encode()} if lines else {}


def _register_sheet(register: Register) -> Sheet:
    """CSV cannot strike a row through, so a last column says it."""
    name = "-".join(filter(None, (register.name, str(register.gauge or ""))))
    return Sheet(
        name,
        " ".join(filter(None, (str(register.gauge or ""), register.title.partition(",")[0]))),
        (*register.columns, _("Struck")),
        [(*row.cells, _("yes") if row.struck else "") for row in register.rows],
        frozenset(index for index, row in enumerate(register.rows) if row.struck),
    )


def _entries_sheet(own: list[Entry], entries: list[Entry]) -> Sheet:
    """Every entry by itself, with its note exactly as it was typed."""
    corrected = {entry.corrects: str(entry.id) for entry in entries}
    headings = _("Entry|Time|Entered|Officer|Train|Contents|Note|Reason|Against|Struck by")
    rows = [
        (
            str(entry.id),
            day_and_time(entry.at),
            day_and_time(entry.entered),
            entry.officer,
            entry.train,
            entry_words(entry),
            entry.note,
            entry.reason,
            ", ".join(entry.against),
            corrected.get(entry.id, ""),
        )
        for entry in own
    ]
    struck = frozenset(index for index, entry in enumerate(own) if entry.id in corrected)
    return Sheet("entries", _("Entries"), headings.split("|"), rows, struck)


def _blanks(own: list[Entry], entries: list[Entry]) -> dict[str, bytes]:
    cancelled = {entry.refers for entry in entries if entry.event.kind == "cancellation"}
    files = {}
    for entry in own:
        if isinstance(entry.event, Authority) and (blank := entry.event.blank):
            marks = [COPY, CANCELLED] if (entry.refers or entry.id) in cancelled else [COPY]
            files[f"blanks/{entry.id}-{blank.form}-{blank.number}.pdf"] = blank_pdf(
                [blank], marks=marks
            )
    return files
