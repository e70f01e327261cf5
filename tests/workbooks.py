"""Saves the same sheets as XLSX, XLS or ODS: `xlsx(path, {"title": rows})`, which returns the path.

A cell is None, text, a number, a truth, a date, a time or a timedelta. `Cell` adds a look to one.
"""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font


@dataclass(frozen=True)
class Cell:
    value: object = None  # a list of texts and struck texts is rich text
    struck: bool = False
    format: str = ""  # ODS takes only 0.00, 0% and their like, and those of _FORMATS
    comment: str = ""  # not in XLS, for which xlwt cannot write one
    down: int = 1  # how many rows and columns it covers
    across: int = 1


class Hidden(list):
    """A sheet's rows, or a row's cells, that are hidden."""


def struck(value):
    return Cell(value, struck=True)


_FORMATS = {
    datetime: "yyyy-mm-dd hh:mm",
    date: "yyyy-mm-dd",
    time: "hh:mm",
    timedelta: "[h]:mm",
}


def _cell(value):
    return value if isinstance(value, Cell) else Cell(value)


def _format(cell):
    return cell.format or _FORMATS.get(type(cell.value), "General")


def _cells(rows):
    for row, values in enumerate(rows):
        for index, value in enumerate(values):
            if value is not None:
                yield row, index, _cell(value)


def xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        page.sheet_state = "hidden" if isinstance(rows, Hidden) else "visible"
        for row, index, cell in _cells(rows):
            value = cell.value
            if isinstance(value, list):
                runs = map(_cell, value)
                value = CellRichText(
                    [TextBlock(InlineFont(strike=run.struck), run.value) for run in runs]
                )
            made = page.cell(row + 1, index + 1, value)
            made.number_format = _format(cell)
            if cell.struck:
                made.font = Font(strike=True)
            if cell.comment:
                made.comment = Comment(cell.comment, "Author")
            if cell.down * cell.across > 1:
                page.merge_cells(None, row + 1, index + 1, row + cell.down, index + cell.across)
        for row, values in enumerate(rows, 1):
            if isinstance(values, Hidden):
                page.row_dimensions[row].hidden = True
    book.save(path)
    return path


def xls(path, sheets):
    book = xlwt.Workbook(style_compression=2)
    fonts = {flag: xlwt.easyfont(f"struck_out {flag}") for flag in (False, True)}
    for title, rows in sheets.items():
        page = book.add_sheet(title)
        page.visibility = int(isinstance(rows, Hidden))
        for row, index, cell in _cells(rows):
            style = xlwt.XFStyle()
            style.font, style.num_format_str = fonts[cell.struck], _format(cell)
            if isinstance(cell.value, list):
                runs = [(run.value, fonts[run.struck]) for run in map(_cell, cell.value)]
                page.write_rich_text(row, index, runs, style)
            elif isinstance(cell.value, timedelta):
                page.write(row, index, cell.value / timedelta(days=1), style)
            else:
                page.write(row, index, cell.value, style)
            if cell.down * cell.across > 1:
                page.merged_ranges.append(
                    (row, row + cell.down - 1, index, index + cell.across - 1)
                )
        for row, values in enumerate(rows):
            if isinstance(values, Hidden):
                page.row(row).hidden = True
    book.save(path)
    return path


_STRIKE = '<style:text-properties style:text-line-through-style="solid"/>'
_ODS_STYLES = (
    f'<style:style style:name="struck" style:family="text">{_STRIKE}</style:style>'
    f'<style:style style:name="struck" style:family="table-cell">{_STRIKE}</style:style>'
    '<style:style style:name="hidden" style:family="table">'
    '<style:table-properties table:display="false"/></style:style>'
)
_ODS_FORMATS = {
    "yyyy-mm-dd hh:mm": ("date", "", "<number:day/><number:hours/>"),
    "yyyy-mm-dd": ("date", "", "<number:day/>"),
    "hh:mm": ("time", "", "<number:hours/>"),
    "[h]:mm": ("time", ' number:truncate-on-overflow="false"', "<number:hours/>"),
}


