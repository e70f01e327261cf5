"""A day's tables as one XLSX workbook, in which every cell is text and never a formula.

It is written directly, since openpyxl took a third of the export's time for these few parts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape
from io import BytesIO
from string import ascii_uppercase
from typing import TYPE_CHECKING
from zipfile import ZIP_DEFLATED, ZipFile

if TYPE_CHECKING:
    from budetojas.exchange.export.day_files import Sheet

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

_WIDEST, _LONGEST_TITLE, _LONGEST_CELL = 90, 31, 32767  # characters; the last two are Excel's

_UNWRITABLE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
"""What XML cannot carry, and what a spreadsheet would take for the escape of such a character."""

_PLAIN, _BOLD, _STRUCK = range(3)  # places in the lists of fonts and of cell formats
_FONT = '<sz val="11"/><name val="Calibri"/>'
_STYLES = f"""<styleSheet xmlns="{_MAIN}">
<fonts><font>{_FONT}</font><font><b/>{_FONT}</font><font><strike/>{_FONT}</font></fonts>
<fills><fill><patternFill/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders>
<cellStyleXfs><xf fontId="0"/></cellStyleXfs>
<cellXfs><xf fontId="0"/><xf fontId="1" applyFont="1"/><xf fontId="2" applyFont="1"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""

_FROZEN_HEADING = """<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>
</sheetView></sheetViews>"""


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    pages = {f"xl/worksheets/sheet{n}.xml": _page(sheet) for n, sheet in enumerate(sheets, 1)}
    kinds = dict.fromkeys(pages, "worksheet") | {"xl/styles.xml": "styles"}
    parts = {
        "[Content_Types].xml": _content_types(kinds | {"xl/workbook.xml": "sheet.main"}),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": _workbook(sheets),
        "xl/_rels/workbook.xml.rels": _relations(kinds),
        "xl/styles.xml": _STYLES,
        **pages,
    }
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, xml in parts.items():
            archive.writestr(name, _DECLARATION + xml)
    return buffer.getvalue()


def _content_types(kinds: dict[str, str]) -> str:
    listed = "".join(
        f'<Override PartName="/{part}" ContentType="{_TYPE}.{kind}+xml"/>'
        for part, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{listed}</Types>'
    )


def _relations(kinds: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="/{part}"/>'
        for n, (part, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _workbook(sheets: Sequence[Sheet]) -> str:
    listed = "".join(
        f'<sheet name="{escape(sheet.title[:_LONGEST_TITLE])}" sheetId="{n}" r:id="rId{n}"/>'
        for n, sheet in enumerate(sheets, 1)
    )
    return (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{listed}</sheets></workbook>"
    )


def _page(sheet: Sheet) -> str:
    columns = zip(sheet.columns, *sheet.rows, strict=True)
    widths = (min(_WIDEST, 2 + max(map(len, column))) for column in columns)
    listed = "".join(
        f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>'
        for n, width in enumerate(widths, 1)
    )
    return (
        f'<worksheet xmlns="{_MAIN}">{_FROZEN_HEADING}<cols>{listed}</cols>'
        f"<sheetData>{''.join(_rows(sheet))}</sheetData></worksheet>"
    )


def _rows(sheet: Sheet) -> Iterator[str]:
    yield _row(1, sheet.columns, _BOLD)
    for index, cells in enumerate(sheet.rows):
        yield _row(index + 2, cells, _STRUCK if index in sheet.struck else _PLAIN)


def _row(number: int, cells: Sequence[str], style: int) -> str:
    """No register comes near the 26 columns that one letter can name."""
    listed = "".join(
        f'<c r="{ascii_uppercase[column]}{number}" s="{style}" t="inlineStr">'
        f'<is><t xml:space="preserve">{_escaped(text)}</t></is></c>'
        for column, text in enumerate(cells)
        if text
    )
    return f'<row r="{number}">{listed}</row>'


def _escaped(text: str) -> str:
    writable = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return escape(writable[:_LONGEST_CELL], quote=False)
