"""Keeping the roster of officers."""

from functools import partial

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.post import roster
from budetojas.post.post import Post
from budetojas.post.recording.shifts import roster_at_hand
from budetojas.post.roster_file import Change, Member, read_pin
from budetojas.tui.conversation import Alert, Done, Talk
from budetojas.tui.desk import Desk


def keep_roster(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Roster")
    post = desk.post
    kept, fault = roster_at_hand(post)
    if fault:
        talk.show(Alert(fault))
        talk.confirm(_("Start an empty roster? The faulty file is kept."))
        return _done(roster.reset(post))
    talk.show(*([*map(roster.member_words, kept.officers)] or [_("The roster is empty.")]))
    deeds = {_add: _("Add an officer…")}
    if kept.officers:
        deeds |= {_change_pin: _("Set, change or remove a PIN…"), _remove: _("Remove an officer…")}
    return _done(talk.choose(_("What do you want to do?"), deeds)(talk, post))


def ask_pin(talk: Talk, member: Member, without: str) -> str:
    """The officer's PIN, asked until it is right or left empty."""

    def read(text: str) -> str:
        if text.strip() and member.pin and not member.pin.fits(text):
            raise BadInput(_("That is not the PIN. Try again, or press just Enter."))
        return text.strip()

    if not member.pin:
        return ""
    return talk.ask(_("The PIN of {name}", name=member.name), read, secret=True, hint=without)


def _add(talk: Talk, post: Post) -> Change:
    name = talk.ask(_("Name and surname, as on the blanks"), partial(roster.read_new_name, post))
    pin = _ask_new_pin(talk)
    question = _("Add {name}, with this PIN?", name=name)
    talk.confirm(question if pin else _("Add {name}, with no PIN?", name=name))
    return roster.add(post, name, pin)


def _change_pin(talk: Talk, post: Post) -> Change:
    member, old, warning = _ask_whose(talk, post)
    new = _ask_new_pin(talk)
    if not (new or member.pin):
        raise BadInput(_("{name} has no PIN to remove. Give a new one.", name=member.name))
    talk.confirm((_("Set the new PIN?") if new else _("Remove the PIN?")) + warning)
    return roster.set_pin(post, member.name, new, old, forgotten=bool(warning))


def _remove(talk: Talk, post: Post) -> Change:
    member, pin, warning = _ask_whose(talk, post)
    talk.confirm(_("Take {name} off the roster?", name=member.name) + warning)
    return roster.remove(post, member.name, pin, forgotten=bool(warning))


def _ask_whose(talk: Talk, post: Post) -> tuple[Member, str, str]:
    """The officer, the present PIN, and what must be said if it is not given."""
    talk.show()
    officers = {each: each.name for each in roster.roster_of(post).officers}
    member = talk.choose(_("Which officer?"), officers)
    pin = ask_pin(talk, member, _("Just Enter if it is not known. The journal will say so."))
    warning = _("Without the old PIN, the next take-over under this name is irregular.")
    return member, pin, f" {warning}" if member.pin and not pin else ""


def _ask_new_pin(talk: Talk) -> str:
    pin = talk.ask(
        _("New PIN"),
        lambda text: read_pin(text) if text.strip() else "",
        secret=True,
        hint=_("4 to 12 digits, or just Enter for none"),
    )

    def read_again(text: str) -> None:
        if text.strip() != pin:
            raise BadInput(_("The two PINs differ. Try again, or go back with Esc."))

    if pin:
        talk.ask(_("The same PIN again"), read_again, secret=True)
    return pin


def _done(change: Change) -> Done:
    return Done(f"{roster.change_words(change)}. {_('The next handover lists it.')}")
