"""A day's tables as one XLSX workbook, in which every cell is text and never a formula.

XlsxWriter writes it in a fraction of the time that openpyxl takes.
"""

from collections.abc import Sequence
from io import BytesIO
from typing import TYPE_CHECKING

from xlsxwriter import Workbook

if TYPE_CHECKING:
    from budetojas.exchange.export.day_files import Sheet

_WIDEST, _LONGEST_TITLE = 90, 31  # characters; the second is Excel's


def xlsx_bytes(sheets: "Sequence[Sheet]") -> bytes:
    buffer = BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        bold, struck = book.add_format({"bold": True}), book.add_format({"font_strikeout": True})
        for sheet in sheets:
            page = book.add_worksheet(sheet.title[:_LONGEST_TITLE])
            page.freeze_panes(1, 0)
            for column, cells in enumerate(zip(sheet.columns, *sheet.rows, strict=True)):
                page.set_column(column, column, min(_WIDEST, 2 + max(map(len, cells))))
                page.write_string(0, column, cells[0], bold)
                for row, text in enumerate(cells[1:]):
                    style = struck if row in sheet.struck else None
                    if text:
                        page.write_string(row + 1, column, text, style)
    return buffer.getvalue()
