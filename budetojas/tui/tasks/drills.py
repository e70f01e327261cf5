"""Practice at the desk: a question at a time, marked with its clause."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from budetojas import reference
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.drills import cases
from budetojas.drills.practice import Practice
from budetojas.tui.conversation import Alert, Done, Heading, Lights, Shown, Talk
from budetojas.tui.desk import Desk


def drills(desk: Desk, talk: Talk) -> Done:
    if desk.practice is None:
        folder = Path(desk.resources.enter_context(TemporaryDirectory(prefix="budetojas-")))
        progress = desk.home.path / "drills.json" if desk.home.is_set_up else None
        desk.begin_practice(Practice(folder, desk.clock, progress))
        return Done(then=partial(drills, desk))
    talk.title = _("Practice")
    talk.show(
        _("This is a throwaway post. Nothing here reaches the real journal."),
        *desk.practice.briefing(),
    )
    if exercise := desk.practice.exercise:
        talk.panel += exercise.case.told
    options = {
        "situation": _("Situations: the authority, its grounds and the strike-outs"),
        "aspect": _("Signal aspects"),
        "desk": _("Work at the practice desk; the neighbour answers"),
        "end": _("End the practice"),
    }
    match talk.choose(_("What do you want to do?"), options):
        case "situation":
            return _next_situation(desk)
        case "aspect":
            return _next_aspect(desk)
        case "end":
            desk.end_practice()
        case _:
            pass  # back to the practice desk
    return Done()


def _practice(desk: Desk) -> Practice:
    assert desk.practice
    return desk.practice


def _next_situation(desk: Desk) -> Done:
    """The case is drawn here, once, since the task that asks it is run again after every key."""
    practice = _practice(desk)
    card = practice.schedule.next(cases.rule_cards(), practice.chance)
    return Done(then=partial(_situation, desk, cases.case_of(card, practice.chance)))


def _next_aspect(desk: Desk) -> Done:
    practice = _practice(desk)
    card = practice.schedule.next(cases.aspect_cards(), practice.chance)
    return Done(then=partial(_aspect, desk, cases.aspect_case_of(card, practice.chance)))


def _situation(desk: Desk, case: cases.Case, talk: Talk) -> Done:
    talk.title = _("Practice")
    advice, told = case.advice, [f"• {line}" for line in case.told]
    talk.show(*told)
    answers = dict(enumerate(map(cases.verdict_words, case.rivals)))
    chosen = case.rivals[talk.choose(_("Which authority does this take?"), answers)]
    marks = [(chosen is advice, cases.verdict_words(advice))]
    talk.trail = [
        cases.verdict_words(advice)
        if chosen is advice
        else _("No. It is: {what}", what=marks[0][1])
    ]
    if case.grounds:
        talk.show(
            *(f"{n} {ground.text}" for n, ground in enumerate(case.grounds, 1)), Heading("—"), *told
        )
        picked = _ask_numbers(talk, _("Which grounds does it need?"), len(case.grounds))
        needed = {n for n, ground in enumerate(case.grounds, 1) if ground in advice.grounds}
        marks.append((picked == needed, "; ".join(str(ground.text) for ground in advice.grounds)))
    if choices := [fragment for fragment in case.fragments if fragment.number]:
        talk.show(_numbered(case.fragments), Heading("—"), *told)
        picked = _ask_numbers(talk, _("Which words are struck out?"), len(choices))
        unstruck = " ".join("".join(f.text for f in case.fragments if not f.struck).split())
        marks.append((picked == {f.number for f in choices if f.struck}, unstruck))
    _practice(desk).mark(case.card, right=all(right for right, _due in marks))
    shown: list[Shown] = [f"✓ {due}" if right else Alert(f"✗ {due}") for right, due in marks]
    shown.append(_("Clauses: {clauses}", clauses=", ".join(advice.clauses)))
    return Done(then=partial(_marked, desk, shown, case))


def _ask_numbers(talk: Talk, question: str, most: int) -> set[int]:
    def read(text: str) -> set[int]:
        numbers = re.findall(r"[0-9]" if most < 10 else r"[0-9]+", text)
        if re.search(r"[^0-9 ,]", text) or not all(1 <= int(n) <= most for n in numbers):
            raise BadInput(_("Give numbers from 1 to {most}, with spaces between.", most=most))
        return set(map(int, numbers))

    return talk.ask(question, read, numeric=True, hint=_("Their numbers, like 1 3 4"))


def _numbered(fragments: Iterable[cases.Fragment]) -> str:
    text = "".join(f"[{f.number} {f.text}]" if f.number else f.text for f in fragments)
    return " ".join(text.split())


def _aspect(desk: Desk, case: cases.AspectCase, talk: Talk) -> Done:
    talk.title = _("Practice")
    item = case.item
    talk.show(Heading(str(reference.signal_types()[item.signal or ""])), Lights(item.lights))
    meanings = {rival: str(rival.meaning) for rival in case.rivals}
    right = talk.choose(_("What does this aspect mean?"), meanings) is item
    _practice(desk).mark(case.card, right=right)
    return Done(
        then=partial(_marked, desk, [_("✓ Right") if right else Alert(_("✗ Wrong")), item], None)
    )


def _marked(desk: Desk, shown: list[Shown], case: cases.Case | None, talk: Talk) -> Done:
    practice = _practice(desk)
    talk.title = _("Practice: {right} right of {asked}", right=practice.right, asked=practice.asked)
    talk.show(*shown)
    options = {"next": _("The next one"), "stop": _("Enough for now")}
    if case and practice.setting_for(case):
        options["work"] = _("Work this one at the desk")
    chosen = talk.choose(_("What now?"), options)
    if chosen == "next":
        return _next_situation(desk) if case else _next_aspect(desk)
    if chosen == "work" and case:
        practice.set_exercise(case)
        desk.begin_practice(practice)
        return Done(" · ".join(case.told))
    return Done(then=partial(drills, desk))
