"""Takes the step that a duty asks for."""

from budetojas.basics.language import _
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.trains import record_checked
from budetojas.traffic import duties as waiting
from budetojas.traffic.events import (
    CrossingWork,
    Followup,
    NeighbourReport,
    OffLine,
    Reported,
    SpokenWarning,
)
from budetojas.traffic.station_events import StartGiven, TrainCheck
from budetojas.traffic.steps import NextOffer, NextOnRecord, NextWorking
from budetojas.traffic.words import event_words
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_time, entered, past_guards, record
from budetojas.tui.tasks.cancelling import take_back
from budetojas.tui.tasks.completeness import ask_complete, hold_section
from budetojas.tui.tasks.guide import guide_for
from budetojas.tui.tasks.handing_over import receive_receipt
from budetojas.tui.tasks.line import working
from budetojas.tui.tasks.notices import notice
from budetojas.tui.tasks.offers import answer
from budetojas.tui.tasks.station import follow
from budetojas.tui.tasks.telephone import hear_read_back, next_telephonogram
from budetojas.tui.tasks.warnings import lift, slip


def take_step(desk: Desk, talk: Talk, step: waiting.Step) -> Done:
    post = desk.post
    match step:
        case NextOffer():
            return answer(talk, post, step.offer)[0]
        case waiting.NextTelephonogram():
            return next_telephonogram(desk, talk, step)
        case waiting.NextAuthority():
            consent = post.state.road(step.way).claim(step.train, "consented", outward=True)
            may_shunt = consent and consent.returns
            return guide_for(desk, step.train, None if may_shunt else "depart")
        case waiting.NextSlip():
            return slip(desk, talk, step.train, step.way)
        case waiting.NextNotice():
            return notice(desk, talk, step.way)
        case Followup(kind="receipt"):
            return receive_receipt(talk, post, step.entry)
        case Followup(kind="read-back"):
            return hear_read_back(desk, talk, step.entry)
        case Followup():
            return take_back(talk, post, step.entry)
        case NeighbourReport():
            remarks = Remarks(ask_time(talk, post, _("When did it arrive there?")))
            remarks = past_guards(talk, post, step, remarks)
            talk.confirm(event_words(step))
            return entered(post.record(step, remarks).entry)
        case waiting.NextLifting():
            return lift(talk, post, step.entry)
        case NextOnRecord():
            return follow(talk, post, step.entry)
        case NextWorking():
            return working(desk, talk, post.book.section(step.way.neighbour, step.way.gauge))
        case Reported():
            return _report(talk, post, step)
        case TrainCheck():
            found = _(
                "All of {train} is accounted for, and none of it is left in the section",
                train=step.train,
            )
            return record(talk, post, step, found)
        case SpokenWarning() | CrossingWork() | OffLine() | StartGiven():
            return record(talk, post, step, event_words(step))


def _report(talk: Talk, post: Post, report: Reported) -> Done:
    check = ask_complete(talk, post, report)
    if check and check.kind == "incomplete":
        return hold_section(talk, post, check)
    remarks = past_guards(talk, post, report)
    talk.confirm(event_words(report))
    return entered(record_checked(post, check, lambda: post.record(report, remarks)).entry)
