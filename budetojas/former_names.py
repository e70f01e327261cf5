"""Keeps every name that the first release offered working. Our own code uses none of them.

`tests/test_former_names.py` holds the released list. A name is added here when it is moved or
renamed, and is never taken out.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import ModuleType

MOVED_MODULES = {
    "basics.typed": "basics.user_input",
    "cli.door": "cli.runner",
    "cli.keeping": "cli.administration",
    "exchange.archive": "exchange.sheets.zip_check",
    "exchange.cells": "exchange.tables.cells",
    "exchange.csv_sheet": "exchange.sheets.csv_sheet",
    "exchange.dates": "exchange.tables.dates",
    "exchange.day_files": "exchange.export.day_files",
    "exchange.day_folders": "exchange.export.day_folders",
    "exchange.gtfs_calendars": "exchange.gtfs.calendars",
    "exchange.gtfs_feed": "exchange.gtfs.feed",
    "exchange.gtfs_sides": "exchange.gtfs.sides",
    "exchange.gtfs_stops": "exchange.gtfs.stops",
    "exchange.gtfs_trips": "exchange.gtfs.trips",
    "exchange.gtfs_values": "exchange.gtfs.values",
    "exchange.header": "exchange.tables.header",
    "exchange.sheet": "exchange.sheets.sheet",
    "exchange.table": "exchange.tables.table",
    "exchange.timetable_cells": "exchange.imports.timetable_cells",
    "exchange.timetable_file": "exchange.imports.timetable_file",
    "exchange.warning_columns": "exchange.imports.warning_columns",
    "exchange.warnings_file": "exchange.imports.warnings_file",
    "exchange.xlsx_sheets": "exchange.sheets.xlsx_sheets",
    "journal.present": "journal.state_keeper",
    "paper.bands": "paper.pdf.bands",
    "paper.blank_layout": "paper.pdf.blank_layout",
    "paper.blank_pdf": "paper.pdf.blank",
    "paper.blank_table": "paper.pdf.blank_table",
    "paper.cups": "paper.spool.cups",
    "paper.fonts": "paper.pdf.fonts",
    "paper.graph_pdf": "paper.pdf.graph",
    "paper.job_words": "paper.spool.job_words",
    "paper.jobs": "paper.spool.jobs",
    "paper.print_queue": "paper.spool.print_queue",
    "paper.register_pdf": "paper.pdf.register",
    "paper.sender": "paper.spool.sender",
    "paper.spooler": "paper.spool.spooler",
    "paper.trial_pdf": "paper.pdf.trial_page",
    "paper.typeset": "paper.pdf.typeset",
    "paper.watcher": "paper.spool.watcher",
    "paper.windows": "paper.spool.windows",
    "paper.wrapping": "paper.pdf.wrapping",
    "post.amendments": "post.recording.amendments",
    "post.delivery": "post.authorities.delivery",
    "post.drafts": "post.authorities.drafts",
    "post.exporting": "post.archive.exporting",
    "post.fields": "post.authorities.fields",
    "post.filling": "post.authorities.filling",
    "post.issuing": "post.authorities.issuing",
    "post.messages": "post.authorities.slips_and_notices",
    "post.movements": "post.recording.movements",
    "post.night_status": "post.archive.night_status",
    "post.nightly": "post.archive.nightly",
    "post.overview": "post.queries.overview",
    "post.printers": "post.output.printer_choice",
    "post.printing": "post.output.print_entries",
    "post.reading": "post.queries.journal_pages",
    "post.rehearsal": "post.output.preloading",
    "post.restoring": "post.archive.restoring",
    "post.safekeeping": "post.archive.backups",
    "post.shifts": "post.recording.shifts",
    "post.situation": "post.authorities.situation",
    "post.spooling": "post.output.print_jobs",
    "post.stock": "post.output.empty_blanks",
    "post.tables": "post.authorities.table_rows",
    "post.telephone": "post.recording.telephonograms",
    "post.timetable": "post.station.timetable",
    "post.warning_register": "post.recording.warnings",
    "post.working": "post.recording.working",
    "station.shelf": "station.book_files",
    "tui.movement_line": "post.recording.movement_line",
}

RENAMED = {
    "Call": "PhoneCall",
    "Dispatch": "SlipOrNotice",
    "Present": "StateKeeper",
    "Road": "MainTrackState",
    "Scene": "Snapshot",
    "Way": "MainTrack",
    "rehearse": "preload",
    "standing": "effective_entries",
}
"""A module that has the new name has the former one too."""

MOVED_NAMES = {
    "exchange.export.day_files": {"xlsx_bytes": ("exchange.export.day_workbook", "xlsx_bytes")},
    "post.archive.backups": {"verify": ("post.archive.verifying", "verify")},
    "traffic.guards.notices": {"MARGIN": ("rules.figures", "FOLLOWING_MARGIN")},
    "traffic.guards.reminders": {"standing": ("traffic.guards.reminders", "leaving_from")},
    "tui.tasks.line": {"track": ("tui.tasks.tracks", "track")},
    "traffic.state": {
        "Ask": ("traffic.main_track_state", "Ask"),
        "Stage": ("traffic.main_track_state", "Stage"),
    },
    "traffic.warnings": {"SLIP_HOURS": ("rules.figures", "SLIP_VALIDITY")},
    "traffic.words": {"kilometres_words": ("traffic.warning_words", "kilometres_words")},
}

RENAMED_MEMBERS = {"blanks.blank": [("Line", "standing", "unstruck")]}

_PREFIX = "budetojas."


class _AliasLoader(SourceFileLoader):
    """A former module is the very same object as its successor, and `python -m` runs it too."""

    def exec_module(self, module: ModuleType) -> None:
        successor = MOVED_MODULES[self.name.removeprefix(_PREFIX)]
        sys.modules[self.name] = import_module(_PREFIX + successor)


class _FormerNamesLoader(SourceFileLoader):
    """Loads a module as usual, and then adds the names that it used to have."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        name, names = self.name.removeprefix(_PREFIX), vars(module)
        for former, now in RENAMED.items():
            if now in names:
                names.setdefault(former, names[now])
        for former, (home, now) in MOVED_NAMES.get(name, {}).items():
            names[former] = getattr(import_module(_PREFIX + home), now)
        for owner, former, now in RENAMED_MEMBERS.get(name, ()):
            setattr(names[owner], former, getattr(names[owner], now))
        if "__path__" in names:
            names["__getattr__"] = partial(_former_submodule, name)


def _former_submodule(package: str, name: str) -> ModuleType:
    """For `budetojas.cli.door` after a mere `import budetojas.cli`."""
    if f"{package}.{name}" not in MOVED_MODULES:
        raise AttributeError(f"module '{_PREFIX}{package}' has no attribute '{name}'")
    return import_module(f"{_PREFIX}{package}.{name}")


class Finder:
    """For `sys.meta_path`."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        if successor := MOVED_MODULES.get(name.removeprefix(_PREFIX)):
            found = find_spec(_PREFIX + successor)
            assert found and found.origin
            return ModuleSpec(name, _AliasLoader(name, found.origin), origin=found.origin)
        found = PathFinder.find_spec(name, path)
        if found and isinstance(found.loader, SourceFileLoader):
            found.loader = _FormerNamesLoader(name, found.loader.path)
        return found
