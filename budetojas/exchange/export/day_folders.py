"""The folder of daily exports: its layout, its manifests and its JSON Lines."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Literal

from pydantic import AwareDatetime, ValidationError

from budetojas.basics.clock import local
from budetojas.basics.values import Value
from budetojas.basics.writing import write_folder
from budetojas.traffic.events import Entry

MANIFEST, ENTRIES = "manifest.json", "entries.jsonl"
LATER = "later-entries.jsonl"  # those up to the head that no finished day holds yet

_FOLDER = re.compile(r"\d{4}-\d\d-\d\d(\.r\d+)?")


class Head(Value):
    id: int
    hash: str


class Manifest(Value):
    format: Literal[1] = 1
    station: str
    day: date
    revision: int
    finished: bool  # false if the day was still running
    exported_at: AwareDatetime
    second_hand: bool = False  # its home may have been an older copy, so that time tells nothing
    digest: str  # of what the day says; another digest makes another revision
    head: Head  # of the whole journal
    numbers: dict[str, int]  # the last number of each blank's series
    files: dict[str, str]  # SHA-256 by name


def folder_of(archive: Path, day: date, revision: int) -> Path:
    return archive / (f"{day}.r{revision}" if revision > 1 else str(day))


def revisions(archive: Path, day: date) -> int:
    """The number of the day's latest one, whether or not the earlier ones are still there."""
    names = (path.name for path in archive.glob(f"{day}*") if _FOLDER.fullmatch(path.name))
    return max((int(name.partition(".r")[2] or 1) for name in names), default=0)


def every_folder(archive: Path) -> list[Path]:
    """Every revision of every day, oldest day first. `archive` may also be one such folder."""
    if (archive / MANIFEST).exists():
        return [archive]
    found = (path for path in archive.glob("*") if _FOLDER.fullmatch(path.name))
    return sorted(found, key=lambda path: (path.name[:10], len(path.name), path.name))


def latest_folders(archive: Path) -> dict[date, Path]:
    """The latest revision of each day."""
    return {day: folder for folder in every_folder(archive) if (day := day_named(folder.name))}


def day_named(name: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(name[:10]) if _FOLDER.fullmatch(name) else None
    return None


def read_manifest(folder: Path) -> Manifest | None:
    try:
        return Manifest.model_validate_json((folder / MANIFEST).read_bytes())
    except (OSError, ValidationError):
        return None


def is_intact(folder: Path, manifest: Manifest) -> bool:
    return not damaged_files(folder, manifest)


def damaged_files(folder: Path, manifest: Manifest | None = None) -> list[str]:
    """Those that are missing, cannot be read or are not what the manifest says."""
    manifest = manifest or read_manifest(folder)
    if manifest is None or day_named(folder.name) not in (None, manifest.day):
        return [MANIFEST]
    return [name for name, hashed in manifest.files.items() if _checksum(folder / name) != hashed]


def _checksum(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def stamp(folder: Path) -> str:
    """It changes with any file of the folder, and takes no reading of them."""
    try:
        found = [(path.name, path.stat()) for path in sorted(folder.rglob("*"))]
    except OSError:
        return ""
    said = [(name, each.st_size, each.st_mtime_ns, each.st_ctime_ns) for name, each in found]
    return sha256(repr(said).encode()).hexdigest()[:16]


def checksums(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: sha256(data).hexdigest() for name, data in files.items()}


def write_day(archive: Path, manifest: Manifest, files: Mapping[str, bytes]) -> Path:
    folder = folder_of(archive, manifest.day, manifest.revision)
    write_folder(folder, {**files, MANIFEST: manifest.model_dump_json(indent=2).encode()})
    return folder


def entry_line(entry: Entry, body: str, hashed: str) -> str:
    """`body` is the entry itself, byte for byte. The keys before it are for readers."""
    line = {
        "id": entry.id,
        "kind": entry.event.kind,
        "at": local(entry.at).isoformat(),
        "train": entry.train or None,
        "note": entry.note,
        "irregular": entry.irregular,
        "hash": hashed,
        "body": body,
    }
    text = json.dumps(line, ensure_ascii=False)
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029") + "\n"


def read_entries(path: Path) -> Iterator[tuple[int, str, str]]:
    """The id, body and hash of each line that can still be read."""
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        for text in file:
            try:
                line = json.loads(text)
                yield int(line["id"]), str(line["body"]), str(line["hash"])
            except (ValueError, KeyError, TypeError):
                continue
