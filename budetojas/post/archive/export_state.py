"""How far a folder of exports has come, and which of its days are damaged or gone."""

import json
from contextlib import suppress
from datetime import date
from hashlib import sha256
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from budetojas.basics.clock import day_of
from budetojas.basics.errors import Fault
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.exchange.export import day_folders
from budetojas.journal.store import Journal
from budetojas.post.home import Home

_REACHED = ".reached.json"
_STAMPS = TypeAdapter(dict[str, str])


class Reached(Value):
    """Without it every day is compared, which only takes longer."""

    day: date
    head: day_folders.Head


def reached(journal: Journal, archive: Path) -> Reached | None:
    """None too if it was reached by another chain, as before a restoration."""
    found = _read_reached(archive)
    return found if found and journal.hash_of(found.head.id) == found.head.hash else None


def last_reached(archive: Path) -> day_folders.Head | None:
    """By whichever chain."""
    found = _read_reached(archive)
    return found.head if found else None


def _read_reached(archive: Path) -> Reached | None:
    with suppress(OSError, ValidationError):
        return Reached.model_validate_json((archive / _REACHED).read_bytes())
    return None


def note_reached(archive: Path, now: Reached) -> None:
    write_whole(archive / _REACHED, now.model_dump_json().encode())


def days_gone(home: Home, journal: Journal, archive: Path, yesterday: date) -> list[date]:
    """The days that were exported, and whose latest revision has no folder now."""
    there = day_folders.latest_folders(archive)
    known = {date.fromisoformat(name[:10]): name for name in _checked(home, archive)}
    gone = {day for day, name in known.items() if not (archive / name).exists()}
    if came_to := reached(journal, archive):
        busy = {day_of(hour) for hour in journal.hours(up_to=came_to.head.id)}
        gone |= {day for day in busy if day <= came_to.day and day not in there}
    return sorted(day for day in gone if day <= yesterday)


def days_damaged(archive: Path) -> dict[Path, list[str]]:
    """The damaged files of each day's latest revision. It reads every file."""
    latest = day_folders.latest_folders(archive).values() or day_folders.every_folder(archive)
    return {folder: files for folder in latest if (files := day_folders.damaged_files(folder))}


def days_changed_for_worse(home: Home, archive: Path) -> list[date]:
    """As `days_damaged`, but it reads only the folders that have changed since they were sound."""
    known = _checked(home, archive)
    return [
        day
        for day, folder in day_folders.latest_folders(archive).items()
        if known.get(folder.name) != day_folders.stamp(folder) and day_folders.damaged_files(folder)
    ]


def note_sound(home: Home, archive: Path) -> None:
    """To be called once every damaged day has been written anew."""
    folders = day_folders.latest_folders(archive).values()
    stamps = {folder.name: day_folders.stamp(folder) for folder in folders}
    if stamps != _checked(home, archive):
        with suppress(Fault):  # they are only read again
            write_whole(_checked_file(home, archive), json.dumps(stamps).encode(), sync=False)


def _checked(home: Home, archive: Path) -> dict[str, str]:
    try:
        found = _STAMPS.validate_json(_checked_file(home, archive).read_bytes())
    except (OSError, ValidationError):
        return {}
    return {name: stamp for name, stamp in found.items() if day_folders.day_named(name)}


def _checked_file(home: Home, archive: Path) -> Path:
    return home.path / "checked" / f"{sha256(bytes(archive.absolute())).hexdigest()[:16]}.json"
