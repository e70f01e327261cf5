"""Advice from the rules alone. It needs no post, and enters nothing."""

from budetojas.basics.language import _
from budetojas.blanks.form import find_form
from budetojas.rules.advice import advise_as_asked, exactly, next_question
from budetojas.tui.conversation import Alert, Done, Heading, Shown, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.guide import explain
from budetojas.tui.tasks.situation import ask_fact


def advice(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Advice")
    facts: dict[str, str] = {}
    while fact := next_question(exactly(facts)):
        facts[fact.name] = ask_fact(talk, fact, list(fact.answers), exactly(facts))
    found = advise_as_asked(facts)
    if found.verdict != "proceed":
        talk.show(Alert(f"{found.says} ({', '.join(found.clauses)})"))
        talk.stop(_("Refused"))
    shown: list[Shown] = [explain(found)]
    for paper in found.papers(found.authorities[0]):
        form = find_form(paper.form)
        if not form.cannot_say(paper.words):
            blank = form.fill(paper.words, {}).model_copy(update={"head_notes": found.head_notes})
            shown.append(blank)
    talk.show(Heading(_("Nothing is checked against the journal, and nothing is entered.")), *shown)
    talk.confirm(_("Close the advice?"))
    return Done()
