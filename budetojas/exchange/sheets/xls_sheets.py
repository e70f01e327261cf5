"""Reads the sheets of an Excel 97–2003 workbook. xlrd's own reader holds every cell and text."""

from collections.abc import Iterator
from struct import iter_unpack, unpack

from xlrd import biffh
from xlrd.sheet import unpack_RK

from budetojas.exchange.sheets.grid import Grid
from budetojas.exchange.sheets.limits import ENTRY
from budetojas.exchange.sheets.refusals import has_password, too_old
from budetojas.exchange.sheets.rich_text import (
    AS_CELL,
    PLAIN,
    STRUCK,
    RichText,
    SharedTexts,
    joined,
    shared_texts,
)
from budetojas.exchange.sheets.sheet import Unreadable
from budetojas.exchange.sheets.stored_numbers import (
    BUILT_IN_FORMATS,
    EPOCH_1900,
    EPOCH_1904,
    NumberFormat,
    Style,
    number_text,
    read_format,
)
from budetojas.exchange.sheets.workbook import Workbook
from budetojas.exchange.sheets.xls_records import Records, decoded, workbook_stream

_EXCEL_97 = 0x0600
_RECALC_ID = 0x01C1  # written by a program that works formulas out
_MISSING_FONT = 4  # the numbers of fonts skip it
_COMMENT = 0x19  # a kind of drawn object
_CELLS = (
    biffh.XL_LABELSST,
    biffh.XL_LABEL,
    biffh.XL_RSTRING,
    biffh.XL_NUMBER,
    biffh.XL_RK,
    biffh.XL_BOOLERR,
    biffh.XL_FORMULA,
)
_BEFORE_RESULT = (biffh.XL_SHRFMLA, biffh.XL_ARRAY, biffh.XL_TABLEOP, biffh.XL_CONTINUE)


def fill_from_xls(data: bytes, book: Workbook) -> None:
    records = Records(workbook_stream(data, book))
    with shared_texts(book) as texts:
        reader = _Reader(records, texts)
        for position, title, hidden in reader.read_globals(book):
            with book.sheet(title, hidden) as grid:
                records.seek(position)
                reader.read_sheet(grid)


