"""One page on the health of a post, with the next step for each fault."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress
from functools import partial

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.basics.writing import write_whole
from budetojas.journal.audit import Progress
from budetojas.journal.store import Journal
from budetojas.post.archive.book_copies import book_for
from budetojas.post.archive.hub_copy import HubCopy
from budetojas.post.doctor import machine, record
from budetojas.post.doctor.finding import Finding
from budetojas.post.home import Home
from budetojas.post.output import outbox
from budetojas.post.post import Post


def examine(
    home: Home,
    clock: Clock = system_clock,
    progress: Progress | None = None,
    hub: HubCopy | None = None,
) -> list[Finding]:
    """It mends nothing. A part that cannot be examined is a fault, and the rest go on."""
    home.require()
    now = clock()
    found = list(record.journal_and_exports(home, now, progress, hub))
    with ExitStack() as opened:
        post = None
        with suppress(Problem):  # the journal's or the book's finding says why
            post = opened.enter_context(Post(home, clock))
        parts: dict[str, Callable[[], Iterator[Finding]]] = {
            "backup": partial(record.backup, home, now),
            "folders": partial(machine.folders, home),
            "space": partial(machine.space, home),
            "clock": partial(record.clock, home, now),
            "settings": partial(machine.settings, home),
            "printer": partial(machine.printer, home),
            "outbox": partial(record.outbox_of, post),
            "book": partial(record.book, home, post),
            "roster": partial(record.roster, home, post),
        }
        for name, part in parts.items():
            try:
                found += part()
            except (Problem, OSError) as error:
                step = _("Put the other faults right, and look again.")
                found.append(Finding(name, "fault", _("Not examined: {cause}", cause=error), step))
    return found


def repair(home: Home, clock: Clock = system_clock) -> list[str]:
    """Makes the settings, the station book and the outbox again. What it replaces is kept."""
    done = []
    if home.require().settings_fault() and home.knows_its_folders():
        home.settings_file.put_back()
        done.append(_("The last good settings are back."))
    with suppress(Problem):  # a journal that cannot be read repairs nothing, and is reported
        if not home.station_name():
            _put_book_back(home)
            done.append(_("The station book is back, as the journal last recorded it."))
        with Post(home, clock) as post:
            if outbox.wrong_papers(post, every=True) and not outbox.reconcile(post, every=True):
                done.append(_("The outbox is as the journal says."))
    return done


def _put_book_back(home: Home) -> None:
    from budetojas.post.archive.backups import backups

    with closing(Journal(home.journal, read_only=True)) as journal:
        text = book_for(journal, [home, *map(Home, reversed(backups(home)))])
    if home.station.exists():
        write_whole(home.path / "station.faulty.toml", home.station.read_bytes())
    write_whole(home.station, text.encode())
