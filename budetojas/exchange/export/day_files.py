"""One day's tables as spreadsheets. An officer's text stays text in both."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO, StringIO

_FORMULA = re.compile(r"\s*(?:[=@]|[+-](?!\d*(?:[.,]\d+)?\s*$))")
"""What a spreadsheet would try to compute. A lone sign or a plain number is left alone."""

_XLSX_ESCAPES = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|\r")


@dataclass(frozen=True)
class Sheet:
    name: str  # of its CSV file
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    struck: frozenset[int] = frozenset()


def csv_bytes(sheet: Sheet) -> bytes:
    """As Lithuanian Excel expects: a byte-order mark, semicolons and CRLF."""
    text = StringIO()
    rows = ([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in sheet.rows)
    csv.writer(text, delimiter=";").writerows([sheet.columns, *rows])
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    heading, struck = Font(bold=True), Font(strike=True)
    for sheet in sheets:
        page = book.create_sheet(sheet.title[:31])
        page.freeze_panes = "A2"
        for index, column in enumerate(zip(sheet.columns, *sheet.rows, strict=True), 1):
            page.column_dimensions[get_column_letter(index)].width = min(
                90, 2 + max(map(len, column))
            )
        fonts = {-1: heading} | dict.fromkeys(sheet.struck, struck)
        for index, row in enumerate((sheet.columns, *sheet.rows), -1):
            font = fonts.get(index)
            cells: list[Cell | None] = []
            for text in row:
                cell = WriteOnlyCell(page, _XLSX_ESCAPES.sub(lambda m: f"_x{ord(m[0]):04X}_", text))
                cell.data_type = "s"  # never a formula or an error value
                if font:
                    cell.font = font
                cells.append(cell if text else None)
            page.append(cells)
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()
