"""Taking over duty."""

from dataclasses import replace
from functools import partial

from budetojas.basics.language import _
from budetojas.post.output.print_entries import reprint
from budetojas.post.post import Post
from budetojas.post.recording import shifts
from budetojas.traffic.handover import handover
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import entered
from budetojas.tui.tasks.printer import where_printed


def take_over(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Handover of duty")
    post = desk.post
    lines = handover(post.scene())
    listed = [f"• {line}" for line in lines]
    talk.show(
        Heading(_("You take over:")),
        *(listed or [_("Nothing is open: the sections and tracks are free.")]),
    )
    officer = talk.ask(_("Your name and surname, as they go on the blanks"), shifts.read_officer)
    talk.confirm(_("I have read all of this, and I take over duty"), about=str(lines))
    relieves = bool(post.state.officer)
    entry = shifts.take_over(post, officer)
    offer = partial(_offer_printing, post=post, entry=entry.id)
    return replace(entered(entry), then=offer if relieves else None)


def _offer_printing(talk: Talk, post: Post, entry: int) -> Done:
    talk.title = _("Handover of duty")
    if talk.choose(_("It is entered. Print it to sign?"), {True: _("Print"), False: _("Not now")}):
        return Done(where_printed(post.home, reprint(post, entry)))
    return entered(post.entry(entry))
