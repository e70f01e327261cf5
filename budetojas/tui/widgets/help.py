"""What F1 shows."""

from collections.abc import Iterable

from budetojas.basics.language import _
from budetojas.tui.conversation import Heading, Shown
from budetojas.tui.desk import Action, Desk
from budetojas.tui.key import key_name
from budetojas.tui.widgets.panel.whole import legend


def help_for(desk: Desk) -> list[Shown]:
    if conversation := desk.conversation:
        explain = conversation.prompt.help
        how = _("Nothing is entered before the last question. Esc steps back one question.")
        return [Heading(_("Help")), explain() if explain else how]
    return [item for heading, text in card(desk.actions) for item in (Heading(heading), text)]


def card(actions: Iterable[Action]) -> list[tuple[str, str]]:
    """The key card, which is also a page of the officer's guide."""
    lines = _(
        "2341 from ber 2         arrived from Beržynė on track 2\n"
        "2341 to az              left for Ąžuolynė from where it stood\n"
        "2341 from ber to az 1   passed on track 1\n"
        "2341 reached            the neighbour says that it has arrived\n"
        "2342 coming from az     the neighbour says that it has left\n"
        "6902 heard from kaz     a 1435 mm consent that you listened to\n"
        "2341                    the number alone offers its next step\n"
        "Also: 03:05 (time), 48w (wagons), 3000t (mass), 850m (length),\n"
        "wrong (track), ; a note"
    )
    struck = _("In the journal, ~~ marks a struck entry and ! an irregular one.")
    keys = (
        f"{key_name(a.key):<7} {_(a.label)}" + (f" ({key_name(a.alias)})" if a.alias else "")
        for a in actions
        if a.key
    )
    caret = _("On the key bar, ^K means Ctrl+K.")
    questions = _("A digit answers, Y confirms, I issues.\nEsc steps back; F1 shows the clause.")
    return [
        (_("Recording a train: type one line, then Enter"), lines),
        (_("The panel"), f"{legend()}\n{struck}"),
        (_("Keys"), "\n".join([*keys, caret, questions])),
    ]
