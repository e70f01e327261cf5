"""Turns a file into sheets. Its contents tell the format, whatever the extension."""

from pathlib import Path

from budetojas.basics.files import MEGABYTE, read_bytes
from budetojas.exchange.sheets.csv_sheet import Fit, read_csv
from budetojas.exchange.sheets.refusals import refusing_damage, text_document, too_old
from budetojas.exchange.sheets.sheet import Sheet
from budetojas.exchange.sheets.workbook import Workbook
from budetojas.exchange.sheets.zip_check import checked_archive

SIZE_LIMIT = 10 * MEGABYTE

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_EXCEL_2_TO_4 = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")


def read_sheets(path: Path, fit: Fit) -> list[Sheet]:
    """Every sheet, in the file's order. A hidden one that is past a limit is cut short."""
    data = read_bytes(path, SIZE_LIMIT)
    if data.startswith(_EXCEL_2_TO_4):
        raise too_old(path.name)
    if not data.startswith((_ZIP, _OLD_OFFICE)):
        return [read_csv(data, path.name, fit)]
    book = Workbook(path.name)
    with refusing_damage(path.name):
        if data.startswith(_ZIP):
            _read_archive(data, book)
        else:
            from budetojas.exchange.sheets.xls_sheets import fill_from_xls

            fill_from_xls(data, book)
    return book.sheets()


def _read_archive(data: bytes, book: Workbook) -> None:
    with checked_archive(data, book) as archive:
        parts = archive.namelist()
        if "word/document.xml" in parts:
            raise text_document(book.name)
        if "content.xml" in parts or "encrypted-package" in parts:
            from budetojas.exchange.sheets.ods_sheets import fill_from_ods

            fill_from_ods(archive, book)
        else:
            from budetojas.exchange.sheets.xlsx_sheets import fill_from_xlsx

            fill_from_xlsx(archive, book)
