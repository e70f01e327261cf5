"""Names what no column has read, and refuses what may matter among it."""

import re

from budetojas.basics.language import _
from budetojas.basics.notes import Note
from budetojas.basics.user_input import shown
from budetojas.exchange.sheets.sheet import Sheet
from budetojas.exchange.tables import relevance
from budetojas.exchange.tables.header import Header, Headings
from budetojas.exchange.tables.parts import Part
from budetojas.exchange.tables.row import Row, one_line, quoted, where

_KEPT = 100_000  # characters of one note


class Leftovers:
    def __init__(self, headings: Headings) -> None:
        self.notes: list[Note] = []
        self.faults: list[str] = []
        self._suspect = headings.suspect

    def words(self, place: str, text: str, *, is_title: bool = False) -> None:
        may_matter = relevance.title_may_matter if is_title else relevance.text_may_matter
        if may_matter(text):
            self._refuse(place, text)
        else:
            self._name(place, text)

    def loose_row(self, sheet: Sheet, number: int, *, is_title: bool) -> None:
        cells = list(dict.fromkeys(cell.strip() for cell in sheet.rows[number]))
        if len(sheet.struck.get(number, ())) >= sum(bool(c.strip()) for c in sheet.rows[number]):
            self._name(where(sheet, number), quoted(cells))
        elif not self._refuses_record(sheet, number):
            text = quoted(cells)
            if not is_title and relevance.heading_may_matter(text) and len(text.split()) < 4:
                self._refuse(where(sheet, number), text)
            else:
                self.words(where(sheet, number), text, is_title=is_title)

    def sheet_name(self, title: str) -> None:
        """Of one of several sheets with rows."""
        name = _("The sheet's name")
        if relevance.heading_may_matter(title):
            cause = _(
                "It may say when the sheet's rows hold. If they do not, put # before it; "
                "if they do, rename it."
            )
            self.faults.append(f"{name} “{shown(title)}”: {cause}")
        else:
            self._name(name, title)

    def whole_sheet(self, sheet: Sheet) -> None:
        why = _("Not read, as the sheet is hidden") if sheet.hidden else _("Not read")
        if sheet.rows or sheet.hidden:
            self.notes.append(Note(why, _sheet_name(sheet), _contents(sheet)))

    def sheet_without_table(self, sheet: Sheet) -> None:
        if not any(self._refuses_record(sheet, number) for number in sheet.rows):
            self.whole_sheet(sheet)

    def empty_part(self, part: Part) -> None:
        for number in part.titles:
            self.loose_row(part.sheet, number, is_title=True)
        self._name(where(part.sheet, part.header.numbers[0]), quoted(part.header.names))
        for number in part.others:
            self.loose_row(part.sheet, number, is_title=False)

    def columns(self, part: Part, headers: list[Header], rows: list[Row]) -> None:
        first = headers[0]
        known = {*first.texts, *first.twins, *(p for h in headers for p in h.places.values())}
        quoted_whole = {row.number for row in rows if row.left_out and row.is_alone}
        taken = {row.number: row for row in rows if not row.left_out}
        listed = {row.number: row for row in rows if row.number not in quoted_whole}
        for place, name in enumerate(first.cells):
            if place in known or not (name or any(row.at(place) for row in listed.values())):
                continue
            label = _("column “{name}”", name=one_line(name) or place + 1)
            label = f"{_sheet_name(part.sheet)}, {label}" if part.sheet.title else label
            label = label[:1].upper() + label[1:]
            filled = [text for row in taken.values() if (text := row.at(place))]
            if filled and relevance.column_may_matter(name, filled, self._suspect):
                cause = _(
                    "It may change a place, time, speed, day or status, and its name is not known. "
                    "Give it a known name or, if it changes nothing, put # before its name."
                )
                self.faults.append(f"{label} (“{one_line(filled[0])}”): {cause}")
            else:
                self._name(label, quoted([row.at(place) for row in listed.values()]) or "–")

    def comments(self, sheet: Sheet, rows: list[Row]) -> None:
        """One on a header or a title is commonly a hint on how to fill the table in."""
        taken = {row.number for row in rows if row.sheet is sheet and not row.left_out}
        for (number, _place), text in sheet.comments.items():
            place = _("{where}, a comment", where=where(sheet, number))
            has_figures = re.search(r"\d", text) and not relevance.is_signature(text)
            if number in taken and has_figures and not relevance.is_set_aside(text):
                self._refuse(place, text)
            elif number in taken:
                self.words(place, text)
            else:
                self._name(place, text)
        for text in sheet.text_boxes:
            place = f"{_sheet_name(sheet)}, {_('a text box')}" if sheet.title else _("A text box")
            if taken:
                self.words(place, text)
            else:
                self._name(place, text)

    def _refuses_record(self, sheet: Sheet, number: int) -> bool:
        if not relevance.looks_like_a_record([cell for cell in sheet.rows[number] if cell]):
            return False
        cause = _(
            "It looks like a row of a table, but fits no header. Put a header above it or, "
            "if it changes nothing, put # before it or before the sheet's name."
        )
        self.faults.append(
            f"{where(sheet, number)}, “{one_line(quoted(sheet.rows[number]))}”: {cause}"
        )
        return True

    def _refuse(self, place: str, text: str) -> None:
        self.faults.append(f"{place}, “{one_line(text)}”: {unreadable_words()}")

    def _name(self, place: str, text: str) -> None:
        self.notes.append(Note(_("Not read"), place, text[:_KEPT]))


def unreadable_words() -> str:
    return _(
        "This may change a place, time, speed, day or status, and cannot be read. Write it in the "
        "columns of the rows that it is about or, if it changes nothing, put # before it."
    )


def _sheet_name(sheet: Sheet) -> str:
    return _("Sheet “{sheet}”", sheet=shown(sheet.title))


def _contents(sheet: Sheet) -> str:
    text = ""
    for cells in sheet.rows.values():
        if len(text) < _KEPT:
            text += f"{quoted(cells)} / "
    return text[:_KEPT].removesuffix(" / ") or "–"
