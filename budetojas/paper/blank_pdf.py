"""Lays a blank out on a page: the stub, a cut line, and the driver's part."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Literal

from reportlab.lib.colors import black, gray
from reportlab.lib.pagesizes import A4, A5
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.blanks.blank import Blank, Line, Run
from budetojas.paper import fonts
from budetojas.paper.typeset import INK, Row, rows

PaperSize = Literal["A5", "A4"]

COPY, CANCELLED = "KOPIJA", "PANAIKINTA"
TRAINING = "MOKOMASIS BLANKAS – EISMUI NEGALIOJA"

# Everything is laid out on A5. A4 is the same page enlarged.
_WIDTH, _HEIGHT = A5
_MARGIN = 10 * mm
_MEASURE = _WIDTH - 2 * _MARGIN
_CUT = 9 * mm
_STAMP = (30 * mm, 13 * mm)
_SIZES = (10.5, 10, 9.5, 9, 8.5, 8, 7.5, 7, 6.5)


def check_fits(blank: Blank) -> None:
    """Refuses a blank that could not be printed, before it is entered."""
    fonts.check_printable((*blank.head_notes, *(run.text for run in blank.runs() if run.width)))
    fonts.check_printable((run.text for run in blank.runs() if not run.width), fonts.FIXED)
    _fitted(blank, (COPY, CANCELLED))


def blank_pdf(blanks: Sequence[Blank], size: PaperSize = "A5", marks: Iterable[str] = ()) -> bytes:
    """One page a blank. `marks` go across the top of both parts."""
    marks = tuple(marks)
    buffer = BytesIO()
    page = A4 if size == "A4" else A5
    fonts.font(fonts.FIXED)
    canvas = Canvas(buffer, pagesize=page, initialFontName=fonts.FIXED, lang="lt")  # type: ignore[arg-type]
    canvas.setTitle(" ".join(dict.fromkeys(blank.form for blank in blanks)))
    canvas.setCreator("Budėtojas")
    for blank in blanks:
        canvas.scale(page[0] / _WIDTH, page[0] / _WIDTH)
        _draw(canvas, blank, marks)
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def _draw(canvas: Canvas, blank: Blank, marks: tuple[str, ...]) -> None:
    top = _HEIGHT - _MARGIN
    for index, part in enumerate(_fitted(blank, marks)):
        if index:
            _cut_line(canvas, top - _CUT / 2)
            top -= _CUT
        for row in part:
            row.draw(canvas, _MARGIN, top)
            top -= row.height
        top -= _STAMP[1]
        _stamps(canvas, blank.stamp, top)


def _fitted(blank: Blank, marks: tuple[str, ...]) -> list[list[Row]]:
    """The rows of each part, in the largest type that keeps them on one page."""
    banner = " · ".join((*marks, *([TRAINING] if blank.training else [])))
    for size in _SIZES:
        parts = [
            _written([banner], "hint", size)
            + _written(notes, "centre", size)
            + [row for line in lines for row in rows(line, size, _MEASURE)]
            for lines, notes in ((blank.stub, ()), (blank.sheet, blank.head_notes))
            if lines
        ]
        height = sum(_CUT + _STAMP[1] + sum(row.height for row in part) for part in parts) - _CUT
        if height <= _HEIGHT - 2 * _MARGIN:
            return parts
    raise BadInput(_("The text does not fit on {form}. Shorten it.", form=blank.form))


def _written(texts: Iterable[str], style: Literal["hint", "centre"], size: float) -> list[Row]:
    lines = (Line(style=style, runs=(Run(text=text),)) for text in texts)
    return [row for line in lines for row in rows(line, size, _MEASURE, fonts.FILLED)]


def _cut_line(canvas: Canvas, y: float) -> None:
    canvas.saveState()
    canvas.setStrokeColor(black)
    canvas.setLineWidth(0.5)
    canvas.setDash(4, 3)
    canvas.line(0, y, _WIDTH, y)
    canvas.restoreState()


def _stamps(canvas: Canvas, stamp: str, bottom: float) -> None:
    """Room for the station's stamp under the signature, and the gauge's stamp beside it."""
    wide, high = _STAMP[0], _STAMP[1] - 1.5 * mm
    canvas.saveState()
    canvas.setStrokeColor(gray)
    canvas.setFillColor(gray)
    canvas.setLineWidth(0.4)
    canvas.setDash(1, 2)
    canvas.rect(_MARGIN, bottom, wide, high)
    canvas.setFont(fonts.FIXED, 6.5)
    canvas.drawCentredString(_MARGIN + wide / 2, bottom + high / 2 - 2, "(spaudo vieta)")
    canvas.restoreState()
    if stamp:
        wide = fonts.width(stamp, fonts.FILLED, 11) + 6 * mm
        canvas.setStrokeColor(INK)
        canvas.setFillColor(INK)
        canvas.setLineWidth(1.2)
        canvas.rect(_WIDTH - _MARGIN - wide, bottom + 1.5 * mm, wide, 8 * mm)
        canvas.setFont(fonts.FILLED, 11)
        canvas.drawCentredString(_WIDTH - _MARGIN - wide / 2, bottom + 4.1 * mm, stamp)
