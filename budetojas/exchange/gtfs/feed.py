"""Streams the tables of a GTFS feed from a zip or a folder, and names the place of any fault."""

import csv
import io
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, is_zipfile

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE
from budetojas.basics.language import _
from budetojas.exchange.gtfs.limits import TEXT, ZIP_LIST, OverLimit, Tally

UNPACKED_LIMIT = 1000 * MEGABYTE
LINE_LIMIT = 100_000

# How often each table is read, which makes up the whole of the progress.
_READINGS = {"stops.txt": 1, "trips.txt": 1, "stop_times.txt": 2, "calendar_dates.txt": 1}
_REPORT_EVERY = 10_000  # rows
_DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError)

Progress = Callable[[float], None]  # takes the share that is done, from 0 to 1


@dataclass(frozen=True)
class Member:
    size: int
    open: Callable[[], IO[bytes]]


def is_feed(path: Path) -> bool:
    """A folder, or a zip that is not a spreadsheet's."""
    try:
        if path.is_dir():
            return True
        if path.is_file() and is_zipfile(path):
            with _open_zip(path) as archive:
                return not _is_workbook(set(archive.namelist()))
    except (OSError, OverLimit, *_DAMAGE):
        pass  # whichever reader comes next tells the cause
    return path.suffix.lower() == ".zip"


def _is_workbook(names: set[str]) -> bool:
    """Some zip libraries put a workbook's marker into every archive, so the tables decide."""
    if not names & {"[Content_Types].xml", "mimetype"}:
        return False
    has_tables = any(_place(name).name in _READINGS for name in names)
    return not has_tables or bool(names & {"xl/workbook.xml", "content.xml"})


class _ZipSource(io.BufferedReader):
    """zipfile takes an archive's whole list of files in one read, and keeps ten times that."""

    def read(self, size: int | None = -1, /) -> bytes:
        ZIP_LIST.check(size or 0)
        return super().read(size)


@contextmanager
def _open_zip(path: Path) -> Iterator[ZipFile]:
    with _ZipSource(io.FileIO(path)) as file, ZipFile(file) as archive:
        yield archive


