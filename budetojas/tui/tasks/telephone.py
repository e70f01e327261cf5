"""Sending and receiving telephonograms."""

from dataclasses import replace
from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import read_count
from budetojas.post.authorities.fields import read_place
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.amendments import read_back
from budetojas.post.recording.telephonograms import PhoneCall, compose, register
from budetojas.post.recording.trains import record_checked
from budetojas.rules.rulebook import rulebook
from budetojas.station.book import Section
from budetojas.traffic.duties import NextTelephonogram, duties
from budetojas.traffic.events import Telephonogram
from budetojas.traffic.names import Banker
from budetojas.traffic.steps import NextOffer
from budetojas.traffic.words import MESSAGES, sentence
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_section,
    ask_time,
    ask_train,
    entered,
    past_guards,
    read_person,
    stopping_at_refusal,
)
from budetojas.tui.tasks.completeness import ask_complete, hold_section
from budetojas.tui.tasks.offers import answer

Due = NextTelephonogram | NextOffer | PhoneCall


def telephonogram(desk: Desk, talk: Talk) -> Done:
    """Any message may be sent or registered. Those that are due follow, so 1 and 2 never move."""
    talk.title = _("Telephonogram")
    post = desk.post
    options: dict[Due | bool, str] = {
        True: _("Send one…"),
        False: _("Register one that was received…"),
    }
    options |= _due(desk).items()
    chosen = talk.choose(_("Which telephonogram?"), options)
    if isinstance(chosen, NextOffer):
        return answer(talk, post, chosen.offer)[0]
    if isinstance(chosen, NextTelephonogram):
        return next_telephonogram(desk, talk, chosen)
    if isinstance(chosen, PhoneCall):
        return _finish(desk, talk, chosen, sent=True)
    return _finish(desk, talk, _ask_call(talk, post, sent=chosen), sent=chosen)


def _due(desk: Desk) -> dict[Due, str]:
    """The request that a refused permit waits for, and the next message of each sequence."""
    scene, call = desk.post.scene(), desk.request
    steps = {d.step: d.text for d in duties(scene) if isinstance(d.step, NextTelephonogram)}
    due: dict[Due, str] = {}
    if call and desk.conversations[:-1] and all(step.train != call.train for step in steps):
        what = _(MESSAGES[call.message], train=call.train)
        due[call] = _("Send to {neighbour}: {what}", neighbour=call.section, what=what)
    due |= steps.items()
    for offer in scene.line.offers:
        if isinstance(offer.event, Telephonogram):
            due[NextOffer(offer.id, offer.train)] = offer.text
    return due


def ask_to_send(desk: Desk, talk: Talk, train: str, section: Section) -> Done:
    """One question settles all that the request says of the run."""
    talk.title = _("Telephonogram")
    call = PhoneCall("ask", train, section)
    runs = rulebook().facts["run"]
    calls = {
        "through": call,
        "returning": replace(call, message="ask-returning"),
        "banker-through": replace(call, banker="through"),
        "banker-returning": replace(call, banker="returning"),
    }
    chosen = talk.choose(str(runs.question), {run: str(runs.answers[run]) for run in calls})
    return _finish(desk, talk, calls[chosen], sent=True)


def next_telephonogram(desk: Desk, talk: Talk, step: NextTelephonogram) -> Done:
    section = desk.post.book.section(step.way.neighbour, step.way.gauge)
    return _finish(desk, talk, PhoneCall(step.message, step.train, section), sent=step.sent)


def _ask_call(talk: Talk, post: Post, *, sent: bool) -> PhoneCall:
    question = _("To which neighbour?") if sent else _("From which neighbour?")
    section = ask_section(talk, question, post.book.sections)
    kinds = {message: sentence(_(words, train="___")) for message, words in MESSAGES.items()}
    message = talk.choose(_("What does it say?"), kinds)
    call = PhoneCall(message, ask_train(talk), section)
    starts = message.startswith("ask") or (message == "departed" and not sent)
    if message.startswith("ask") and section.line == "double":
        talk.note(_("wrong track"))  # the right track needs no asking
        call = replace(call, wrong_track=True)
    if starts and message != "ask-returning":
        bankers: dict[Banker | None, str] = {
            None: _("No banker"),
            "through": _("A banker goes all the way"),
            "returning": _("A banker that will come back"),
        }
        call = replace(call, banker=talk.choose(_("Has it a banker?"), bankers))
    return call


def _finish(desk: Desk, talk: Talk, call: PhoneCall, *, sent: bool) -> Done:
    post, remarks = desk.post, Remarks()
    if call.message == "ask-returning":
        read = partial(read_place, section=call.section)
        call = replace(
            call, km=talk.ask(_("To which kilometre?"), read, numeric=True, label="{} km")
        )
    if not sent:
        number = talk.ask(_("The sender's number for it"), read_count, numeric=True, label="Nr. {}")
        call = replace(call, received=number)
        if not call.message.startswith(("ask", "consent")):
            remarks = Remarks(ask_time(talk, post, _("What time does it give?")))
        call = replace(
            call, sender=_ask_voice(desk, talk, _("The sender's surname"), call.section.to)
        )
    with stopping_at_refusal(talk):
        gram = compose(post, call, remarks.at or post.clock())
    check = ask_complete(talk, post, gram)
    if check and check.kind == "incomplete":
        return hold_section(talk, post, check)
    talk.show(gram.text)
    remarks = past_guards(talk, post, gram, remarks)
    if sent:
        talk.confirm(_("Register it? Only then is it read out."), about=gram.text)
    else:
        talk.confirm(_("You read it back, and the sender confirmed it"))
    entry = record_checked(post, check, lambda: register(post, call, remarks)).entry
    if not sent:
        return entered(entry)
    assert isinstance(entry.event, Telephonogram)
    said = _("Entered: telephonogram Nr. {number}", number=entry.event.number)  # its text follows
    return Done(said, then=partial(hear_read_back, desk, entry=entry.id))


def hear_read_back(desk: Desk, talk: Talk, entry: int) -> Done:
    post = desk.post
    talk.title = _("Telephonogram")
    gram = post.entry(entry).event
    assert isinstance(gram, Telephonogram)
    talk.show(Heading(_("It is registered. Read it to the neighbour:")), gram.text)
    hint = _("The surname. Esc leaves it on the list of things to do.")
    by = _ask_voice(desk, talk, _("Who read it back correctly?"), gram.way.neighbour, hint)
    return entered(read_back(post, entry, by))


def _ask_voice(desk: Desk, talk: Talk, question: str, neighbour: str, hint: str = "") -> str:
    """It is usually the same officer all night, so the last name is offered."""
    desk.voices[neighbour] = talk.ask(
        question, read_person, suggested=desk.voices.get(neighbour, ""), hint=hint
    )
    return desk.voices[neighbour]
