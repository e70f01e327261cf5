"""Reads the tables of a file so that every filled cell is read, named in a note or refused."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TypeVar

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.notes import Note
from budetojas.exchange.sheets.formats import SIZE_LIMIT as SIZE_LIMIT
from budetojas.exchange.sheets.formats import read_sheets
from budetojas.exchange.sheets.sheet import Sheet, too_many_rows
from budetojas.exchange.tables.captions import Caption, Captions
from budetojas.exchange.tables.header import Header, Headings
from budetojas.exchange.tables.header_rows import HeaderRows
from budetojas.exchange.tables.leftovers import Leftovers
from budetojas.exchange.tables.parts import Part, parts_of
from budetojas.exchange.tables.relevance import is_set_aside
from budetojas.exchange.tables.row import Row as Row
from budetojas.exchange.tables.row import one_line, quoted, where

FAULTS_SHOWN = 20
RECORD_LIMIT = 20_000  # rows of all a file's tables

_DITTO = re.compile(r"\s*([-–—]+ ?(//|[\"„“”]|,,) ?[-–—]+|//|[\"„“”〃]|tas pats)\s*", re.I)

T = TypeVar("T")


class Table:
    """All the rows of a file. Read each, and then `close` it to learn what was left."""

    def __init__(self, path: Path, headings: Headings, caption: Caption = lambda text: {}) -> None:
        self.rows: list[Row] = []
        self._name, self._headings = path.name, headings
        self._leftovers = Leftovers(headings)
        self._parts: list[tuple[Part, list[Header], list[Row]]] = []
        self._last_header: HeaderRows | None = None
        self._sheets = read_sheets(path, headings.fit)
        if len(self._sheets) == 1 and not _is_caption(caption, self._sheets[0].title):
            self._sheets = [replace(self._sheets[0], title="")]  # a row's number says where it is
        parts = [part for sheet in self._sheets for part in self._parts_of(sheet)]
        if not parts:
            raise BadInput(
                _(
                    "{name} has no header row. Put one above the rows, with: {columns}.",
                    name=self._name,
                    columns=", ".join(map(str, headings.required)),
                )
            )
        several = len({id(part.sheet) for part in parts if part.records}) > 1
        self._captions = Captions(headings, caption, self._leftovers, several_sheets=several)
        for part in parts:
            if part.records or not any(other.records for other in parts):
                self._take(part)
            else:
                self._leftovers.empty_part(part)

    def close(self) -> list[Note]:
        """The notes on all that was not read, or one error that lists the faults."""
        for part, headers, rows in self._parts:
            self._leftovers.columns(part, headers, rows)
        for sheet in self._sheets:
            self._leftovers.comments(sheet, self.rows)
        faults = [*(fault for row in self.rows for fault in row.faults), *self._leftovers.faults]
        if faults:
            lines = [_("Nothing was taken from {name}. Mend it and try again.", name=self._name)]
            lines += faults[:FAULTS_SHOWN]
            if len(faults) > FAULTS_SHOWN:
                lines.append(_("And {count} more.", count=len(faults) - FAULTS_SHOWN))
            raise BadInput("\n".join(lines))
        return [*(note for row in self.rows for note in row.notes), *self._leftovers.notes]

    def _parts_of(self, sheet: Sheet) -> list[Part]:
        if sheet.hidden or is_set_aside(sheet.title):
            self._leftovers.whole_sheet(sheet)
            return []
        parts = parts_of(sheet, self._headings, self._last_header)
        if not parts:
            self._leftovers.sheet_without_table(sheet)
        elif self._headings.is_complete(parts[-1].header.keys):
            self._last_header = parts[-1].header
        return parts

    def _take(self, part: Part) -> None:
        sheet, first = part.sheet, part.header.numbers[0]
        below = [sheet.rows[number] for number in part.records]
        try:
            headers = self._headings.read_names(first, part.header.names, below)
        except BadInput as error:
            place = where(sheet, first)
            raise BadInput(f"{self._name}, {place[:1].lower()}{place[1:]}: {error}") from None
        rows = list(islice(self._rows(part, headers), RECORD_LIMIT + 1 - len(self.rows)))
        if len(self.rows) + len(rows) > RECORD_LIMIT:
            raise too_many_rows(self._name, RECORD_LIMIT)
        self._captions.give(part, headers, rows)
        self._parts.append((part, headers, rows))
        self.rows += rows

    def _rows(self, part: Part, headers: list[Header]) -> Iterator[Row]:
        sheet = part.sheet
        shared = headers[0].shared
        cells: list[str] = []
        for number in part.records:
            cells = _with_dittos(sheet.rows[number], cells)
            if fault := _overflow(sheet, number, headers[0]):
                self._leftovers.faults.append(fault)
                continue
            rows = [Row(number, cells, header, sheet) for header in headers]
            filled = [r for r in rows if any(r.at(p) for p in {*r.header.places.values()} - shared)]
            for row in filled or rows[:1]:
                _mark(row, self._headings)
                yield row


def read_table(path: Path, headings: Headings, read_row: Callable[[Row], T | None]) -> list[T]:
    """What `read_row` makes of each row. It returns None for one that it leaves out."""
    table = Table(path, headings)
    values = [read_row(row) for row in table.rows if not row.struck]
    table.close()
    return [value for value in values if value is not None]


def _is_caption(caption: Caption, text: str) -> bool:
    try:
        return bool(text and caption(text))
    except BadInput:
        return True  # and is refused where it stands


def _with_dittos(cells: list[str], above: list[str]) -> list[str]:
    if not any(map(_DITTO.fullmatch, cells)):
        return cells
    return [
        above[place] if _DITTO.fullmatch(cell) and place < len(above) else cell
        for place, cell in enumerate(cells)
    ]


def _mark(row: Row, headings: Headings) -> None:
    """A row is struck through if all its values are. One struck value is in doubt."""
    sheet, places = row.sheet, row.header.places
    struck = sheet.struck.get(row.number, frozenset())
    values = [place for key, place in places.items() if key in headings.shapes and row.at(place)]
    row.struck = bool(values) and all(place in struck for place in values)
    if row.number in sheet.hidden_rows:
        row.notes.append(Note(_("Hidden, and read all the same"), row.where, quoted(row.cells)))
    if row.struck or not (struck or sheet.partly_struck):
        return
    for place in (*places.values(), *row.header.texts):
        if place in struck or (row.number, place) in sheet.partly_struck:
            cause = _("It is struck through, but its row is not. Write what holds now, unstruck.")
            row.refuse_at(place, cause)


def _overflow(sheet: Sheet, number: int, header: Header) -> str:
    """A separator inside a value shifts the cells after it, even if the last one is empty."""
    cells = sheet.rows[number]
    if sheet.comma_separated and len(cells) > len(header.cells):
        return _(
            "Row {row} has {count} cells, but the header has {expected}. "
            'Put a value with a comma in quotes, like "105,4", or save the file with semicolons.',
            row=number,
            count=len(cells),
            expected=len(header.cells),
        )
    for place in range(min(header.places.values()), len(cells)):
        if cells[place].strip() and not "".join(header.cells[place : place + 1]).strip():
            return _(
                "{where}: “{value}” stands in a column with no name. "
                "Name the column, or put a value that holds the separator in quotes.",
                where=where(sheet, number),
                value=one_line(cells[place]),
            )
    return ""
