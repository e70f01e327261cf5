"""Accepts or declines the neighbours' word."""

from budetojas.basics.errors import Refused
from budetojas.basics.language import _
from budetojas.basics.no_line import not_joined
from budetojas.basics.user_input import read_reason
from budetojas.post.line import offers as line
from budetojas.post.post import Post, Remarks
from budetojas.traffic.events import Telephonogram
from budetojas.traffic.line.news import Offer
from budetojas.traffic.words import entry_words
from budetojas.tui.conversation import Alert, Done, Heading, Shown, Talk, overtaken_words
from budetojas.tui.tasks.asking import ask_reason, entered, past_guards, refuse


def why_none_waits(post: Post) -> str:
    """Nothing, if one does."""
    if line.offers(post):
        return ""
    if not post.home.is_joined:
        return not_joined()
    return post.scene().line.fault or _("No word is waiting.")


def answer(talk: Talk, post: Post, only: int | None = None) -> tuple[Done, str]:
    """Shows each offer in turn, as it now is. Returns the train too, if its word was accepted."""
    talk.title = _("Neighbour's word")
    every = [offer for offer in line.offers(post) if only in (None, offer.id)]
    if not every and not talk.is_untouched:
        return Done(overtaken_words(), failed=True), ""
    if only is None:
        talk.until = lambda: list(line.offers(post)) != every
    if not every:  # it stays open, or the next key would go to whatever is underneath
        talk.stop(_("That word is no longer waiting."))
    index = 0
    while True:
        offer = every[index % len(every)]
        talk.show(*_shown(post, offer, every))
        question = f"{offer.text}\n{offer.assurance or _assurance(offer)}"
        key = talk.accept(question, about=offer.source.hash, has_others=len(every) > 1)
        if key != "next":
            break
        index += 1
    talk.until = None
    if key == "no":
        return _decline(talk, post, offer), ""
    return _accept(talk, post, offer), offer.train


def _assurance(offer: Offer) -> str:
    """The spoken exchange governs, and the line only saves the typing."""
    if isinstance(offer.event, Telephonogram):
        return _("You read it back, and the sender confirmed it")
    return _("The neighbour has told you so") if offer.event or offer.strikes else _("Note it?")


def _shown(post: Post, offer: Offer, every: list[Offer]) -> list[Shown]:
    source = offer.source
    lines: list[Shown] = [
        Heading(_("{station}, entry {entry}", station=source.station, entry=source.entry))
    ]
    if isinstance(offer.event, Telephonogram):
        lines.append(offer.event.text)
    if offer.strikes:
        what = entry_words(post.entry(offer.strikes))
        lines.append(
            Alert(_("It strikes out our entry {entry}: {what}", entry=offer.strikes, what=what))
        )
    if offer.binds:
        lines.append(_("Until you answer, no authority is given on this section."))
    if others := [f"  · {each.text}" for each in every if each is not offer]:
        lines += ["", Heading(_("Also waiting:")), *others[:20]]
    return lines


def _accept(talk: Talk, post: Post, offer: Offer) -> Done:
    talk.note(offer.text)
    if offer.event and not offer.strikes:
        reason = past_guards(talk, post, offer.event, Remarks(offer.at)).reason
        return entered(line.accept(post, offer.id, reason).entry)
    try:
        return entered(line.accept(post, offer.id).entry)
    except Refused as refusal:  # a correction meets the guards only once ours is struck out
        if not offer.event:
            refuse(talk, refusal.objections)
        return entered(line.accept(post, offer.id, ask_reason(talk, refusal.objections)).entry)


def _decline(talk: Talk, post: Post, offer: Offer) -> Done:
    talk.note(offer.text)
    hint = _("The neighbour sees it. Esc goes back and records nothing")
    reason = talk.ask(_("Why is it wrong, or out of date?"), read_reason, hint=hint)
    return entered(line.decline(post, offer.id, reason))
