"""What follows the final key: printing, the words to read out, and the driver's receipt."""

from functools import partial

from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.blanks.dictation import dictation
from budetojas.post.authorities.drafts import Issued
from budetojas.post.output.print_entries import is_for_printer, print_issued
from budetojas.post.post import Post
from budetojas.post.recording.amendments import confirm_receipt, papers_of_set
from budetojas.traffic.events import Authority
from budetojas.traffic.words import entry_words
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import entered
from budetojas.tui.tasks.printer import where_printed


def hand_over(desk: Desk, issued: Issued) -> Done:
    """The entries are committed by now, so nothing here may raise."""
    first, desk.view.cursor = issued.entries[0], None
    names = "; ".join(entry_words(entry) for entry in issued.entries)
    assert isinstance(first.event, Authority)
    if first.event.by_hand:
        return Done(_("Entered: {what}", what=names))
    spoken = first.event.delivery in ("radio-order", "dictation")
    then = partial(receive_receipt, post=desk.post, entry=first.id) if spoken else None
    try:
        paths = [print_issued(desk.post, entry) for entry in issued.entries]
    except Problem as problem:
        message = _(
            "Entered, but not printed: {what}. {problem} Open the entry to copy it by hand.",
            what=names,
            problem=problem,
        )
        return Done(message, then, failed=True)
    places = (
        where_printed(desk.post.home, path) if is_for_printer(entry) else f"PDF: {path}"
        for entry, path in zip(issued.entries, paths, strict=True)
        if path and not spoken
    )
    return Done("\n".join([_("Issued: {what}", what=names), *dict.fromkeys(places)]), then)


def receive_receipt(talk: Talk, post: Post, entry: int) -> Done:
    papers = [e.event for e in papers_of_set(post, entry) if isinstance(e.event, Authority)]
    blanks = [paper.blank for paper in papers if paper.blank]
    talk.title = _("Delivery")
    if papers[0].delivery == "electronic":
        talk.show(*blanks)
        talk.confirm(_("The driver has confirmed that it was received"))
    else:
        talk.show(Heading(_("It is registered. Read it to the driver:")), *map(dictation, blanks))
        talk.confirm(_("The driver has read it back correctly"))
    return entered(confirm_receipt(post, entry))
