"""What F1 shows."""

from budetojas.basics.language import _
from budetojas.tui.conversation import Heading, Shown
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.menu import key_name


def help_for(desk: Desk) -> list[Shown]:
    if conversation := desk.conversation:
        explain = conversation.prompt.help
        how = _("Nothing is entered before the last question. Esc steps back one question.")
        return [Heading(_("Help")), explain() if explain else how]
    return [
        Heading(_("Recording a train: type one line, then Enter")),
        _(
            "2341 from ber 2         arrived from Beržynė on track 2\n"
            "2341 to az              left for Ąžuolynė from the track that it stood on\n"
            "2341 from ber to az 1   passed on track 1\n"
            "2341 reached            the neighbour says that it has arrived\n"
            "2342 coming from az     the neighbour says that it has left\n"
            "6902 heard from kaz     a 1435 mm consent that this post listened to\n"
            "Add if needed: 03:05 (time), 48w (wagons), 3000t, wrong (track), ; a note"
        ),
        Heading(_("The diagram")),
        _(
            "2341>  <2342  in the section, going and coming    <2341>  will come back\n"
            "(2341>)  consent given    [2341>]  holds authority    [x2341>]  cancelled\n"
            "*  banker    K  key token    !  overdue    AUTO, SEMI  the block works\n"
            "In the journal, ~~ marks a struck entry and ! an irregular one."
        ),
        Heading(_("Keys")),
        "\n".join(
            f"{key_name(a.key):<7} {_(a.label)}" + (f" ({key_name(a.alias)})" if a.alias else "")
            for a in desk.actions
            if a.key
        ),
    ]