def ods(path, sheets):
    looks = {}
    tables = ""
    for title, rows in sheets.items():
        style = ' table:style-name="hidden"' if isinstance(rows, Hidden) else ""
        tables += f"<table:table table:name={quoteattr(title)}{style}>"
        for row in rows:
            state = "collapse" if isinstance(row, Hidden) else "visible"
            cells = "".join(_ods_cell(_cell(value), looks) for value in row)
            tables += f'<table:table-row table:visibility="{state}">{cells}</table:table-row>'
        tables += "</table:table>"
    return ods_of_xml(path, tables, "".join(_ods_style(n, *look) for look, n in looks.items()))


def ods_of_xml(path, tables, styles=""):
    """The styles `struck`, for a cell or a span, and `hidden`, for a table, are always there."""
    base = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = {name: name for name in ("office", "table", "text", "style")}
    spaces |= {"number": "datastyle", "draw": "drawing"}
    declared = " ".join(f'xmlns:{prefix}="{base}:{name}:1.0"' for prefix, name in spaces.items())
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        path,
        {
            "mimetype": kind,
            "META-INF/manifest.xml": f'<m:manifest xmlns:m="{base}:manifest:1.0">'
            f'<m:file-entry m:full-path="/" m:media-type="{kind}"/>'
            '<m:file-entry m:full-path="content.xml" m:media-type="text/xml"/></m:manifest>',
            "content.xml": f"<office:document-content {declared}>"
            f"<office:automatic-styles>{_ODS_STYLES}{styles}</office:automatic-styles>"
            f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
            "</office:document-content>",
        },
    )


def _ods_style(name, code, is_struck):
    places = code.partition(".")[2].count("0")
    number = f'<number:number number:decimal-places="{places}"/>'
    kind, more, parts = _ODS_FORMATS.get(
        code, ("percentage" if "%" in code else "number", "", number)
    )
    return (
        f'<number:{kind}-style style:name="N{name}"{more}>{parts}</number:{kind}-style>'
        f'<style:style style:name="{name}" style:family="table-cell" '
        f'style:data-style-name="N{name}">{_STRIKE * is_struck}</style:style>'
    )


def _ods_cell(cell, looks):
    value, inside = cell.value, ""
    style = looks.setdefault((_format(cell), cell.struck), f"ce{len(looks)}")
    attributes = f'table:style-name="{style}"'
    if cell.down * cell.across > 1:
        attributes += f' table:number-rows-spanned="{cell.down}"'
        attributes += f' table:number-columns-spanned="{cell.across}"'
    if cell.comment:
        inside = f"<office:annotation><text:p>{escape(cell.comment)}</text:p></office:annotation>"
    if isinstance(value, str | list):
        runs = map(_cell, [value] if isinstance(value, str) else value)
        text = "".join(
            f'<text:span text:style-name="struck">{escape(run.value)}</text:span>'
            if run.struck
            else escape(run.value)
            for run in runs
        )
        attributes += ' office:value-type="string"'
        inside += "".join(f"<text:p>{line}</text:p>" for line in text.split("\n"))
    elif value is not None:
        kind, name, stored = _ods_value(value, _format(cell))
        attributes += f' office:value-type="{kind}" office:{name}="{stored}"'
    return f"<table:table-cell {attributes}>{inside}</table:table-cell>"


def _ods_value(value, code):
    if isinstance(value, bool):
        return "boolean", "boolean-value", str(value).lower()
    if isinstance(value, date):
        return "date", "date-value", value.isoformat()
    if isinstance(value, time):
        return "time", "time-value", f"PT{value.hour}H{value.minute}M{value.second}S"
    if isinstance(value, timedelta):
        return "time", "time-value", f"PT{value.total_seconds()}S"
    return "percentage" if "%" in code else "float", "value", value


def zipped(path, parts):
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, contents in parts.items():
            archive.writestr(name, contents)
    return path


def parts_of(path):
    """The texts in an XLSX or ODS file by their names, to be changed and `zipped` again."""
    with ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


WRITERS = (xlsx, xls, ods)
