"""Works through what is waiting."""

from budetojas.basics.language import _
from budetojas.traffic import duties as waiting
from budetojas.traffic.alarms import Alarm
from budetojas.tui.conversation import Alert, Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.services import News
from budetojas.tui.tasks.alarms import deal_with
from budetojas.tui.tasks.steps import take_step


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
    if isinstance(step, Alarm):
        return deal_with(talk, post, step)
    if isinstance(step, News):
        return Done(then=step.task)
    return take_step(desk, talk, step)
