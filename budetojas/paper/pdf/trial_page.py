"""The test page: it shows whether the paper, the scale and the letters are right."""

from io import BytesIO

from reportlab.lib.pagesizes import A4, A5
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from budetojas.basics.language import _
from budetojas.paper.pdf import fonts
from budetojas.paper.spool.spooler import Media

_FRAME, _TEXT = 8 * mm, 16 * mm


def trial_pdf(printer: str, media: Media, when: str) -> bytes:
    buffer = BytesIO()
    width, height = A4 if media == "A4" else A5
    fonts.font(fonts.FIXED)
    canvas = Canvas(buffer, pagesize=(width, height), initialFontName=fonts.FIXED)  # type: ignore[arg-type]
    canvas.rect(_FRAME, _FRAME, width - 2 * _FRAME, height - 2 * _FRAME)
    lines = (
        f"Budėtojas. {_('Test page')}",
        f"{printer}, {media}, {when}",
        "ĄČĘĖĮŠŲŪŽ ąčęėįšųūž łńśź № поезд",
        _("All four sides of the frame must show."),
        _("The line below must be 100 mm long."),
    )
    y = height - _TEXT
    for line in lines:
        y -= 8 * mm
        canvas.drawString(_TEXT, y, fonts.printable(line, fonts.FIXED))
    canvas.line(_TEXT, y - 8 * mm, _TEXT + 100 * mm, y - 8 * mm)
    canvas.save()
    return buffer.getvalue()
