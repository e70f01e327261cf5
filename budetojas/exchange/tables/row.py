"""One row of a table, as an import reads it."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.notes import Note
from budetojas.basics.user_input import shown
from budetojas.exchange.sheets.sheet import Fraction, Sheet, Unreadable
from budetojas.exchange.tables.header import Header

T = TypeVar("T")


class Row:
    """It keeps its faults, so that all can be told at once, and what must be said of its cells."""

    def __init__(self, number: int, cells: list[str], header: Header, sheet: Sheet | None = None):
        self.number = number
        self.faults: list[str] = []
        self.notes: list[Note] = []
        self.given: dict[str, str] = {}  # what the headings above it say, for its empty cells
        self.amended: dict[
            str, str
        ] = {}  # what its cells are read as, where that is not their text
        self.struck = False  # as a whole
        self.left_out = False
        self.cells, self.header, self.sheet = cells, header, sheet or Sheet({})

    @property
    def where(self) -> str:
        return where(self.sheet, self.number)

    def has(self, key: str) -> bool:
        return key in self.header.places

    def heading(self, key: str) -> str:
        return one_line(self.header.cells[self.header.places[key]]) if self.has(key) else key

    def at(self, place: int | None) -> str:
        cell = self.cells[place] if place is not None and place < len(self.cells) else ""
        return cell if isinstance(cell, Fraction | Unreadable) else cell.strip()

    def text(self, key: str) -> str:
        own = self.amended.get(key) or self.at(self.header.places.get(key))
        return own or self.given.get(key, "")

    def is_given(self, key: str) -> bool:
        """Whether its value comes from a heading."""
        return key in self.given and not (
            self.amended.get(key) or self.at(self.header.places.get(key))
        )

    def read(self, key: str, reader: Callable[[str], T]) -> T | None:
        """The cell's value, or None with a fault noted. An absent cell is read as empty."""
        try:
            if isinstance(self.text(key), Unreadable):
                raise _no_value()
            return reader(self.text(key))
        except BadInput as error:
            self.refuse(key, str(error))
            return None

    def free_texts(self, key: str) -> Iterator[tuple[str, str]]:
        """The name and the text of each filled column of this kind."""
        for place, own in self.header.texts.items():
            if own == key and (text := self.at(place)):
                if isinstance(text, Unreadable):
                    self.refuse_at(place, str(_no_value()))
                yield " ".join(self.header.cells[place].split()), text

    def refuse(self, key: str, cause: str) -> None:
        self.refuse_cell(self.heading(key), self.text(key), cause)

    def refuse_at(self, place: int, cause: str) -> None:
        self.refuse_cell(one_line(self.header.cells[place]), self.at(place), cause)

    def refuse_cell(self, column: str, text: str, cause: str) -> None:
        value = one_line(text)
        if value and f"“{value}”" not in cause:
            column += f" “{value}”"
        fault = f"{self.where}, {column}: {cause}"
        self.faults += [] if fault in self.faults else [fault]

    def note(self, why: str, column: str, text: str) -> None:
        self.notes.append(Note(why, f"{self.where}, {column}", text))

    def skip(self, key: str) -> None:
        """Names a cell that this row has no use for."""
        if text := self.at(self.header.places.get(key)):
            self.note(_("Not read"), self.heading(key), text)

    def leave_out(self, why: str) -> None:
        """Its faults no longer matter, and the report quotes it instead."""
        self.left_out, self.faults = True, []
        cells = self.cells if self.is_alone else [self.at(p) for p in self.header.places.values()]
        self.notes = [Note(why, self.where, quoted(cells))]

    @property
    def is_alone(self) -> bool:
        """No other table stands beside its own."""
        return not self.header.beside


def where(sheet: Sheet, number: int) -> str:
    if sheet.title:
        return _("Sheet “{sheet}”, row {row}", sheet=shown(sheet.title), row=number)
    return _("Row {row}", row=number)


def quoted(cells: list[str]) -> str:
    return " | ".join(cell.strip() for cell in cells if cell.strip())


def one_line(text: str) -> str:
    return shown(" ".join(text.split()))


def _no_value() -> BadInput:
    return BadInput(_("The formula has no stored value, or failed. Type the value in."))
