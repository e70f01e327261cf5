"""Cancels an authority, and takes it back from the driver."""

from dataclasses import replace
from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import read_reason
from budetojas.post.authorities.revocation import (
    forgotten_train,
    has_overrun,
    keep_in_section,
    revocation,
)
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from budetojas.traffic.events import (
    Entry,
)
from budetojas.tui.conversation import Alert, Done, Heading, Talk
from budetojas.tui.tasks.asking import entered


def cancel(talk: Talk, post: Post, entry: Entry, suggested: str = "") -> Done:
    first = amendments.first_of_set(post, entry.id)[0].id
    if first in post.state.authorities_used():
        talk.panel.insert(
            0,
            Alert(
                _("{train} has already left on it, and stays in the section.", train=entry.train)
            ),
        )
    reason = talk.ask(_("Why is it cancelled?"), read_reason, suggested=suggested)
    if revocation(post, first):  # like the authority, it is registered before it is spoken
        talk.confirm(_("Cancel it?"))
        return replace(
            _cancelled(post, first, reason), then=partial(take_back, post=post, entry=first)
        )
    given_up = talk.choose(
        _("Has the driver given it up?"),
        {
            True: _("Yes: it is back, or was never handed over"),
            False: _("Not yet: it still holds the section"),
        },
    )
    is_out = given_up and _is_still_out(talk, post, first)
    talk.confirm(_("Cancel it?"))
    if is_out and has_overrun(post, first):
        given_up = False
    elif is_out:
        keep_in_section(post, first)
    return _cancelled(post, entry.id, reason, given_up=given_up)


def _cancelled(post: Post, entry: int, reason: str, *, given_up: bool = False) -> Done:
    try:
        return entered(amendments.cancel(post, entry, reason, given_up=given_up))
    except amendments.Unfinished as trouble:
        return Done(f"{entered(trouble.entry).message}\n{trouble}", failed=True)


def _is_still_out(talk: Talk, post: Post, entry: int) -> bool:
    """Asked where nothing but the authority says that its train is in the section."""
    if not forgotten_train(post, entry):
        return False
    if has_overrun(post, entry):
        answers = {
            True: _("Still past the exit signal: its route stays held"),
            False: _("Not past it, or its route need no longer be held"),
        }
    else:
        answers = {
            True: _("In the section, or at the entry signal: it keeps the section"),
            False: _("Not there: the authority was a mistake, and the section is free"),
        }
    return talk.choose(_("Where is {train}?", train=post.entry(entry).train), answers)


def give_up(talk: Talk, post: Post, entry: Entry) -> Done:
    return take_back(talk, post, entry.id)


def take_back(talk: Talk, post: Post, entry: int) -> Done:
    """A cancelled authority holds its places until the driver has given it up."""
    talk.title = _("Cancellation")
    is_out = _is_still_out(talk, post, entry)
    if words := revocation(post, entry):
        talk.show(Heading(_("Say to the driver:")), words)
        talk.confirm(_("The driver has read it back correctly"))
    else:
        talk.confirm(_("It is back, or the driver has confirmed that it is void"))
    if is_out and has_overrun(post, entry):
        return Done(forgotten_train(post, entry))
    if is_out:
        keep_in_section(post, entry)
    return entered(amendments.give_up(post, entry))