def _place(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/"))


class Feed:
    def __init__(self, name: str, members: dict[str, Member], progress: Progress | None) -> None:
        self.name = name
        self._members = members
        self._progress = progress
        self._whole = sum(m.size * _READINGS.get(table, 0) for table, m in members.items())
        self._done = 0
        self._share = 0.0
        self._row = 0
        self._row_length = 0
        self.text = Tally(TEXT)  # of the cells that are kept

    def will_reread(self, *tables: str) -> None:
        """Makes room in the progress for one more reading of each."""
        self._whole += sum(self._members[table].size for table in tables if self.has(table))

    def has(self, table: str) -> bool:
        return table in self._members

    @contextmanager
    def rows(
        self, table: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> Iterator[Iterator[tuple[str, ...]]]:
        """The named cells of each row. A `BadInput` inside the block is given its file and row."""
        if not self.has(table):
            raise _lacks(self.name, table)
        self._row = 1
        with self._members[table].open() as file:
            try:
                yield self._cells(file, table, required, optional)
            except OverLimit:
                raise
            except BadInput as error:
                raise self.fault(table, self._row, str(error)) from None
            except csv.Error:
                cause = _('A cell opens with " and does not end with it.')
                raise self.fault(table, self._row + 1, cause) from None
        self._done += self._members[table].size * (table in _READINGS)
        self._report(0)

    @property
    def row(self) -> int:
        """The number of the row being read, as a spreadsheet shows it."""
        return self._row

    def fault(self, table: str, row: int, cause: str) -> BadInput:
        return BadInput(
            _(
                "Nothing was taken from {name}. Mend it, or ask its publisher for a sound feed.",
                name=self.name,
            )
            + "\n"
            + _("{name}, row {row}: {cause}", name=table, row=row, cause=cause)
        )

    def _cells(
        self, file: IO[bytes], table: str, required: Sequence[str], optional: Sequence[str]
    ) -> Iterator[tuple[str, ...]]:
        self._row = self._row_length = 0
        text = io.TextIOWrapper(file, "latin-1", newline="")
        reader = csv.reader(self._lines(text), skipinitialspace=True, strict=True)
        header = [name.strip().lower() for name in next(reader, [])]
        self._row, self._row_length = 1, 0
        if not header and not self._members[table].size:
            return
        if missing := [name for name in required if name not in header]:
            raise BadInput(_("The header lacks {columns}.", columns=", ".join(missing)))
        width = len(header)
        places = [header.index(n) if n in header else width for n in (*required, *optional)]
        least = max(places[: len(required)]) + 1
        pick = itemgetter(*places, width)  # the spare place keeps a lone column a tuple
        for cells in reader:
            self._row += 1
            self._row_length = 0
            if self._row % _REPORT_EVERY == 0 and table in _READINGS:
                self._report(file.tell())
            if len(cells) != width:
                if not "".join(cells).strip():
                    continue
                if not least <= len(cells) < width:
                    raise _ragged(len(cells), width)
                cells += [""] * (width - len(cells))
            cells.append("")
            if any(cells):
                yield tuple(map(str.strip, pick(cells)[:-1]))

    def _lines(self, text: IO[str]) -> Iterator[str]:
        """Decoded one by one: UTF-8 in blocks leaves holes in the heap, 7 kB for a cell kept."""
        for line in iter(partial(text.readline, 4 * LINE_LIMIT), ""):
            if not line.isascii():
                encoding = "utf-8" if self._row else "utf-8-sig"
                line = line.encode("latin-1").decode(encoding, "replace")
            self._row_length += len(line)  # a quoted cell may carry a row over many lines
            if self._row_length >= LINE_LIMIT:
                self._row += 1
                raise BadInput(_("The line is over {limit} characters long.", limit=LINE_LIMIT))
            if "\ufffd" in line or "\0" in line:
                self._row += 1
                raise BadInput(_("The text is not UTF-8, which GTFS requires."))
            yield line

    def _report(self, within: int) -> None:
        if self._progress:
            self._share = max(self._share, min(1, (self._done + within) / max(1, self._whole)))
            self._progress(self._share)


@contextmanager
def open_feed(path: Path, progress: Progress | None = None) -> Iterator[Feed]:
    name = path.absolute().name
    try:
        if path.is_dir():
            yield Feed(name, _tables(_in_folder(path), name), progress)
        else:
            with _open_zip(path) as archive:
                yield Feed(name, _tables(_in_zip(archive), name), progress)
    except OSError as error:
        raise BadInput(
            _(
                "Cannot read {path}: {cause}. Check the name.",
                path=error.filename or path,
                cause=error.strerror,
            )
        ) from None
    except _DAMAGE:
        raise BadInput(
            _(
                "{name} is damaged, has a password or is not an ordinary zip. "
                "Fetch it again, or unpack it and import the folder.",
                name=name,
            )
        ) from None


def _in_folder(path: Path) -> dict[PurePosixPath, Member]:
    files = [*path.glob("*.txt")] if (path / "stops.txt").exists() else [*path.glob("*/*.txt")]
    return {
        PurePosixPath(file.as_posix()): Member(file.stat().st_size, partial(_opened, file))
        for file in files
        if file.is_file()
    }


def _opened(path: Path) -> IO[bytes]:
    return path.open("rb")


def _in_zip(archive: ZipFile) -> dict[PurePosixPath, Member]:
    """zipfile stops at a member's stated size, so a false one fails its checksum."""
    members = {}
    for info in archive.infolist():
        if info.flag_bits & 1 or info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadZipFile("a password, or a method that cannot be unpacked in bounded steps")
        members[_place(info.filename)] = Member(info.file_size, partial(archive.open, info))
    return members


def _tables(members: dict[PurePosixPath, Member], name: str) -> dict[str, Member]:
    """The files that stand beside `stops.txt`."""
    if sum(member.size for member in members.values()) > UNPACKED_LIMIT:
        raise BadInput(
            _(
                "{name} unpacks past the limit of 1 GB. Ask for a feed of the trains alone.",
                name=name,
            )
        )
    folders = [
        place.parent
        for place in members
        if place.name == "stops.txt" and place.parent.parts[:1] != ("__MACOSX",)
    ]
    if not folders:
        raise _lacks(name, "stops.txt")
    if len(folders) > 1:
        raise BadInput(_("{name} holds several feeds. Import the folder of one.", name=name))
    return {place.name: member for place, member in members.items() if place.parent == folders[0]}


def _lacks(name: str, table: str) -> BadInput:
    return BadInput(
        _("{name} has no {file}. Check that it is a whole GTFS feed.", name=name, file=table)
    )


def _ragged(count: int, expected: int) -> BadInput:
    return BadInput(
        _("Cells in it: {count}, but in the header: {expected}.", count=count, expected=expected)
    )
