"""Fits a blank to A5 pages: the stub, a cut line, and the driver's part in as many sheets as its
table needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from reportlab.lib.pagesizes import A5
from reportlab.lib.units import mm

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.blanks.blank import SHEET_GAPS, Blank, Line, Run, Style
from budetojas.paper.pdf import fonts
from budetojas.paper.pdf.bands import Band, Beside, CutLine, GaugeStamp, StampRoom, height
from budetojas.paper.pdf.blank_table import WRITING_ROW, Table
from budetojas.paper.pdf.typeset import rows

Page = list[Band]

WIDTH, HEIGHT = A5
MARGIN = 10 * mm
_MEASURE, _DEPTH = WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN
_GUTTER = 2 * mm

# Sizes of type, in the order in which they are tried: first on one page, then on more.
_TEXT_SIZES = (10.5, 10, 9.5, 9, 8.5, 8, 7.5), (9, 8.5, 8, 7.5, 7)
_TABLE_SIZES = (9, 8.5, 8), (8, 7.5, 7)

_FEWEST_WRITING_ROWS = 5


def pages(blank: Blank, banner: str) -> list[Page]:
    """One copy of the blank, in the largest type that fits. `banner` heads every part."""
    attempts = _TABLE_SIZES if blank.columns else _TEXT_SIZES
    for on_one_page, sizes in zip((True, False), attempts, strict=True):
        for size in sizes:
            setting = _Setting(blank, banner, size)
            made = setting.sheets(on_one_page) if blank.columns else setting.parts(on_one_page)
            if made and all(height(page) <= _DEPTH for page in made):
                return made
    raise BadInput(_("The text does not fit on {form}. Shorten it.", form=blank.form))


@dataclass(frozen=True)
class _Setting:
    """A blank in one size of type."""

    blank: Blank
    banner: str
    size: float

    def parts(self, on_one_page: bool) -> list[Page]:
        stub, sheet = self._stub(), self._part(self.blank.sheet, self.blank.head_notes)
        return [stub, sheet] if stub and not on_one_page else [stub + sheet]

    def sheets(self, on_one_page: bool) -> list[Page]:
        """Every sheet has the heading, whole rows of the table and the signature."""
        table = Table(self.blank.columns, self.size, _MEASURE)
        at = [line.style for line in self.blank.sheet].index("table")
        stub, head, foot = self._stub(), table.head(), self._lines(self.blank.sheet[at + 1 :])

        def top(*numbers: int) -> Page:
            lines = [_numbered(line, numbers) for line in self.blank.sheet[:at]]
            return [*self._part(lines, self.blank.head_notes), *head]

        room = _DEPTH - height(top(999, 999) + foot)
        if not self.blank.rows and not any(run.text for run in self.blank.runs() if run.width):
            count = max(_FEWEST_WRITING_ROWS, int((room - height(stub)) // WRITING_ROW))
            return [[*stub, *top(), *[table.writing_row()] * count, *foot]]
        shares: list[Page] = [[]]
        left = room - height(stub)
        for row in map(table.row, self.blank.rows or [("–",) * len(table.columns)]):
            if row.height > left:
                if on_one_page or row.height > room:
                    return []
                shares.append([])
                left = room
            shares[-1].append(row)
            left -= row.height
        taken = [share for share in shares if share]
        made = [top(number, len(taken)) + share + foot for number, share in enumerate(taken, 1)]
        # A first row that is too tall to share a page with the stub leaves the stub alone on it.
        return [stub + made[0], *made[1:]] if shares[0] else [stub, *made]

    def _stub(self) -> Page:
        return [*self._part(self.blank.stub, ()), CutLine(WIDTH)] if self.blank.stub else []

    def _part(self, lines: Sequence[Line], notes: Iterable[str]) -> Page:
        bands = self._written([self.banner], "hint") + self._written(notes, "centre")
        if not self.blank.stamp:
            return bands + self._lines(lines)
        stamp = GaugeStamp(self.blank.stamp)
        codes = next((at for at, line in enumerate(lines) if line.style != "code"), 0)
        offset = stamp.width + _GUTTER
        beside = Beside([stamp], self._rows(lines[:codes], _MEASURE - offset), offset)
        return [*bands, beside, *self._lines(lines[codes:])]

    def _lines(self, lines: Sequence[Line]) -> Page:
        """The signatures have the room for the station's stamp beside them."""
        bands: Page = []
        for signed, group in groupby(lines, lambda line: line.style == "sign"):
            if signed:
                room = StampRoom()
                offset = _MEASURE - room.width
                bands.append(Beside(self._rows(group, offset - _GUTTER), [room], offset))
            else:
                bands += self._rows(group, _MEASURE)
        return bands

    def _written(self, texts: Iterable[str], style: Style) -> Page:
        lines = (Line(style=style, runs=(Run(text=text),)) for text in texts)
        return self._rows(lines, _MEASURE, fonts.FILLED)

    def _rows(self, lines: Iterable[Line], measure: float, font: str | None = None) -> Page:
        return [row for line in lines for row in rows(line, self.size, measure, font)]


def _numbered(line: Line, numbers: Sequence[int]) -> Line:
    """Writes “sheet n of m” into the line, if it has the gaps for it."""
    texts = dict(zip(SHEET_GAPS, map(str, numbers), strict=False))
    runs = (r.model_copy(update={"text": texts[r.gap]}) if r.gap in texts else r for r in line.runs)
    return line.model_copy(update={"runs": tuple(runs)})
