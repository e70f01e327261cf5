"""Registers and handovers as A4 pages, fit to sign and file."""

from collections.abc import Sequence
from datetime import date
from io import BytesIO
from xml.sax.saxutils import escape

from reportlab.lib.colors import Color, black
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    LongTable,
    PageBreak,
    Paragraph,
    SimpleDocTemplate,
    Spacer,
)

from budetojas.basics.language import _
from budetojas.paper.pdf import fonts
from budetojas.traffic.events import Shift
from budetojas.traffic.registers import Register

_MARGIN, _PADDING = 14 * mm, 3
_E2_WIDTHS = (11, 20, 22, 16, 16, 16, 22, 17, 15)
_OTHER_WIDTHS = (16, 18, 40)

_BODY = ParagraphStyle("body", fontName=fonts.FIXED, fontSize=10.5, leading=15)
TITLE = ParagraphStyle("title", _BODY, fontName=fonts.BOLD, fontSize=14, leading=20, spaceAfter=6)
_REMARK = ParagraphStyle("remark", _BODY, fontName=fonts.BOLD, spaceAfter=6)
_CELL = ParagraphStyle("cell", _BODY, fontSize=9, leading=11)
_FIGURE = ParagraphStyle("figure", _CELL, alignment=TA_CENTER)
_HEADING = ParagraphStyle("heading", _FIGURE, fontName=fonts.BOLD, fontSize=8, leading=10)

_Cell = Paragraph | str


def register_pdf(
    station: str, day: date, registers: Sequence[Register], closing: Sequence[Flowable] = ()
) -> bytes:
    """Each register from a new page, and then whatever is `closing`."""
    page = landscape(A4)
    story: list[Flowable] = []
    for register in registers:
        story += [
            text(f"{register.title}. {station}, {day}", TITLE),
            _table(register, page[0] - 2 * _MARGIN - 12),
            Spacer(0, 9 * mm),
            _signature(_("Station duty officer")),
            PageBreak(),
        ]
    return _build([*story, *closing] if closing else story[:-1], page, f"{station}, {day}")


def handover_pdf(
    station: str, when: str, shift: Shift, officer: str, remarks: Sequence[str] = ()
) -> bytes:
    lines = shift.accepted or (_("Nothing is open: the sections and tracks are free."),)
    story: list[Flowable] = [
        text(f"{_('Handover of duty')}. {station}, {when}", TITLE),
        *(text(remark, _REMARK) for remark in remarks),
        *(text(f"{number}. {line}") for number, line in enumerate(lines, 1)),
        Spacer(0, 12 * mm),
        _signature(_("Handed over"), shift.relieved),
        Spacer(0, 9 * mm),
        _signature(_("Accepted"), officer),
    ]
    return _build(story, A4, f"{station}, {when}")


def text(words: str, style: ParagraphStyle = _BODY, *, struck: bool = False) -> Paragraph:
    """An officer's text as a paragraph, never as markup."""
    markup = escape(fonts.printable(words, style.fontName)).replace("\n", "<br/>")
    return Paragraph(f"<strike>{markup}</strike>" if struck and words else markup, style)


def _signature(role: str, name: str = "") -> Paragraph:
    return text(f"{role} {'_' * 28} {name or '_' * 40}")


def _table(register: Register, measure: float) -> LongTable:
    widths = [width * mm for width in (_E2_WIDTHS if register.name == "e2" else _OTHER_WIDTHS)]
    last = len(widths)
    widths.append(measure - sum(widths))
    rows: list[list[_Cell]] = [[text(column, _HEADING) for column in register.columns]]
    styles = [*[_FIGURE] * last, _CELL]
    for row in register.rows:
        columns = zip(row.cells, styles, widths, strict=True)
        rows.append([_cell(*column, struck=row.struck) for column in columns])
    return LongTable(
        rows,
        colWidths=widths,
        repeatRows=1,
        splitInRow=1,  # a remark may be taller than a page
        style=[
            ("FONT", (0, 0), (-1, -1), fonts.FIXED, _CELL.fontSize, _CELL.leading),
            ("ALIGN", (0, 1), (-2, -1), "CENTER"),
            ("GRID", (0, 0), (-1, -1), 0.4, black),
            ("BACKGROUND", (0, 0), (-1, 0), Color(0.92, 0.92, 0.92)),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
            ("RIGHTPADDING", (0, 0), (-1, -1), _PADDING),
        ],
    )


def _cell(words: str, style: ParagraphStyle, width: float, *, struck: bool) -> _Cell:
    """What fits on one line goes in bare, which takes a fraction of a paragraph's time."""
    line = fonts.printable(words, style.fontName)
    is_plain = not struck and line == " ".join(line.split())
    if is_plain and fonts.width(line, style.fontName, style.fontSize) <= width - 2 * _PADDING:
        return line
    return text(words, style, struck=struck)


def _build(story: list[Flowable], page: tuple[float, float], footer: str) -> bytes:
    def draw_footer(canvas: Canvas, document: BaseDocTemplate) -> None:
        canvas.setFont(fonts.FIXED, 8)
        canvas.drawString(_MARGIN + 6, 8 * mm, fonts.printable(footer, fonts.FIXED))
        canvas.drawRightString(page[0] - _MARGIN - 6, 8 * mm, str(canvas.getPageNumber()))

    buffer = BytesIO()
    fonts.font(fonts.FIXED)
    SimpleDocTemplate(
        buffer,
        pagesize=page,
        leftMargin=_MARGIN,
        rightMargin=_MARGIN,
        topMargin=_MARGIN,
        bottomMargin=_MARGIN,
        title=footer,
        creator="Budėtojas",
        initialFontName=fonts.FIXED,
        invariant=True,
    ).build(story, onFirstPage=draw_footer, onLaterPages=draw_footer)
    return buffer.getvalue()
