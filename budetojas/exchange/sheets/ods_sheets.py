"""Reads the sheets of an OpenDocument workbook, as LibreOffice saves it."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from zipfile import ZipFile

from budetojas.exchange.sheets.grid import Grid, tidied
from budetojas.exchange.sheets.limits import CELL_LIMIT
from budetojas.exchange.sheets.ods_styles import Styles
from budetojas.exchange.sheets.refusals import has_password, text_document
from budetojas.exchange.sheets.rich_text import AS_CELL, PLAIN, STRUCK, RichText, Run, joined
from budetojas.exchange.sheets.sheet import COLUMN_LIMIT, Unreadable
from budetojas.exchange.sheets.stored_numbers import (
    EPOCH_1900,
    NumberFormat,
    iso_text,
    number_text,
)
from budetojas.exchange.sheets.workbook import Workbook
from budetojas.exchange.sheets.xml_stream import Element, root_of

_MANIFEST = "META-INF/manifest.xml"
_MANIFEST_START = 100_000
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:[0-9]+")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_CONTENT = {"value-type", "formula", "number-rows-spanned", "number-columns-spanned"}


class _Cell(NamedTuple):
    place: int
    text: str
    look: int
    down: int
    across: int


def fill_from_ods(archive: ZipFile, book: Workbook) -> None:
    parts = archive.namelist()
    if _MANIFEST in parts:
        with archive.open(_MANIFEST) as manifest:
            if b"encryption-data" in manifest.read(_MANIFEST_START):
                raise has_password(book.name)
    styles = Styles(book)
    if "styles.xml" in parts:
        styles.read(root_of(archive, "styles.xml"))
    for each in root_of(archive, "content.xml").find("automatic-styles", "spreadsheet", "text"):
        if each.name == "automatic-styles":
            styles.read(each)
        elif each.name == "text":
            raise text_document(book.name)
        else:
            return _read_tables(each, styles, book)
    raise ValueError("another kind of document")


def _read_tables(spreadsheet: Element, styles: Styles, book: Workbook) -> None:
    epoch = EPOCH_1900
    for each in spreadsheet.children():
        if each.name == "calculation-settings":
            for start in each.find("null-date"):
                epoch = datetime.fromisoformat(start.get("date-value", str(epoch))[:10])
        elif each.name == "table":
            with book.sheet(each.get("name"), each.get("style-name") in styles.hiding) as grid:
                _Table(grid, styles, epoch).read(each)


class _Table:
    def __init__(self, grid: Grid, styles: Styles, epoch: datetime):
        self._grid = grid
        self._styles = styles
        self._epoch = epoch
        self._column_styles: list[str] = []
        self._row = 1

    def read(self, table: Element) -> None:
        for each in table.find("table-column", "table-row", "shapes"):
            if each.name == "table-row":
                self._read_row(each)
            elif each.name == "shapes":
                for shape in each.children():
                    self._grid.text_box(self._paragraphs(shape))
            elif room := COLUMN_LIMIT - len(self._column_styles):
                style = self._grid.keep(each.get("default-cell-style-name"))
                self._column_styles += [style] * min(room, _count(each, "number-columns-repeated"))

    def _read_row(self, row: Element) -> None:
        """Empty cells and rows are only counted, since they may be repeated a million times."""
        cells: list[_Cell] = []
        index = 0
        for element in row.find("table-cell", "covered-table-cell"):
            end = index + _count(element, "number-columns-repeated")
            for cell in self._cells(row, element, index, end):
                self._put(self._row, cell)
                cells += [cell] if cell.place < COLUMN_LIMIT else []
            index = end
        count = _count(row, "number-rows-repeated")
        filled = any(cell.text for cell in cells)
        for number in range(self._row, self._row + (count if filled else 0)):
            for cell in cells if number > self._row else ():
                self._put(number, cell)
            if row.get("visibility", "visible") != "visible":
                self._grid.hide(number)
        self._row += count

    def _cells(self, row: Element, cell: Element, start: int, end: int) -> Iterator[_Cell]:
        """A repeated cell takes each column's style. One past the limit stands for the rest."""
        written = self._written(cell, start)
        if written is None and _CONTENT.isdisjoint(cell.attributes):
            return
        down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        for index in range(start, min(end, max(start, COLUMN_LIMIT) + 1)):
            style = self._styles.of_cell(self._style_name(row, cell, index))
            value = self._value(cell, written, style.format)
            text = tidied(value.text) if value.text.strip() or len(value.text) > CELL_LIMIT else ""
            if not text and down * across == 1:
                return
            yield _Cell(index, text, value.look(style.struck), down, across)

    def _put(self, row: int, cell: _Cell) -> None:
        self._grid.put(row, cell.place, cell.text, cell.look)
        if cell.down * cell.across > 1:
            self._grid.merge(row, cell.place, row + cell.down - 1, cell.place + cell.across - 1)

    def _style_name(self, row: Element, cell: Element, index: int) -> str:
        of_column = self._column_styles[index] if index < len(self._column_styles) else ""
        of_row = row.get("default-cell-style-name")
        return cell.get("style-name") or of_row or of_column or "Default"

    def _written(self, cell: Element, index: int) -> RichText | None:
        """The cell's paragraphs, if it has any. Its comment and shapes go to the grid."""
        paragraphs = 0

        def runs() -> Iterator[Run]:
            nonlocal paragraphs
            for child in cell.children():
                if child.name in ("p", "h"):
                    yield "\n" if paragraphs else "", AS_CELL
                    yield from self._runs(child, AS_CELL)
                    paragraphs += 1
                elif child.name == "annotation":
                    self._grid.comment(self._row, index, self._paragraphs(child))
                else:
                    self._grid.text_box(self._paragraphs(child))

        text = joined(runs())
        return text if paragraphs else None

    def _value(self, cell: Element, written: RichText | None, format: NumberFormat) -> RichText:
        kind, formula = cell.get("value-type"), cell.get("formula")
        shown = written or RichText("")
        if kind == "error" or (formula and _ERROR.fullmatch(shown.text)):
            return RichText(Unreadable(shown.text or "#VALUE!"))
        if kind in ("float", "currency", "percentage") and (stored := cell.get("value")):
            format = NumberFormat("percent") if kind == "percentage" else format
            return RichText(number_text(float(stored), format, self._epoch))
        if kind in ("date", "time") and (stored := cell.get(f"{kind}-value")):
            return RichText(iso_text(stored, format, self._epoch))
        if kind == "boolean" and cell.get("boolean-value"):
            return RichText(str(cell.is_on("boolean-value")))
        if (stored := cell.get("string-value")) and stored != shown.text:
            return RichText(stored)
        if formula and written is None and "string-value" not in cell.attributes:
            return RichText(Unreadable(formula.removeprefix("of:")))
        return shown

    def _paragraphs(self, holder: Element) -> str:
        def runs() -> Iterator[Run]:
            for paragraph in holder.find("p", "h"):
                yield from self._runs(paragraph, AS_CELL)
                yield "\n", AS_CELL

        return joined(runs()).text

    def _runs(self, holder: Element, look: int) -> Iterator[Run]:
        for each in holder.contents():
            if isinstance(each, str):
                yield each, look
            elif each.name in _SPACES:
                yield _SPACES[each.name] * min(_count(each, "c"), CELL_LIMIT + 1), look
            elif each.name != "annotation":
                struck = self._styles.strikes_text(each.get("style-name"))
                yield from self._runs(each, look if struck is None else STRUCK if struck else PLAIN)


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(name) or 1))
