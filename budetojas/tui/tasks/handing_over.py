"""What follows the final key: printing, and the words to read out."""

from functools import partial

from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.post.issuing import Issued
from budetojas.post.printing import print_issued
from budetojas.traffic.events import Authority
from budetojas.traffic.words import entry_words
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk


def hand_over(desk: Desk, issued: Issued) -> Done:
    """The entries are committed by now, so nothing here may raise."""
    names = "; ".join(entry_words(entry) for entry in issued.entries)
    try:
        paths = [print_issued(desk.post, entry) for entry in issued.entries]
    except Problem as problem:
        message = _(
            "Entered, but not printed: {what}. {problem} Open the entry to copy it by hand.",
            what=names,
            problem=problem,
        )
        return Done(message, failed=True)
    first = issued.entries[0].event
    assert isinstance(first, Authority)
    where = "".join(f"\nPDF: {path}" for path in paths if path)
    message = _("Issued: {what}", what=names) + where
    if first.delivery == "radio-order":
        return Done(then=partial(_read_out, authority=first, message=message))
    return Done(message)


def _read_out(talk: Talk, authority: Authority, message: str) -> Done:
    talk.title = _("Radio order")
    assert authority.blank
    talk.show(Heading(_("It is registered. Read it to the driver:")), authority.blank.text)
    talk.confirm(_("The driver has read it back correctly"))
    return Done(message)
