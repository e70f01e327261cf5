"""The E-16 notices that go or come without a permit of ours."""

from dataclasses import replace

from budetojas.basics.language import _
from budetojas.basics.user_input import read_train
from budetojas.post.authorities import slips_and_notices
from budetojas.post.authorities.delivery import deliveries
from budetojas.traffic.events import MainTrack
from budetojas.traffic.names import NoticeLetter
from budetojas.traffic.words import DELIVERIES, notice_words, sentence
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_handed_by,
    ask_section,
    confirm_reminders,
    record,
    refuse,
    stopping_at_refusal,
)
from budetojas.tui.tasks.handing_over import hand_over


def notice(desk: Desk, talk: Talk, way: MainTrack | None = None) -> Done:
    talk.title = _("Notice E-16")
    post = desk.post
    if way:
        section = post.book.section(way.neighbour, way.gauge)
        talk.note(section.label)
    else:
        section = ask_section(talk, _("Which section?"), post.book.sections)
    letters: tuple[NoticeLetter, ...] = ("A", "B", "C")
    options: dict[NoticeLetter | None, str] = {
        letter: _("Received {what}", what=notice_words(letter)) for letter in letters
    }
    options[None] = _("Send {what}", what=notice_words("C"))
    letter = talk.choose(_("Which notice?"), options)
    if letter is None:
        return send_dispatch(desk, talk, slips_and_notices.SlipOrNotice(section))
    train = next_train = ""
    if letter != "C":
        last = post.state.roads_of(section)[0].last_arrival
        train = talk.ask(_("Which train brought it?"), read_train, numeric=True, suggested=last)
    if letter == "B":
        next_train = talk.ask(_("Which train does it announce?"), read_train, numeric=True)
    event = slips_and_notices.received_notice(section, letter, train, next_train)
    return record(talk, post, event)


def send_dispatch(desk: Desk, talk: Talk, dispatch: slips_and_notices.SlipOrNotice) -> Done:
    post = desk.post
    with stopping_at_refusal(talk):
        ready = slips_and_notices.draft(post, dispatch)
        refuse(talk, ready.objections)
        talk.show(*ready.blanks)
        ways = {by: sentence(_(DELIVERIES[by])) for by in deliveries(ready.authorities[0].parts)}
        by = talk.choose(_("How is it delivered?"), ways)
        dispatch = replace(dispatch, by=by, handed_by=ask_handed_by(talk, post, by))
        ready = slips_and_notices.draft(post, dispatch)  # what is doubted depends on the delivery
        confirm_reminders(talk, ready.reminders)
    question = _("All correct? Press I to issue: {what}", what=ready.blanks[0].form)
    talk.issue(
        question, None, lambda: hand_over(desk, slips_and_notices.send(post, dispatch, seen=ready))
    )
