"""Blanks as a PDF, and the check that one can be printed.

ReportLab is imported on first use: most commands, and the opening desk, print nothing.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from io import BytesIO
from typing import Literal

from budetojas.blanks.blank import Blank
from budetojas.paper.pdf import fonts

PaperSize = Literal["A5", "A4"]

COPY, CANCELLED = "KOPIJA", "PANAIKINTA"
TRAINING = "MOKOMASIS BLANKAS – EISMUI NEGALIOJA"


@lru_cache(maxsize=8)  # the final key checks the blank that the preview has just checked
def check_fits(blank: Blank) -> None:
    """Refuses a blank that could not be printed, before it is entered."""
    from budetojas.paper.pdf.blank_layout import pages

    fonts.check_printable((*blank.head_notes, *(run.text for run in blank.runs() if run.width)))
    fonts.check_printable(cell for row in blank.rows for cell in row)
    fonts.check_printable((run.text for run in blank.runs() if not run.width), fonts.FIXED)
    headings = (text for c in blank.columns for text in (c.heading, c.foreign, *c.tiers))
    fonts.check_printable(headings, fonts.FIXED)
    pages(blank, _banner(blank, (COPY, CANCELLED)))


def blank_pdf(blanks: Sequence[Blank], size: PaperSize = "A5", marks: Iterable[str] = ()) -> bytes:
    """Each blank in all its copies, each on a new page. `marks` go across the top of every part."""
    from reportlab.lib.pagesizes import A4, A5
    from reportlab.pdfgen.canvas import Canvas

    from budetojas.paper.pdf.bands import stack
    from budetojas.paper.pdf.blank_layout import HEIGHT, MARGIN, WIDTH, pages

    marks = tuple(marks)
    buffer = BytesIO()
    paper = A4 if size == "A4" else A5
    fonts.font(fonts.FIXED)
    canvas = Canvas(buffer, pagesize=paper, initialFontName=fonts.FIXED, lang="lt")  # type: ignore[arg-type]
    canvas.setTitle(" ".join(dict.fromkeys(blank.form for blank in blanks)))
    canvas.setCreator("Budėtojas")
    for blank in blanks:
        for page in pages(blank, _banner(blank, marks)) * blank.copies:
            canvas.scale(paper[0] / WIDTH, paper[0] / WIDTH)  # A4 is the A5 page enlarged
            stack(canvas, page, MARGIN, HEIGHT - MARGIN)
            canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def _banner(blank: Blank, marks: tuple[str, ...]) -> str:
    return " · ".join((*marks, *([TRAINING] if blank.training else [])))
