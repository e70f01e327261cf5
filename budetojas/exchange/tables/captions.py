"""Gives rows what the sheet's name, the titles and the headings above them say."""

from collections.abc import Callable
from dataclasses import dataclass, field

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.notes import Note
from budetojas.basics.user_input import shown
from budetojas.exchange.tables.header import Header, Headings
from budetojas.exchange.tables.leftovers import Leftovers
from budetojas.exchange.tables.parts import Part
from budetojas.exchange.tables.relevance import is_set_aside
from budetojas.exchange.tables.row import Row, quoted, where

Caption = Callable[[str], dict[str, str]]
"""The cells that some words stand for, by key: `Darbo dienomis` may stand for a row's days."""

ABOVE = "above"
"""The key under which a row is given the words over its own table, of those side by side."""


@dataclass
class _Heading:
    where: str
    text: str
    cells: dict[str, str]
    rows: list[Row] = field(default_factory=list)


class Captions:
    def __init__(
        self, headings: Headings, caption: Caption, leftovers: Leftovers, *, several_sheets: bool
    ) -> None:
        self._has_several_sheets = several_sheets
        self._lasting, self._caption, self._leftovers = headings.lasting, caption, leftovers
        self._standing: list[_Heading] = []

    def give(self, part: Part, headers: list[Header], rows: list[Row]) -> None:
        """A nearer heading prevails over a further one, and a row's own cell over both."""
        sheet = part.sheet
        carried = self._lasting_ones() if part.inherited else []
        of_sheet = self._read(_("The sheet's name"), sheet.title)
        loose = {n: self._row(part, n) for n in sorted((*part.titles, *part.others))}
        by_number: dict[int, list[Row]] = {}
        for row in rows:
            by_number.setdefault(row.number, []).append(row)
        self._standing, is_new = [*carried], False
        ended: list[_Heading] = []
        for number in sorted({*loose, *by_number}):
            if number in loose:
                if is_new and any(letter.isalpha() for letter in loose[number].text):
                    ended, self._standing, is_new = (
                        ended + self._standing,
                        self._lasting_ones(),
                        False,
                    )
                self._standing.append(loose[number])
            else:
                is_new = True
                for heading in (of_sheet, *self._standing):
                    heading.rows += by_number[number] if heading.cells else []
        over = [self._over(part, header, rows) for header in headers]
        for heading in (of_sheet, *ended, *self._standing, *over):
            self._apply(heading)
        self._account(part, of_sheet, loose, over)

    def _lasting_ones(self) -> list[_Heading]:
        """What outlasts the next heading: the days of a title do, a section's name does not."""
        kept: dict[str, _Heading] = {}
        for heading in self._standing:
            for key in heading.cells.keys() & self._lasting:
                kept[key] = _Heading(heading.where, heading.text, {key: heading.cells[key]})
        return list(kept.values())

    def _row(self, part: Part, number: int) -> _Heading:
        sheet = part.sheet
        texts = list(dict.fromkeys(cell.strip() for cell in sheet.rows[number]))
        if number in sheet.struck:
            return _Heading(where(sheet, number), quoted(texts), {})
        return self._read(where(sheet, number), quoted(texts))

    def _over(self, part: Part, header: Header, rows: list[Row]) -> _Heading:
        over = (part.header.above[place] for place in header.places.values())
        text = quoted(list(dict.fromkeys(over)))
        heading = self._read(where(part.sheet, header.number), text)
        if header.beside and text:
            heading.cells[ABOVE] = text
        heading.rows = [row for row in rows if row.header is header]
        return heading

    def _read(self, place: str, text: str) -> _Heading:
        try:
            cells = self._caption(text) if text and not is_set_aside(text) else {}
        except BadInput as error:
            self._leftovers.faults.append(f"{place}, “{shown(text)}”: {error}")
            cells = {}
        return _Heading(place, text, cells)

    def _apply(self, heading: _Heading) -> None:
        """Where some rows name their own place, an empty cell is a slip and not a ditto."""
        for key, text in list(heading.cells.items()):
            has_own = any(row.at(row.header.places.get(key)) for row in heading.rows)
            if key in self._lasting or not has_own:
                for row in heading.rows:
                    row.given[key] = text

    def _account(
        self, part: Part, of_sheet: _Heading, loose: dict[int, _Heading], over: list[_Heading]
    ) -> None:
        def is_used(heading: _Heading) -> bool:
            cells = [(key, text) for key, text in heading.cells.items() if key != ABOVE]
            return any(row.given.get(key) == text for row in heading.rows for key, text in cells)

        for heading in filter(is_used, (of_sheet, *loose.values(), *over)):
            note = Note(_("Read as a heading of its rows"), heading.where, heading.text)
            self._leftovers.notes.append(note)
        if part.sheet.title and self._has_several_sheets and not is_used(of_sheet):
            self._leftovers.sheet_name(part.sheet.title)
        for number, heading in loose.items():
            if not is_used(heading):
                self._leftovers.loose_row(part.sheet, number, is_title=number in part.titles)
        for heading in over:
            if heading.text and not is_used(heading):
                self._leftovers.words(heading.where, heading.text, is_title=True)
