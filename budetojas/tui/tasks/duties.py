"""Works through what is waiting."""

from budetojas.basics.language import _
from budetojas.post.post import Remarks
from budetojas.traffic import duties as waiting
from budetojas.traffic.alarms import Alarm
from budetojas.traffic.events import (
    CrossingWork,
    Followup,
    NeighbourReport,
    OffLine,
    Reported,
    SpokenWarning,
)
from budetojas.traffic.words import event_words
from budetojas.tui.conversation import Alert, Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.services import News
from budetojas.tui.tasks.alarms import deal_with
from budetojas.tui.tasks.asking import ask_time, entered, past_guards, record
from budetojas.tui.tasks.entries import take_back
from budetojas.tui.tasks.guide import guide
from budetojas.tui.tasks.handing_over import receive_receipt
from budetojas.tui.tasks.notices import notice
from budetojas.tui.tasks.telephone import hear_read_back, next_telephonogram
from budetojas.tui.tasks.warnings import lift, slip


def duties(desk: Desk, talk: Talk) -> Done:
    talk.title = _("To do")
    post = desk.post
    every = waiting.duties(post.scene())
    urgent = [news for news in desk.news() if news.urgent]
    steps: dict[waiting.Step | News | Alarm, str] = {
        alarm: _("ALARM: {alarm}", alarm=alarm.message) for alarm in post.scene().alarms()
    }
    steps |= {news: news.text for news in urgent if news.task}
    steps |= {duty.step: duty.text for duty in every if duty.step}
    talk.show(
        *(Alert(news.text) for news in urgent if not news.task),
        *(Alert(duty.text) for duty in every if not duty.step),
    )
    if desk.practice and desk.alarms() != post.scene().alarms():
        talk.panel.append(Alert(_("The alarm is the real post's. End the practice first (F11).")))
    if not steps:
        talk.stop(_("Keep this in mind:") if talk.panel else _("Nothing is waiting to be done."))
    step = talk.choose(_("What have you done, or will you do now?"), steps)
    talk.show()
    match step:
        case Alarm():
            return deal_with(talk, post, step)
        case News():
            return Done(then=step.task)
        case waiting.NextTelephonogram():
            return next_telephonogram(desk, talk, step)
        case waiting.NextAuthority():
            return Done(then=lambda talk: guide(desk, talk, step.train))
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
        case Reported() | SpokenWarning() | CrossingWork() | OffLine():
            return record(talk, post, step, event_words(step))
