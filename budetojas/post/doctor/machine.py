"""Examines what a post needs of its machine: folders, space, settings and the printer."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from budetojas.basics.errors import Fault, Problem
from budetojas.basics.files import MEGABYTE
from budetojas.basics.language import _
from budetojas.paper.spool.job_words import advice_words, cause_words, job_words, remedy_words
from budetojas.post.doctor.finding import Finding
from budetojas.post.home import Home
from budetojas.post.output.print_jobs import queue_of
from budetojas.post.output.printer_choice import choice_words, find_printer

LEAST_FREE = 200 * MEGABYTE  # besides room for two more copies of the journal


def folders(home: Home) -> Iterator[Finding]:
    settings, faults = home.settings(), []
    places = (None, ""), (None, "printed"), (None, "outbox")
    for setting, default in (
        *places,
        (settings.export_folder, "exports"),
        (settings.backup_folder, "backups"),
    ):
        try:
            _try_writing(home.reachable(setting, default))
        except Fault as fault:
            faults.append(
                Finding("folders", "fault", str(fault), _("Check its disk and permissions."))
            )
    yield from faults or [Finding("folders", "ok", _("Each can be written."))]
    if not (settings.export_folder and settings.backup_folder):
        text = _("Exports or backups are on the post's own disk, and would be lost with it.")
        yield Finding("folders", "note", text, _("Set export_folder and backup_folder."))


def _try_writing(folder: Path) -> None:
    """One that the post makes by itself need not be there yet."""
    try:
        with tempfile.TemporaryFile(dir=folder if folder.exists() else folder.parent) as file:
            file.write(b"x")
            file.flush()
    except OSError as error:
        raise Fault(
            _("Cannot write in {path}: {cause}.", path=folder, cause=error.strerror)
        ) from None


def space(home: Home) -> Iterator[Finding]:
    needed = LEAST_FREE + 2 * sum(path.stat().st_size for path in home.path.glob("journal.sqlite*"))
    there = [folder for folder in (home.path, home.exports(), home.backups()) if folder.is_dir()]
    for folder in {folder.stat().st_dev: folder for folder in reversed(there)}.values():
        free = shutil.disk_usage(folder).free
        text = _("{size} MB free at {path}.", size=free // MEGABYTE, path=folder)
        if free < needed:
            yield Finding(
                "space", "fault", text, _("Make it at least {size} MB.", size=needed // MEGABYTE)
            )
        else:
            yield Finding("space", "ok", text)


def settings(home: Home) -> Iterator[Finding]:
    if fault := home.settings_fault():
        step = _("Put the file right, or run `budetojas doctor --repair` for the last good one.")
        yield Finding(
            "settings",
            "fault",
            fault,
            step if home.knows_its_folders() else _("Put the file right."),
        )
    else:
        yield Finding("settings", "ok", _("Sound."))


def printer(home: Home) -> Iterator[Finding]:
    name = home.settings().printer
    try:
        is_paused = name and find_printer(name).paused
    except Problem as problem:
        yield Finding("printer", "fault", str(problem), _("See `budetojas printer list`."))
    else:
        if name and is_paused:
            yield Finding(
                "printer", "fault", f"{cause_words('paused', name)}.", remedy_words("paused")
            )
        else:
            yield Finding("printer", "ok", choice_words(home))
    for job in queue_of(home).jobs():
        if job.needs_attention:
            step = " ".join([*advice_words(job), _("See `budetojas printer queue`.")])
            yield Finding("printer", "fault", job_words(job), step)
