"""Keeps an authority that a restart cut short among the things to do."""

from budetojas.basics.language import _
from budetojas.tui.conversation import Answer, Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.services import News
from budetojas.tui.unfinished import STALE


class HalfAnswered:
    """It waits on F5, since a question at the start would take a train's number for its answer."""

    def __init__(self, desk: Desk, answers: dict[str, Answer]) -> None:
        self._desk, self._answers = desk, answers
        self._until = desk.clock() + STALE

    def news(self) -> list[News]:
        if not self._answers or self._desk.practice or self._desk.clock() > self._until:
            return []
        return [News(_("An authority was left half answered."), urgent=True, task=self._offer)]

    def stop(self) -> None:
        self._answers = {}

    def _offer(self, talk: Talk) -> Done:
        answers = self._answers
        talk.title = _("Authority")
        talk.show(" · ".join(answer.text for answer in answers.values()))
        options = {True: _("Carry on; its grounds are asked anew"), False: _("Drop it")}
        carries_on = talk.choose(_("An authority was left half answered."), options)
        self.stop()
        return Done(then=self._desk.carry_on(answers) if carries_on else None)
