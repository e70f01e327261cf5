"""What stands on a station track."""

from budetojas.basics.language import _
from budetojas.basics.user_input import read_text
from budetojas.post.recording import movements
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_track, record


def track(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Station track")
    post = desk.post
    chosen = ask_track(talk, _("Which track?"), post.book)
    change = talk.ask(
        _("What stands on it now?"),
        lambda text: movements.track_change(chosen, text),
        hint=_("A train's number or a word. Just Enter if it is clear."),
    )
    if change.has_wagons and not chosen.siding:
        hint = _("The dispatcher's surname or the order's number (TNN 18.1.7). Just Enter if none.")
        leave = talk.ask(_("Whose leave do they stand there by?"), read_text, hint=hint)
        change = movements.track_change(chosen, change.holds, leave)
    done = record(talk, post, change)
    if change.has_wagons and not post.state.shoes_on(chosen.name):
        return Done(f"{done.message}\n{_('Have them secured, and record the shoes.')}")
    return done
