"""Gives rows what the sheet's name, the titles and the headings above them say."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import itemgetter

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
        self._narrowing = headings.narrowing
        self._titles: list[_Heading] = []  # of the table, which may go on on the next sheet

    def give(self, part: Part, headers: list[Header], rows: list[Row]) -> None:
        """A nearer heading prevails over a further one, and a row's own cell over both."""
        of_sheet = self._read(_("The sheet's name"), part.sheet.title)
        loose = {n: self._row(part, n) for n in sorted((*part.titles, *part.others))}
        if not part.inherited:
            self._titles = [loose[number] for number in part.titles]
        earlier: list[_Heading] = []
        of_sheet.rows = rows
        self._apply(of_sheet)
        for headings, own in _groups(loose, rows):
            for heading in headings:
                heading.rows = own
            self._inherit(headings, own, earlier)
            for heading in headings:
                self._apply(heading)
                self._check_reach(heading, part.repeats)
            earlier += [each for each in headings if all(each is not t for t in self._titles)]
        over = [self._over(part, header, rows) for header in headers]
        for heading in over:
            self._apply(heading)
        self._account(part, of_sheet, loose, over)

    def _inherit(self, headings: list[_Heading], rows: list[Row], earlier: list[_Heading]) -> None:
        """The days of a title hold under every heading. Those of a heading may or may not."""
        for keys in self._lasting:
            if any(key in heading.cells for heading in headings for key in keys):
                continue
            doubtful = [heading for heading in earlier if heading.cells.keys() & keys]
            unsaid = [
                row for row in rows if not any(row.at(row.header.places.get(k)) for k in keys)
            ]
            if doubtful and unsaid:
                self._doubt(doubtful[-1], unsaid[0])
            for title in self._titles:
                for row in rows:
                    row.given |= {key: title.cells[key] for key in keys if key in title.cells}

    def _check_reach(self, heading: _Heading, repeats: list[int]) -> None:
        """A header that stands again may begin a new page, or another table."""
        again = next((n for n in repeats if heading.rows and n > heading.rows[0].number), None)
        for key in heading.cells.keys() & self._narrowing if again else ():
            below = (row for row in heading.rows if again and row.number > again)
            if given := next((row for row in below if row.is_given(key)), None):
                self._doubt(heading, given)

    def _doubt(self, heading: _Heading, row: Row) -> None:
        cause = _(
            "It may or may not reach down to row {row}. Give those rows their own.", row=row.number
        )
        self._leftovers.faults.append(f"{heading.where}, “{shown(heading.text)}”: {cause}")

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
            if not has_own or any(key in keys for keys in self._lasting):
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


def _groups(loose: dict[int, _Heading], rows: list[Row]) -> list[tuple[list[_Heading], list[Row]]]:
    """Each run of headings, with the rows from there to the next. A page's number is no heading."""
    groups: list[tuple[list[_Heading], list[Row]]] = [([], [])]
    worded = [
        (n, heading)
        for n, heading in loose.items()
        if heading.cells or re.search(r"[^\W\d]", heading.text)
    ]
    lines: list[tuple[int, _Heading | Row]] = [*worded, *((row.number, row) for row in rows)]
    for _number, each in sorted(lines, key=itemgetter(0)):
        if isinstance(each, Row):
            groups[-1][1].append(each)
        else:
            groups += [([], [])] if groups[-1][1] else []
            groups[-1][0].append(each)
    return groups
