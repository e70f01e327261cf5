"""Tells which column of a table holds what, from the names that people give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown
from budetojas.exchange.tables.sheet import Sheet

HEADER_WITHIN = 50  # rows that hold anything

_LONGEST_NAME = 100
_SPEED_UNIT = re.compile(r"km\s*/?\s*(h|val)\b", re.I)
_BRACKETS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_OTHER_UNIT = re.compile(r"\b(utc|gmt|mph|m/s)\b|[(\[]m[)\]]", re.I)  # would change the values


@dataclass(frozen=True)
class Column:
    key: str
    names: tuple[str, ...]  # the usual Lithuanian one first
    loose_names: tuple[str, ...] = ()  # these count only if no column has a proper name
    required: bool = True

    def __str__(self) -> str:
        return f"{self.key} ({self.names[0]})"


@dataclass(frozen=True)
class Header:
    number: int
    cells: list[str]
    places: dict[str, int]  # the index of each column, by its key


class Headings:
    """The columns that a kind of table may have."""

    def __init__(self, *columns: Column):
        self.columns = columns
        self._proper = {fold(name): c.key for c in columns for name in (c.key, *c.names)}
        self._known = {fold(name): c.key for c in columns for name in c.loose_names} | self._proper

    def fit(self, cells: Sequence[str]) -> int:
        """How many of the columns a row names."""
        return len({self._known[name] for name in map(self._name, filter(None, cells)) if name})

    def find(self, sheet: Sheet) -> tuple[int, int]:
        """The best fit among the first rows, and the number of the first row that has it."""
        first_rows = list(sheet.rows.items())[:HEADER_WITHIN]
        fits = [(self.fit(cells), number) for number, cells in first_rows]
        return max(fits, key=lambda pair: pair[0], default=(0, 0))

    def read(self, sheet: Sheet, number: int) -> Header:
        cells = sheet.rows[number]
        names = [self._name(cell) for cell in cells]
        places: dict[str, int] = {}
        for column in self.columns:
            named = [i for i, name in enumerate(names) if self._known.get(name) == column.key]
            if named := [i for i in named if names[i] in self._proper] or named:
                _refuse_rivals(sheet, number, named, column)
                places[column.key] = named[0]
        unknown = [cell.strip() for cell, name in zip(cells, names, strict=True) if not name]
        self._refuse_gaps(places, list(filter(None, unknown)))
        return Header(number, cells, places)

    def _name(self, cell: str) -> str:
        """The known name in a cell. Brackets may be part of it, as in `Pradžia (km)`."""
        if len(cell) > _LONGEST_NAME or _OTHER_UNIT.search(cell):
            return ""
        names = map(fold, (_SPEED_UNIT.sub("", cell), _BRACKETS.sub("", cell)))
        return next((name for name in names if name in self._known), "")

    def _refuse_gaps(self, places: dict[str, int], unknown: list[str]) -> None:
        absent = [column for column in self.columns if column.key not in places]
        if missing := [str(column) for column in absent if column.required]:
            message = _(
                "The header lacks {columns}. Add each, even if it stays empty.",
                columns=", ".join(missing),
            )
            if unknown:
                names = ", ".join(f"“{shown(cell)}”" for cell in unknown)
                message += " " + _("Names that are not known: {names}.", names=names)
            raise BadInput(message)
        for column in absent:
            spellings = [fold(name) for name in (column.key, *column.names)]
            for cell in unknown:
                if get_close_matches(fold(cell[:_LONGEST_NAME]), spellings, cutoff=0.85):
                    raise BadInput(
                        _(
                            "“{name}” looks like a misspelt {column}. Rename it.",
                            name=shown(cell),
                            column=column,
                        )
                    )


def _refuse_rivals(sheet: Sheet, header: int, places: list[int], column: Column) -> None:
    """Columns of one name may only repeat each other, as merged ones do."""
    for number, cells in sheet.rows.items():
        if number > header and len({"".join(cells[i : i + 1]).strip() for i in places}) > 1:
            names = ", ".join(f"“{shown(sheet.rows[header][i].strip())}”" for i in places)
            raise BadInput(
                _("{names} are the same column, {column}. Keep one.", names=names, column=column)
            )
