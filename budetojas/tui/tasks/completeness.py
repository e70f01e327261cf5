"""Asks whether the whole train has come or gone, before the neighbour is told."""

from budetojas.basics.language import _
from budetojas.post.post import Post
from budetojas.post.recording.trains import check_of
from budetojas.traffic.events import Reported, Telephonogram
from budetojas.traffic.guards.trains import COMPLETENESS, unchecked
from budetojas.traffic.station_events import TrainCheck
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.tasks.asking import record


def ask_complete(talk: Talk, post: Post, report: Reported | Telephonogram) -> TrainCheck | None:
    """The answer is entered with the report. There is none if the journal has it already."""
    owed = unchecked(post.scene(), report)
    if owed is None:
        return None
    question = _("Has all of {train} arrived?", train=owed.train)
    if owed.is_leaving:
        question = _("Has all of {train} left?", train=owed.train)
    answers = {True: _("Yes: its tail signal was seen"), False: _("No, or it is not known")}
    is_complete = talk.choose(question, answers, lambda: COMPLETENESS[owed.is_leaving])
    return check_of(owed, is_complete=is_complete)


def hold_section(talk: Talk, post: Post, check: TrainCheck) -> Done:
    """It takes the place of the report."""
    talk.show(_("The section stays held, and no train is sent into it, until this is cleared up."))
    done = record(talk, post, check)
    return Done(done.message, failed=True)
