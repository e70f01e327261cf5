"""How far a folder of exports has come, and which of its days are damaged or gone."""

import json
from contextlib import suppress
from datetime import date
from pathlib import Path

from pydantic import ValidationError

from budetojas.basics.clock import day_of
from budetojas.basics.errors import Fault
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.exchange.export import day_folders
from budetojas.journal.store import Journal
from budetojas.post.home import Home

_REACHED = ".reached.json"


class Reached(Value):
    """Without it every day is compared, which only takes longer."""

    day: date
    head: day_folders.Head


def reached(journal: Journal, archive: Path) -> Reached | None:
    """None too if it was reached by another chain, as before a restoration."""
    with suppress(OSError, ValidationError):
        found = Reached.model_validate_json((archive / _REACHED).read_bytes())
        if journal.hash_of(found.head.id) == found.head.hash:
            return found
    return None


def note_reached(archive: Path, now: Reached) -> None:
    write_whole(archive / _REACHED, now.model_dump_json().encode())


def days_gone(journal: Journal, archive: Path, yesterday: date) -> list[date]:
    """The days with entries that were exported, and have no folder now."""
    if not (came_to := reached(journal, archive)):
        return []
    busy = {day_of(hour) for hour in journal.hours(up_to=came_to.head.id)}
    there = day_folders.latest_folders(archive)
    return sorted(day for day in busy if day <= min(came_to.day, yesterday) and day not in there)


def days_damaged(archive: Path) -> dict[Path, list[str]]:
    """The damaged files of each day's latest revision. It reads every file."""
    latest = day_folders.latest_folders(archive).values() or day_folders.every_folder(archive)
    return {folder: files for folder in latest if (files := day_folders.damaged_files(folder))}


def days_changed_for_worse(home: Home, archive: Path) -> list[date]:
    """As `days_damaged`, but it reads only the folders that have changed since they were sound."""
    path = home.path / "exports-checked.json"
    try:
        known = dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        known = {}
    sound, damaged = {}, []
    for day, folder in day_folders.latest_folders(archive).items():
        stamp = day_folders.stamp(folder)
        if (stamp and known.get(folder.name) == stamp) or not day_folders.damaged_files(folder):
            sound[folder.name] = stamp
        else:
            damaged.append(day)
    if sound != known:
        with suppress(Fault):  # they are only read again
            write_whole(path, json.dumps(sound).encode(), sync=False)
    return damaged
