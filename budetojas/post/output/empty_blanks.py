"""Empty blanks, to keep for when the computer is down. They need no journal."""

from pathlib import Path

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.writing import write_whole
from budetojas.blanks.blank import GAUGE_STAMP
from budetojas.blanks.form import find_form, form_names
from budetojas.paper.pdf.blank import PaperSize, blank_pdf
from budetojas.post.home import Home
from budetojas.post.output.print_jobs import spool

MOST_COPIES = 100


def print_empty(
    home: Home,
    form: str,
    *,
    copies: int = 1,
    gauge: int = 1520,
    size: PaperSize | None = None,
    to: Path | None = None,
) -> Path:
    """One form, or with `all` a reserve of every form."""
    if not 1 <= copies <= MOST_COPIES:
        raise BadInput(_("Print from 1 to {most} copies.", most=MOST_COPIES))
    whole_stock = form.lower() == "all"
    forms = [find_form(name, home.wording) for name in (form_names() if whole_stock else [form])]
    if forms[0].name not in form_names():
        raise BadInput(_("A radio order has no empty blank. Choose a form."))
    stamp = {"stamp": GAUGE_STAMP if gauge == 1435 else ""}
    blanks = [each.empty().model_copy(update=stamp) for each in forms for _copy in range(copies)]
    path = to or home.printed / "empty" / f"{'all' if whole_stock else forms[0].name}.pdf"
    size = size or home.settings().paper
    write_whole(path, blank_pdf(blanks, size))
    if to is None:
        spool(home, _("Empty blanks"), path, size)
    return path
