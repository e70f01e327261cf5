"""Reads a CSV or XLSX table whole, or names every fault in it."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE, read_bytes
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.exchange.tables.csv_sheet import read_csv
from budetojas.exchange.tables.header import Header, Headings
from budetojas.exchange.tables.sheet import Fraction, Sheet, Unreadable

SIZE_LIMIT = 10 * MEGABYTE
FAULTS_SHOWN = 20

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"

T = TypeVar("T")


class Row:
    """One row below the header. It keeps its faults, so that all can be told at once."""

    def __init__(self, number: int, cells: list[str], header: Header):
        self.number = number
        self.faults: list[str] = []
        self._cells = cells
        self._header = header

    def read(self, key: str, reader: Callable[[str], T]) -> T | None:
        """The cell's value, or None with a fault noted. An absent cell is read as empty."""
        cell = self._cell(key)
        try:
            if isinstance(cell, Unreadable):
                raise BadInput(_("The formula has no stored value, or failed. Type the value in."))
            return reader(cell if isinstance(cell, Fraction) else cell.strip())
        except BadInput as error:
            self.refuse(key, str(error))
            return None

    def refuse(self, key: str, cause: str) -> None:
        place = self._header.places.get(key)
        column = key if place is None else _one_line(self._header.cells[place])
        value = _one_line(self._cell(key))
        if value and f"“{value}”" not in cause:
            column += f" “{value}”"
        self.faults.append(
            _("Row {row}, {column}: {cause}", row=self.number, column=column, cause=cause)
        )

    def _cell(self, key: str) -> str:
        place = self._header.places.get(key)
        return self._cells[place] if place is not None and place < len(self._cells) else ""


def read_table(path: Path, headings: Headings, read_row: Callable[[Row], T | None]) -> list[T]:
    """What `read_row` makes of each row. It returns None for one that it leaves out."""
    sheet, header = _choose(_sheets(path, headings), headings, path.name)
    values: list[T] = []
    faults: list[str] = []
    for number, cells in sheet.rows.items():
        if number <= header.number or _is_padding(cells, header):
            continue
        if fault := _overflow(number, cells, header, sheet.comma_separated):
            faults.append(fault)
            continue
        row = Row(number, cells, header)
        if (value := read_row(row)) is not None:
            values.append(value)
        faults += row.faults
    if faults:
        lines = [_("Nothing was taken from {name}. Mend it and try again.", name=path.name)]
        lines += faults[:FAULTS_SHOWN]
        if len(faults) > FAULTS_SHOWN:
            lines.append(_("And {count} more.", count=len(faults) - FAULTS_SHOWN))
        raise BadInput("\n".join(lines))
    return values


def _sheets(path: Path, headings: Headings) -> list[Sheet]:
    data = read_bytes(path, SIZE_LIMIT)
    if data.startswith(_OLD_OFFICE):
        raise BadInput(
            _(
                "{name} is an old .xls file, or has a password. "
                "Save it as XLSX or CSV, with no password.",
                name=path.name,
            )
        )
    if data.startswith(_ZIP):
        from budetojas.exchange.tables.xlsx_sheets import read_xlsx  # slow to import

        return read_xlsx(data, path.name)
    return [read_csv(data, path.name, headings.fit)]


def _choose(sheets: list[Sheet], headings: Headings, name: str) -> tuple[Sheet, Header]:
    """The one sheet that holds the table. Notes and empty templates may stand beside it."""
    required = [column for column in headings.columns if column.required]
    found = [(*headings.find(sheet), sheet) for sheet in sheets]
    found = [(fit, number, sheet) for fit, number, sheet in found if 2 * fit >= len(required)]
    found = [(fit, n, sheet) for fit, n, sheet in found if n < max(sheet.rows)] or found[:1]
    if not found:
        raise BadInput(
            _(
                "{name} has no header row. Put one above the rows, with: {columns}.",
                name=name,
                columns=", ".join(map(str, required)),
            )
        )
    if len(found) > 1:
        raise BadInput(
            _(
                "{name} has such a table on several sheets: {sheets}. Keep one, or hide the rest.",
                name=name,
                sheets=", ".join(shown(sheet.title) for _fit, _number, sheet in found),
            )
        )
    _fit, number, sheet = found[0]
    try:
        return sheet, headings.read(sheet, number)
    except BadInput as error:
        raise BadInput(
            _("{name}, row {row}: {cause}", name=name, row=number, cause=error)
        ) from None


def _is_padding(cells: list[str], header: Header) -> bool:
    """The header again, as on a new page, or a row that holds only its serial number."""
    filled = [(place, cell.strip()) for place, cell in enumerate(cells) if cell.strip()]
    return cells == header.cells or (
        len(filled) == 1
        and filled[0][0] < min(header.places.values())
        and filled[0][1].rstrip(".").isdigit()
    )


def _overflow(number: int, cells: list[str], header: Header, comma_separated: bool) -> str:
    """A separator inside a value shifts the cells after it, even if the last one is empty."""
    if comma_separated and len(cells) > len(header.cells):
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
                "Row {row}: “{value}” stands in a column with no name. "
                "Name the column, or put a value that holds the separator in quotes.",
                row=number,
                value=_one_line(cells[place]),
            )
    return ""


def _one_line(text: str) -> str:
    return shown(" ".join(text.split()))