class _Reader:
    def __init__(self, records: Records, texts: SharedTexts):
        self._records = records
        self._texts = texts
        self._struck_fonts = bytearray()
        self._styles: list[Style] = []
        self._epoch = EPOCH_1900
        self._calculated = False

    def read_globals(self, book: Workbook) -> list[tuple[int, str, bool]]:
        """Gives each sheet's position and title, and whether it is hidden."""
        records, sheets = self._records, []
        formats = dict(BUILT_IN_FORMATS)
        for code in self._substream(book.name):
            if code == biffh.XL_FILEPASS:
                raise has_password(book.name)
            if code == biffh.XL_DATEMODE:
                self._epoch = EPOCH_1904 if records.read("<H")[0] else EPOCH_1900
            elif code == _RECALC_ID:
                self._calculated = True
            elif code == biffh.XL_FONT:
                copies = 2 if len(self._struck_fonts) == _MISSING_FONT else 1
                self._struck_fonts.extend([records.read("<2xH")[0] & 0x08] * copies)
            elif code == biffh.XL_FORMAT:
                book.spend(ENTRY)
                (number,) = records.read("<H")
                formats[number] = read_format(records.text())
            elif code == biffh.XL_XF:
                book.spend(ENTRY)
                font, number = records.read("<HH")
                self._styles.append(Style(formats.get(number, NumberFormat()), self._strikes(font)))
            elif code == biffh.XL_BOUNDSHEET:
                book.spend(ENTRY)
                position, state, kind = records.read("<IBB")
                if kind == biffh.XL_BOUNDSHEET_WORKSHEET:
                    sheets.append((position, book.keep(records.text("<BB")), bool(state & 3)))
            elif code == biffh.XL_SST:
                count = records.read("<4xI")[0]
                self._texts.extend(self._shared_texts(count))
        return sheets

    def read_sheet(self, grid: Grid) -> None:
        records = self._records
        hidden_rows = bytearray(2**16)
        notes: dict[int, str] = {}
        kind = drawn = 0
        for code in self._substream(grid.name):
            if code in _CELLS:
                row, index, number = records.read("<3H")
                style = self._style(number)
                value = self._value(code, style.format)
                grid.put(row + 1, index, value.text, value.look(style.struck))
            elif code == biffh.XL_MULRK:
                row, first = records.read("<HH")
                for index in range(first, first + records.left // 6):
                    style = self._style(*records.read("<H"))
                    value = self._value(biffh.XL_RK, style.format)
                    grid.put(row + 1, index, value.text, value.look(style.struck))
            elif code == biffh.XL_ROW:
                row, flags = records.read("<H10xH")
                hidden_rows[row] = bool(flags & 0x20)
            elif code == biffh.XL_MERGEDCELLS:
                for _area in range(*records.read("<H")):
                    top, bottom, left, right = records.read("<4H")
                    grid.merge(top + 1, left, bottom + 1, right)
            elif code == biffh.XL_OBJ:
                kind, drawn = records.read("<4xHH")
            elif code == biffh.XL_TXO and kind == _COMMENT:
                grid.spend(ENTRY)
                notes[drawn] = grid.keep(self._drawn_text())
            elif code == biffh.XL_TXO:
                grid.text_box(self._drawn_text())
            elif code == biffh.XL_NOTE:
                row, index, drawn = records.read("<HH2xH")
                grid.comment(row + 1, index, notes.pop(drawn, ""))
        row = -1
        while (row := hidden_rows.find(1, row + 1)) >= 0:
            grid.hide(row + 1)

    def _substream(self, name: str) -> Iterator[int]:
        """The records of the workbook or of a sheet, without those of the charts in it."""
        codes = iter(self._records)
        if next(codes) != biffh.XL_BOF:
            raise ValueError("no start of a sheet")
        if self._records.read("<H")[0] < _EXCEL_97 and not self._styles:
            raise too_old(name)
        depth = 1
        for code in codes:
            depth += (code == biffh.XL_BOF) - (code == biffh.XL_EOF)
            if not depth:
                return
            if depth == 1:
                yield code

    def _value(self, code: int, format: NumberFormat) -> RichText:
        records = self._records
        if code == biffh.XL_LABELSST:
            return self._texts[records.read("<I")[0]]
        if code == biffh.XL_LABEL:
            return RichText(records.text())
        if code == biffh.XL_RSTRING:
            letters = records.letters(*records.read("<HB"))
            return self._rich(letters, *records.read("<H"))
        if code == biffh.XL_BOOLERR:
            return RichText(_truth_or_error(*records.read("<B?")))
        if code == biffh.XL_RK:
            return RichText(number_text(unpack_RK(records.take(4)), format, self._epoch))
        stored = records.take(8)
        if code == biffh.XL_FORMULA and stored.endswith(b"\xff\xff"):
            return RichText(self._result(stored[0], stored[2]))
        return RichText(number_text(unpack("<d", stored)[0], format, self._epoch))

    def _result(self, kind: int, value: int) -> str:
        """Of a formula, if not a number. A program that works none out stores an empty text."""
        if kind in (1, 2):
            return _truth_or_error(value, kind == 2)
        if kind:
            return "" if self._calculated else Unreadable("=")
        if next(code for code in self._records if code not in _BEFORE_RESULT) != biffh.XL_STRING:
            raise ValueError("a formula lacks its text")
        return self._records.text()

    def _shared_texts(self, count: int) -> Iterator[RichText]:
        records = self._records
        while (count := count - 1) >= 0 and records.has_more():
            length, flags = records.read("<HB")
            runs = records.read("<H")[0] if flags & 0x08 else 0
            phonetic = records.read("<I")[0] if flags & 0x04 else 0
            yield self._rich(records.letters(length, flags), runs)
            records.take(phonetic)

    def _rich(self, letters: bytes, count: int) -> RichText:
        """Reads where each font starts. Before the first, the cell's own holds."""
        if not count:
            return RichText(decoded(letters))
        runs, start, look = [], 0, AS_CELL
        for place, font in iter_unpack("<HH", self._records.take(4 * count)):
            end = max(start, 2 * place)
            runs.append((decoded(letters[start:end]), look))
            start, look = end, STRUCK if self._strikes(font) else PLAIN
        return joined([*runs, (decoded(letters[start:]), look)])

    def _drawn_text(self) -> str:
        (length,) = self._records.read("<10xH")
        if not length:
            return ""
        self._records.go_on()
        return decoded(self._records.letters(length, *self._records.read("<B")))

    def _strikes(self, font: int) -> bool:
        return any(self._struck_fonts[font : font + 1])

    def _style(self, number: int) -> Style:
        return self._styles[number] if number < len(self._styles) else Style()


def _truth_or_error(value: int, is_error: bool) -> str:
    return (
        Unreadable(biffh.error_text_from_code.get(value, "#N/A")) if is_error else str(bool(value))
    )
